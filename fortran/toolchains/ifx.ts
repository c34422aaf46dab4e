import { flagWords } from "../../core/flags.ts";
import { parseIfxDiagnostics } from "../diagnostics/ifx.ts";
import { parseIfxFault } from "../faults/ifx.ts";
import { asArgument } from "../layout.ts";
import { isCompileFlag } from "./c.ts";
import { byProfile, type Dialect } from "./toolchain.ts";

const SYSTEM_MACROS = [
  ...["linux", "__linux", "__linux__", "__gnu_linux__", "unix", "__unix", "__unix__", "__ELF__"],
  ...["__x86_64", "__x86_64__", "__amd64", "__amd64__"],
];

/** Record lengths are in bytes, and an unknown flag is an error. */
const LIKE_OTHER_COMPILERS = ["-assume", "byterecl", "-diag-error", "10006"];

/** Written from Intel's documentation and public reports; it has not been run against a real ifx. */
export const ifx: Dialect = {
  names: ["ifx"],

  profileFlags(profile, checks) {
    // `uninit` would turn MemorySanitizer on, which raises false alarms in Intel's own runtime.
    const checked = checks === "all" ? "all,nouninit,noarg_temp_created" : "bounds";
    return byProfile(profile, {
      debug: ["-g", "-O0", "-traceback", "-check", checked],
      release: ["-O2", "-traceback"],
    });
  },

  compileArguments({ source, profile, object, moduleFolder, searchFolders }) {
    const { form, preprocess, options } = source;
    return [
      ...this.profileFlags(profile, options.checks ?? "all"),
      ...(profile === "project" ? [] : LIKE_OTHER_COMPILERS),
      `-${form}`,
      ...(options.openmp ? ["-qopenmp"] : []),
      ...flagWords(options.flags.filter((flag) => isCompileFlag(flag) && !/^-(no)?cpp$/.test(flag))),
      preprocess ? "-fpp" : "-nofpp",
      ...["-module", moduleFolder],
      ...searchFolders.map((folder) => `-I${asArgument(folder)}`),
      ...(object ? ["-c", "-o", object] : ["-syntax-only"]),
      // ifx knows only a few extensions, unless it is told that the file is Fortran.
      ...["-Tf", asArgument(source.path)],
    ];
  },

  linkArguments({ objects, executable, profile, flags, openmp, foreignMain }) {
    return [
      ...this.profileFlags(profile, "all"),
      ...(foreignMain ? ["-nofor-main"] : []),
      ...(openmp ? ["-qopenmp"] : []),
      ...["-o", executable],
      ...objects,
      ...flagWords(flags.filter((flag) => !/^-(no)?cpp$/.test(flag))),
    ];
  },

  moduleFiles: (unit) => (unit.includes("@") ? [`${unit}.smod`] : [`${unit}.mod`]),

  listMacros(version) {
    const [year = 0, minor = 0, patch = 0] = version.split(".").map(Number);
    const number = year * 10_000 + minor * 100 + patch;
    return [
      `__INTEL_COMPILER ${number}`,
      `__INTEL_LLVM_COMPILER ${number}`,
      ...SYSTEM_MACROS.map((name) => `${name} 1`),
    ];
  },

  parseDiagnostics: parseIfxDiagnostics,
  parseFault: parseIfxFault,

  demangle(symbol) {
    if (symbol === "MAIN__" || symbol === "_unnamed_main$$") return { name: "main program" };
    const [, module, name] = symbol.match(/^(\w+?)_mp_(\w+)_$/) ?? [];
    return name ? { name, module } : { name: symbol.replace(/(?<=^[a-z][a-z\d_]*)_$/, "") };
  },
};
