/** Requests and manifests give flags as gfortran spells them, and LFortran has few of those. */
import { isCompileFlag } from "./c.ts";

const NATIVE = /^-([DILl]|O\d$|g$|Wl,|fPI[CE]$|fdefault-integer-8$)/;

const RESPELLED: [RegExp, string[]][] = [
  [/^-fimplicit-none$/, ["--disable-implicit-typing"]],
  [/^-w$/, ["--no-warnings"]],
  [/^-f(check=(all|bounds)|bounds-check)$/, ["--array-bounds-checking"]],
  [/^-ffpe-trap=/, ["--fpe-trap="]],
  [/^-(std=legacy|fallow-argument-mismatch)$/, ["--legacy-array-sections"]],
  // The scanner has settled the form and the preprocessor, and the rest is what LFortran does anyway.
  [/^-(f(free|fixed)-form|(no)?cpp|ffree-line-length-\w+|fcoarray=single|fpic|pipe)$/, []],
];

/** These do not change what a correct program does. */
const IGNORED =
  /^-(W(?!error$|l,)|O|g|m(arch|tune)=|std=|pedantic|pthread$|f(no-)?(check|backtrace|max-errors|range-check|unroll|lto|diagnostics|recursive|implicit-none|init-(real|integer|logical|character|derived)))/;

function respelled(flag: string): string[] | undefined {
  if (NATIVE.test(flag)) return [flag];
  const [pattern, spellings] = RESPELLED.find(([each]) => each.test(flag)) ?? [];
  return pattern && spellings?.map((spelling) => flag.replace(pattern, spelling));
}

export const compileFlags = (flags: string[]) => flags.filter(isCompileFlag).flatMap((flag) => respelled(flag) ?? []);

export const linkFlags = (flags: string[]) => flags.filter((flag) => /^-([lL]|Wl,)/.test(flag));

/** Flags that are left out, and those without which the program would be another. */
export function flagsLacked(flags: string[]): { ignored: string[]; refused: string[] } {
  const lacked = [...new Set(flags)].filter((flag) => !respelled(flag));
  return {
    ignored: lacked.filter((flag) => IGNORED.test(flag)),
    refused: lacked.filter((flag) => !IGNORED.test(flag)),
  };
}

/** A build script hands its flags to LFortran as they are. It passes over warning options by itself. */
export const flagsLackedByScripts = (flags: string[]) =>
  flags.filter((flag) => !NATIVE.test(flag) && !/^-[WO]/.test(flag));
