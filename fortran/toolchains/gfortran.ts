import { parseGccDiagnostics } from "../diagnostics/gcc.ts";
import { parseGfortranFault } from "../faults/gfortran.ts";
import { GCC_MESSAGE_FLAGS, inputAndOutput, isCompileFlag } from "./c.ts";
import { byProfile, type Dialect } from "./toolchain.ts";

export const gfortran: Dialect = {
  names: ["gfortran"],
  profileFlags: (profile, checks) =>
    byProfile(profile, { debug: ["-g", `-fcheck=${checks}`, "-fbacktrace"], release: ["-O2", "-g1"] }),

  compileArguments(compilation) {
    const { form, preprocess, options } = compilation.source;
    return [
      ...this.profileFlags(compilation.profile, options.checks ?? "all"),
      ...(compilation.profile === "project" ? [] : ["-fcoarray=single"]),
      `-f${form}-form`,
      ...(options.implicitNone ? ["-fimplicit-none"] : []),
      ...(options.explicitInterfaces ? ["-Werror=implicit-interface"] : []),
      ...(options.openmp ? ["-fopenmp"] : []),
      ...options.flags.filter(isCompileFlag),
      // gfortran 12's JSON output includes errors from parses that it abandoned, so the text form is read.
      ...GCC_MESSAGE_FLAGS,
      "-pipe",
      `-J${compilation.moduleFolder}`,
      // Naming the language lets any extension through, and -cpp overrides what gfortran infers from it.
      ...(preprocess ? ["-x", "f95-cpp-input", "-cpp"] : ["-x", "f95", "-nocpp"]),
      ...inputAndOutput(compilation),
    ];
  },

  linkArguments({ objects, executable, flags, openmp }) {
    const lto = flags.some((flag) => flag.startsWith("-flto"));
    return [
      // Linking is most of a small build, and gold takes two thirds of the default linker's time.
      "-fuse-ld=gold",
      ...(lto ? [] : ["-fno-use-linker-plugin"]),
      ...["-o", executable],
      ...objects,
      ...(openmp ? ["-fopenmp"] : []),
      ...flags,
      ...GCC_MESSAGE_FLAGS,
    ];
  },

  moduleFiles: (unit) => (unit.includes("@") ? [`${unit}.smod`] : [`${unit}.mod`, `${unit}.smod`]),
  listMacros: ["-cpp", "-E", "-dM"],
  parseDiagnostics: parseGccDiagnostics,
  parseFault: parseGfortranFault,

  demangle(symbol) {
    const [, module, name] = symbol.match(/^__(\w+?)(?:\.\w+)?_MOD_(\w+)/) ?? [];
    if (name) return { name, module };
    // Internal procedures are numbered: `inner.0`.
    return { name: symbol === "MAIN__" ? "main program" : symbol.replace(/(\.\w+)+$|(?<=^[a-z][a-z\d_]*)_$/, "") };
  },
};
