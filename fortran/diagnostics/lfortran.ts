import { admitsLimit, DOUBT, limitError } from "./lfortran-limits.ts";
import { logLines, numberOf, type RawDiagnostic, type RawPlace, relate, withoutColours } from "./raw.ts";

const READING = ["prescanner", "tokenizer", "syntax"];
/** These come after the program has been accepted, so their errors are the compiler's own. */
const LOWERING = ["ASR pass", "ASR verify pass", "ASR verify", "code generation"];
const STAGES = [...READING, ...LOWERING, "semantic", "C preprocessor"].join("|");

const HEADING = new RegExp(`^(?:(${STAGES}) error|(warning|style suggestion|note|help))(?: \\[([\\w.-]+)\\])?: (.*)$`);
const ARROW = /^ +--> (.+?):(\d+):(\d+)(?: - \d+:\d+)?$/;
const QUOTED_SOURCE = /^ *(\d+) \|( |$)/;
const LABEL = /^ +\| ( *)(\.{3})?[\^~][\^~ ]* ([^^~ ].*)$/;
const REFUSED_FLAG =
  /^(?:The (?:flag|option) `(.+)` is not supported|The following arguments? (?:was|were) not expected: (.+))$/;
const CRASH = /^Internal Compiler Error: Unhandled|^Unknown Exception$/;
const CAUSE_OF_CRASH =
  /^(?:LCompilersException|AssertFailed|Segfault|Abort|LLVM ERROR|std::exception|runtime_error|ASR_FUZZ_FAILURE)[: ] *(.*)$/;
/** A call that LFortran wrote to its runtime, or to a library for coarrays, and that nothing defines. */
const OWN_SYMBOL = /undefined reference to [`']((?:_lfortran_|_lcompilers_|__module_(?:lfortran_intrinsic|prif)_)\w+)/;

export function readArrow(text: string): RawPlace | undefined {
  const [, file, line, column] = text.match(ARROW) ?? [];
  return file ? { file, line: numberOf(line), column: numberOf(column) } : undefined;
}

function readHeading(text: string): RawDiagnostic | undefined {
  const [, stage, level, code, message] = text.match(HEADING) ?? [];
  if (message === undefined) return undefined;
  const common = { message, origin: "compiler" as const, ...(code ? { code } : {}) };
  if (!stage) return { severity: level === "warning" ? "warning" : "note", ...common };
  if (LOWERING.includes(stage)) return limitError(`${stage} error: ${message}`, "crash");
  if (!message.startsWith("#error") && admitsLimit(message)) return limitError(message, "compiler");
  return { severity: "error", ...common, ...(READING.includes(stage) ? { message: `Syntax error: ${message}` } : {}) };
}

/** A heading is followed by an arrow to its place, and by quoted lines with labelled markers under them. */
function readMessages(lines: string[]): RawDiagnostic[] {
  const diagnostics: RawDiagnostic[] = [];
  let quoted: RawPlace = {};
  for (const text of lines) {
    const heading = readHeading(text);
    if (heading) {
      diagnostics.push(heading);
      quoted = {};
    }
    const current = diagnostics.at(-1);
    if (heading || !current) continue;
    const arrow = readArrow(text);
    if (arrow && !current.file) Object.assign(current, arrow);
    quoted = { file: arrow?.file ?? quoted.file, line: numberOf(text.match(QUOTED_SOURCE)?.[1]) ?? quoted.line };
    const [, indent = "", continued, label] = text.match(LABEL) ?? [];
    if (!label || !quoted.file || label === "failed here") continue;
    relate(current, { ...quoted, ...(continued ? {} : { column: indent.length + 1 }), message: label });
  }
  // In a build's log, any tool may begin a line with "warning:".
  return diagnostics.filter(({ severity, file }) => severity === "error" || file);
}

/** Failures of LFortran itself, which have no place. */
function readFailures(lines: string[]): RawDiagnostic[] {
  const first = (pattern: RegExp) => lines.map((text) => text.match(pattern)?.slice(1).find(Boolean)).find(Boolean);
  const [flag, symbol, cause] = [first(REFUSED_FLAG), first(OWN_SYMBOL), first(CAUSE_OF_CRASH)];
  if (flag) return [limitError(`LFortran does not have the flag ${flag}`, "compiler")];
  if (symbol) return [limitError(`LFortran's runtime lacks ${symbol}`, "linker")];
  if (!cause && !lines.some((text) => CRASH.test(text))) return [];
  return [limitError(`Internal compiler error${cause ? `: ${cause}` : ""}`, "crash")];
}

export function parseLfortranDiagnostics(log: string): RawDiagnostic[] {
  const lines = logLines(log).map(withoutColours);
  const diagnostics = [...readMessages(lines), ...readFailures(lines)];
  const isDoubtful = ({ severity, code, message }: RawDiagnostic) =>
    severity === "error" &&
    code !== DOUBT.code &&
    !/^#error|^(Module|Syntax error: Include file|Include file) '/.test(message);
  return diagnostics.some(isDoubtful) ? [...diagnostics, DOUBT] : diagnostics;
}
