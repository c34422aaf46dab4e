import type { Diagnostic } from "../../core/job.ts";
import { parseFlangDiagnostics } from "../diagnostics/flang.ts";
import type { RawDiagnostic } from "../diagnostics/raw.ts";
import { type BuildPlan, listOf, projectError } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import { USE_A_CONTAINER } from "../wasm/passes/unsupported.ts";
import { flang } from "./flang.ts";
import type { Dialect, Toolchain } from "./toolchain.ts";

/** A job that named no compiler was written for gfortran. These of its flags do not change what a correct program does. */
const IGNORED_FLAG =
  /^-(W(?!error$)|w$|g|m|std=(?!f2018)|pipe$|pedantic-errors|p$|pg$|pthread$|-(coverage|param)|l(m|c)$|static|f(no-)?(check|bounds-check|backtrace|free-line-length|max-errors|fpe-|init-(real|integer|logical|character|derived)|allow-|range-check|unroll|lto|pic|PIC|diagnostics|sanitize|coarray|recursive|dec$))/;
/** flang's front end is called without its driver, which would otherwise see to these. */
const RESPELLED = new Map(
  Object.entries({ "-O": ["-O1"], "-Og": ["-O0"], "-Os": ["-O2"], "-Oz": ["-O2"], "-Ofast": ["-O3", "-ffast-math"] }),
);
/** Warnings about the choice of aarch64 as the front end's target, and not about the program. */
const NOISE = /cannot be folded on host|KIND=10\) is not an enabled type/;

const warning = (message: string): Diagnostic => ({ ...projectError(message), severity: "warning" });

function explain(diagnostic: RawDiagnostic): RawDiagnostic {
  const isRefusal = /not yet implemented|coarray/i.test(diagnostic.message) && diagnostic.severity === "error";
  return isRefusal ? { ...diagnostic, message: `${diagnostic.message}. ${USE_A_CONTAINER}` } : diagnostic;
}

function review(plan: BuildPlan, project: Project): Diagnostic[] {
  const refuse = (what: string, path?: string) =>
    projectError(`${what} under Wasm. ${USE_A_CONTAINER}`, path ? { file: project.nameOf(path) } : {});
  if (!("steps" in plan)) return [refuse(`${plan.title} cannot run`)];
  const sources = plan.steps.map(({ source }) => source);
  const flags = [
    ...new Set([
      ...sources.flatMap(({ options }) => options.flags),
      ...plan.programs.flatMap(({ linkFlags }) => linkFlags),
    ]),
  ];
  const ignored = flags.filter((flag) => IGNORED_FLAG.test(flag));
  const libraries = flags.filter((flag) => flag.startsWith("-l") && !ignored.includes(flag));
  const cxx = sources.find(({ language }) => language === "c++");
  const sizes =
    "Under Wasm, C's long, size_t and pointers have 4 bytes, while c_long, c_size_t and c_ptr have 8. Pass none of those by reference or in a type.";
  return [
    ...(cxx ? [refuse("C++ cannot be compiled", cxx.path)] : []),
    ...(flags.includes("-fopenmp") || sources.some(({ options }) => options.openmp)
      ? [refuse("OpenMP cannot run")]
      : []),
    ...(libraries.length > 0 ? [refuse(`${listOf(libraries)} cannot be linked`)] : []),
    ...(ignored.length > 0 ? [warning(`Ignored under Wasm: ${ignored.join(" ")}`)] : []),
    ...(sources.some(({ language }) => language === "c") ? [warning(sizes)] : []),
  ];
}

/** The tool `flang` of the Wasm sandbox is images/wasm/flang.sh, by way of `splitCommand` in workers/wasm/tools.ts. */
const dialect: Dialect = {
  ...flang,
  profileFlags: (profile) => [profile === "release" ? "-O2" : "-O0", "-debug-info-kind=line-tables-only"],

  compileArguments(compilation) {
    const { source, object } = compilation;
    const flags = source.options.flags
      .filter((flag) => !IGNORED_FLAG.test(flag))
      .flatMap((flag) => RESPELLED.get(flag) ?? flag);
    const args = flang.compileArguments
      .call(this, {
        ...compilation,
        object: undefined,
        source: { ...source, options: { ...source.options, flags } },
      })
      .filter((flag) => flag !== "-fno-color-diagnostics");
    if (!object) return args;
    const optimised = args.findLast((flag) => flag.startsWith("-O")) !== "-O0";
    // Wasm at -O0 has a local for every value, and a long procedure then has more than an engine accepts.
    return ["--compile", object, optimised ? "-O2" : "-O1", ...args.filter((flag) => flag !== "-fsyntax-only")];
  },

  linkArguments: ({ objects, executable }) => ["--link", executable, ...objects],
  cFlags: (flags) => [
    ...flags.filter((flag) => !IGNORED_FLAG.test(flag)),
    "-gline-tables-only",
    "-fno-color-diagnostics",
  ],
  parseDiagnostics: (log) =>
    parseFlangDiagnostics(log)
      .filter(({ message }) => !NOISE.test(message))
      .map(explain),
  flushesOnlyToTerminals: false,
  review,
};

export const wasmToolchain: Toolchain = {
  id: "wasm",
  dialect,
  commands: { fortran: "flang", c: "clang", "c++": "clang" },
};
