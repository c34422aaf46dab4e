import type { Dialect, FortranName } from "../toolchains/toolchain.ts";
import { logLines, numberOf, type RawDiagnostic, type RawPlace } from "./raw.ts";

const LINKER = /^(?:\S*[/-])?(?:ld(?:\.\w+)?|wasm-ld): /;
const UNDEFINED = /undefined (?:reference to [`'‘](.+)['’]|symbol: (.+))$/;
const DUPLICATE = /multiple definition of [`'‘]([^'’]+)['’]|duplicate symbol: (.+)$/;
const MAIN_SYMBOLS = ["main", "MAIN__", "_QQmain", "__fortran_main"];

export const NO_MAIN_PROGRAM = "There is no main program: none of the files has a PROGRAM unit to start from.";

/** gold's messages have the shape of a C compiler's. */
export const isLinkerLine = (text: string) => LINKER.test(text) || UNDEFINED.test(text);

const whyMissing = ({ module }: FortranName) =>
  module
    ? "Its interface is declared, but no submodule that was built implements it."
    : "No file that was built defines it.";

function describe({ name, module }: FortranName, symbol: string): string {
  return `'${name}'${module ? ` of module '${module}'` : ""}${name === symbol ? "" : ` (linker symbol ${symbol})`}`;
}

function placeIn(text: string): RawPlace {
  const [, file, line] = text.match(/^(.+?):(\d+)(?::\(.*?\))?: /) ?? [];
  return file ? { file: file.replace(/^\S+\.o:/, ""), line: numberOf(line) } : {};
}

/** Reads GNU ld and gold. Each symbol is reported once, with its further uses as related places. */
export function parseLinkerDiagnostics(log: string, dialect: Pick<Dialect, "demangle">): RawDiagnostic[] {
  const diagnostics = new Map<string, RawDiagnostic>();
  const report = (message: string, details: Partial<RawDiagnostic> = {}) => {
    const earlier = diagnostics.get(message);
    const { file, line } = details;
    if (!earlier) diagnostics.set(message, { severity: "error", message, origin: "linker", ...details });
    else if (file && (file !== earlier.file || line !== earlier.line) && (earlier.related?.length ?? 0) < 20) {
      earlier.related = [...(earlier.related ?? []), { file, line, message: "also used here" }];
    }
  };

  for (const whole of logLines(log)) {
    const text = whole.replace(LINKER, "");
    const missing = text.match(UNDEFINED)?.slice(1).find(Boolean);
    const twice = text.match(DUPLICATE)?.slice(1).find(Boolean);
    const symbol = missing ?? twice;
    if (symbol) {
      const name = dialect.demangle(symbol);
      const details = { ...placeIn(text), symbol: name.name };
      const isMain = MAIN_SYMBOLS.includes(symbol);
      if (missing && isMain) report(NO_MAIN_PROGRAM);
      else if (missing) report(`Undefined reference to ${describe(name, symbol)}. ${whyMissing(name)}`, details);
      else if (isMain) report("There is more than one main program among the files that were linked.");
      else report(`Multiple definition of ${describe(name, symbol)}.`, details);
    } else if (text.includes("function signature mismatch: ")) {
      const { name } = dialect.demangle(text.slice(text.lastIndexOf(" ") + 1));
      report(
        `'${name}' is called with other arguments than it takes, or for another result type. Under Wasm that call will trap.`,
        {
          severity: "warning",
          symbol: name,
        },
      );
    } else if (text !== whole && !/in function|previous definition|more undefined references|^NOTE/.test(text)) {
      const severity = /(^|: )warning: /.test(text) ? "warning" : "error";
      report(text.replace(/^(fatal error|error|warning): /, ""), { severity });
    } else if (/relocation (truncated to fit|overflow)/.test(text)) {
      report("Relocation overflow: static data exceeds 2 GiB.");
    }
  }
  const all = [...diagnostics.values()];
  // gold goes on to list everything that a missing library was to define.
  const missingLibraries = all.filter(({ message }) => message.startsWith("cannot find -l"));
  return missingLibraries.length > 0 ? missingLibraries : all;
}
