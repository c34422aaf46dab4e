import { logLines, numberOf, type RawDiagnostic } from "./raw.ts";

const DRIVER = /^(?:ifx|ifort): (?:command line )?(error|warning|remark)(?: #(\d+))?: (.*)$/;
const MESSAGE = /^(?:(\S.*?)(?:\((\d+)\))?: )??(catastrophic |internal |#)?(error|warning|remark)(?: #(\d+))?: (.*)$/;
/** The preprocessor's output, which is none of the submitter's files. */
const TEMPORARY = /\/(?:ifx|ifort)[^.]*\.i(?:90)?$/;
/** The driver's report that the compiler proper was ended by a signal. */
const FATAL_ERROR_IN_TOOL = "10106";
const MARKER = /^(-*)\^$/;

function toDiagnostic(kind: string, number: string | undefined, text: string): RawDiagnostic {
  return {
    severity: kind === "error" || kind === "warning" ? kind : "note",
    message: text.replace(/ {2,}(\[[^\]]*\])$/, " $1").trim(),
    origin: text.includes("**Internal compiler error") || number === FATAL_ERROR_IN_TOOL ? "crash" : "compiler",
    ...(number ? { code: `#${number}` } : {}),
  };
}

/** A diagnostic may be followed by its source line, and then by dashes that end in a caret. */
export function parseIfxDiagnostics(log: string): RawDiagnostic[] {
  const lines = logLines(log);
  return lines.flatMap((text, index) => {
    if (MARKER.test(lines[index + 1] ?? "")) return [];
    const [, driverKind, driverNumber, driverText = ""] = text.match(DRIVER) ?? [];
    if (driverKind) return toDiagnostic(driverKind, driverNumber, driverText);
    const [, file, line, qualifier, kind, number, message = ""] = text.match(MESSAGE) ?? [];
    // The linker and C compilers also print "something: error:", but never with a number.
    if (!kind || !(line || number || qualifier === "catastrophic ")) return [];
    const diagnostic = toDiagnostic(kind, number, message);
    if (qualifier === "internal ") diagnostic.origin = "crash";
    if (!file || (diagnostic.origin === "crash" && TEMPORARY.test(file))) return diagnostic;
    const dashes = lines[index + 2]?.match(MARKER)?.[1];
    return { ...diagnostic, file, line: numberOf(line), column: dashes === undefined ? undefined : dashes.length + 1 };
  });
}
