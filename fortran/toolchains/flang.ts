import { parseFlangDiagnostics } from "../diagnostics/flang.ts";
import { parseFlangFault } from "../faults/flang.ts";
import { inputAndOutput, isCompileFlag } from "./c.ts";
import { byProfile, type Dialect } from "./toolchain.ts";

/** flang refuses or warns of Fortran's own flags when it only links. */
const LINK_FLAG = /^-([lLOm]|Wl,|f(openmp|use-ld|lto|sanitize)|static|rdynamic$|pthread$|(no-)?pie$|s$)/;

export const flang: Dialect = {
  names: ["flang", "flang-new"],
  profileFlags: (profile) => byProfile(profile, { debug: ["-g"], release: ["-O2", "-g1"] }),
  unchecked: "Array and substring bounds, and the use of unallocated arrays and unassociated pointers,",

  compileArguments(compilation) {
    const { form, preprocess, options } = compilation.source;
    return [
      ...this.profileFlags(compilation.profile, "all"),
      `-f${form}-form`,
      ...(options.implicitNone ? ["-fimplicit-none"] : []),
      ...(options.openmp ? ["-fopenmp"] : []),
      ...options.flags.filter(isCompileFlag),
      "-fno-color-diagnostics",
      ...["-module-dir", compilation.moduleFolder],
      // To flang 19, plain f95 means preprocessed already, and it then has no use for -I.
      ...["-x", "f95-cpp-input", preprocess ? "-cpp" : "-nocpp"],
      ...inputAndOutput(compilation),
    ];
  },

  linkArguments: ({ objects, executable, flags, openmp }) => [
    "-fuse-ld=gold",
    ...["-o", executable],
    ...objects,
    ...(openmp ? ["-fopenmp"] : []),
    ...flags.filter((flag) => LINK_FLAG.test(flag)),
  ],

  moduleFiles: (unit) => [`${unit.replace("@", "-")}.mod`],
  listMacros: ["-cpp", "-E", "-dM"],
  flushesOnlyToTerminals: true,
  // For an intrinsic that it lacks, flang 19 prints an error, puts an undefined value in its place, and succeeds.
  failedQuietly: (log) => /^error: loc\(/m.test(log),
  parseDiagnostics: parseFlangDiagnostics,
  parseFault: parseFlangFault,

  /** Upper-case letters tag the parts of a name: `_QMmoduleSsubmoduleFhostPprocedure`. */
  demangle(symbol) {
    if (symbol === "_QQmain") return { name: "main program" };
    const [, module, name] = symbol.match(/^_Q(?:M([a-z\d_$]+))?.*[PE]([a-z\d_$]+)$/) ?? [];
    return name ? { name, module } : { name: symbol.replace(/(?<=^[a-z][a-z\d_]*)_$/, "") };
  },
};
