import { asArgument } from "../layout.ts";
import { byProfile, type Compilation, type Dialect } from "./toolchain.ts";

/** The request's flags are meant for Fortran. These mean the same in C. */
const SHARED_FLAG = /^-([DUOgm]|fopenmp$|f(no-)?(sanitize|pic|PIC|lto|fast-math)|pthread$|-coverage$|w$)/;

export const GCC_MESSAGE_FLAGS = [
  "-fdiagnostics-color=never",
  "-fdiagnostics-urls=never",
  "-fdiagnostics-show-caret",
  "-fdiagnostics-show-line-numbers",
  "-fdiagnostics-column-unit=byte",
  "-fdiagnostics-column-origin=1",
  "-fmessage-length=0",
];

/** Flags that only the linker reads, and include folders, which the plan passes itself. */
export const isCompileFlag = (flag: string) => !/^-([lLI]|Wl,|fuse-ld=|static|rdynamic$|(no-)?pie$|s$)/.test(flag);

export function inputAndOutput({ source, object, searchFolders }: Compilation): string[] {
  return [
    ...searchFolders.map((folder) => `-I${asArgument(folder)}`),
    ...(object ? ["-c", "-o", object] : ["-fsyntax-only"]),
    asArgument(source.path),
  ];
}

/** For GCC, unless the dialect says otherwise. */
export function cArguments(compilation: Compilation, dialect: Dialect): string[] {
  const { source, profile } = compilation;
  const flags = [
    ...byProfile(profile, { debug: ["-g"], release: ["-O2", "-g1"] }),
    ...(source.options.openmp ? ["-fopenmp"] : []),
    ...source.options.flags.filter((flag) => SHARED_FLAG.test(flag)),
    ...(source.options.foreignFlags?.[source.language] ?? []),
  ];
  return [
    ...(dialect.cFlags?.(flags) ?? [...flags, ...GCC_MESSAGE_FLAGS]),
    ...["-x", source.language],
    ...inputAndOutput(compilation),
  ];
}
