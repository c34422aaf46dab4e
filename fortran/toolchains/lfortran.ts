import type { Diagnostic } from "../../core/job.ts";
import { parseLfortranDiagnostics } from "../diagnostics/lfortran.ts";
import { COMPILER_LIMIT, limitError } from "../diagnostics/lfortran-limits.ts";
import { parseLfortranFault } from "../faults/lfortran.ts";
import { type BuildPlan, listOf, projectError } from "../plan/plan.ts";
import type { Source } from "../scan/scan.ts";
import { inputAndOutput } from "./c.ts";
import { compileFlags, flagsLacked, flagsLackedByScripts, linkFlags } from "./lfortran-flags.ts";
import { byProfile, type Dialect } from "./toolchain.ts";

/** By itself LFortran reads a stricter language of its own, and compiles a module's code into each of its users. */
const LIKE_OTHER_COMPILERS = ["--std=f23", "--separate-compilation", "--no-color", "--no-error-banner"];

/**
 * Under -g a STOP calls for a backtrace, which ends the program with the wrong code unless files of line numbers lie
 * beside it. The C library's `_init` does nothing, and the sandbox has a backtrace of its own.
 */
const WITHOUT_OWN_BACKTRACE = "-Wl,--defsym=print_stacktrace_addresses=_init";

/**
 * LAPACK and C expect an underscore after an external procedure's name. LFortran can add one to a call but not to a
 * definition, so the linker gives each definition that is called its second name.
 */
function underscoreAliases(sources: Source[]): string[] {
  const called = new Set(sources.flatMap(({ mentions }) => [...mentions]));
  const defined = sources.flatMap(({ language, externals }) => (language === "fortran" ? externals : []));
  return [...new Set(defined.map(({ name }) => name))]
    .filter((name) => /^\w+$/.test(name) && (called.has(name) || called.has(`${name}_`)))
    .map((name) => `-Wl,-u,${name},--defsym=${name}_=${name}`);
}

function review(plan: BuildPlan): Diagnostic[] {
  const { ignored, refused } =
    "steps" in plan
      ? flagsLacked([
          ...plan.steps.flatMap(({ source }) => [
            ...source.options.flags,
            ...(source.options.openmp ? ["-fopenmp"] : []),
          ]),
          ...plan.programs.flatMap((program) => program.linkFlags),
        ])
      : { ignored: [], refused: flagsLackedByScripts(plan.flags) };
  if (refused.length > 0) return [limitError(`LFortran has nothing like ${listOf(refused)}`, "project")];
  if (ignored.length === 0) return [];
  const message = `Left out, because LFortran has no such flags: ${ignored.join(" ")}`;
  return [{ ...projectError(message), severity: "warning", code: COMPILER_LIMIT }];
}

export const lfortran: Dialect = {
  names: ["lfortran"],
  profileFlags: (profile) =>
    byProfile(profile, {
      debug: [...LIKE_OTHER_COMPILERS, "-g", WITHOUT_OWN_BACKTRACE],
      release: [...LIKE_OTHER_COMPILERS, "--fast", "--no-fast-math"],
    }),
  unchecked: "Substring bounds, and the use of unassociated pointers,",

  compileArguments(compilation) {
    const { source, profile, object = "/dev/null" } = compilation;
    const { form, preprocess, options } = source;
    const flags = [
      ...LIKE_OTHER_COMPILERS,
      ...this.profileFlags(profile, "all"),
      // It would give C's names the underscore too.
      ...(source.bindsC ? [] : ["--mangle-underscore-external"]),
      ...(form === "fixed" ? ["--fixed-form", "--legacy-array-sections"] : []),
      ...(options.implicitNone ? ["--disable-implicit-typing"] : []),
      ...compileFlags(options.flags),
    ];
    return [
      ...new Set(flags),
      preprocess ? "--cpp" : "--no-cpp",
      `-J${compilation.moduleFolder}`,
      // It writes module files only along with an object, so a check makes one too.
      ...inputAndOutput({ ...compilation, object }),
    ];
  },

  linkArguments: ({ objects, executable, flags, sources = [] }) => [
    // It starts much sooner than clang.
    "--linker=gcc",
    ...["-o", executable],
    ...objects,
    "-Wl,-fuse-ld=gold",
    WITHOUT_OWN_BACKTRACE,
    ...underscoreAliases(sources),
    ...linkFlags(flags),
  ],

  moduleFiles: (unit) => [unit.includes("@") ? `${unit}.smod` : `${unit}.mod`],

  listMacros(version) {
    const [major, minor, patch] = version.split(".");
    return [
      ...["__LFORTRAN__", "__linux__", "__ELF__", "__x86_64__"].map((name) => `${name} 1`),
      `__VERSION__ "${version}"`,
      `__LFORTRAN_MAJOR__ ${major}`,
      `__LFORTRAN_MINOR__ ${minor}`,
      `__LFORTRAN_PATCHLEVEL__ ${patch}`,
    ];
  },

  review,
  parseDiagnostics: parseLfortranDiagnostics,
  parseFault: parseLfortranFault,

  /** Nothing marks where a module's name ends in `__module_name_procedure`, so only two plain words are split. */
  demangle(symbol) {
    const [, module, name] = symbol.match(/^__module_([a-z\d]+)_([a-z\d]+)$/) ?? [];
    return name ? { name, module } : { name: symbol.replace(/^__module_|(?<=^[a-z][a-z\d_]*)_$/, "") };
  },
};
