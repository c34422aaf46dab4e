import { isLinkerLine } from "./linker.ts";
import { logLines, numberOf, type RawDiagnostic, type RawPlace, relate } from "./raw.ts";

const SEVERITIES = { error: "error", "fatal error": "error", warning: "warning", portability: "warning" } as const;
const KIND = Object.keys(SEVERITIES).join("|");

const PLACED = new RegExp(`^(\\S.*?):(\\d+):(\\d+): (?:(${KIND}): )?(.*)$`);
/** The driver, and code generation, which puts any place inside the message. */
const UNPLACED = new RegExp(`^(?:flang[\\w.-]*: )?(${KIND}): (?:loc\\("(.*?)":(\\d+):(\\d+)\\): )?(.*)$`);
const SUMMARY =
  /^(Semantic errors in|Could not (parse|scan)|linker command failed|unable to execute command|.* command failed due to signal)/;
const CRASH =
  /^(?:fatal internal error: |LLVM ERROR: (?!aborting)|PLEASE submit a bug report|.*unable to execute command: )(.*)/;
/** These repeat the severity of the message that they follow. */
const CONTEXT = /^(included here|in a macro defined here|in the context:)/;

function toDiagnostic(kind: string, text: string, place: RawPlace): RawDiagnostic {
  const [, message = text, code] = text.match(/^(.*) \[(-W[^\]]*)\]$/) ?? [];
  const severity = SEVERITIES[kind as keyof typeof SEVERITIES];
  return { severity, ...place, message, origin: "compiler", ...(code ? { code } : {}) };
}

export function parseFlangDiagnostics(log: string): RawDiagnostic[] {
  const diagnostics: RawDiagnostic[] = [];
  let crash: string | undefined;
  for (const text of logLines(log)) {
    if (isLinkerLine(text)) continue;
    const [, kind, where, whereLine, whereColumn, unplaced = ""] = text.match(UNPLACED) ?? [];
    const [, file, line, column, placedKind, message = ""] = (kind ? null : text.match(PLACED)) ?? [];
    const place = { file: where ?? file, line: numberOf(whereLine ?? line), column: numberOf(whereColumn ?? column) };
    const previous = diagnostics.at(-1);
    if (!file && CRASH.test(text)) crash ??= text.startsWith("PLEASE") ? "flang has crashed" : text.match(CRASH)?.[1];
    else if (kind && !SUMMARY.test(unplaced)) diagnostics.push(toDiagnostic(kind, unplaced, where ? place : {}));
    else if (placedKind && !CONTEXT.test(message)) diagnostics.push(toDiagnostic(placedKind, message, place));
    else if (file && previous) relate(previous, { ...place, message });
  }
  // "Not yet implemented" ends in an abort too, but has said all there is to say.
  if (!crash || diagnostics.some(({ message }) => /not yet implemented/i.test(message))) return diagnostics;
  return [...diagnostics, { severity: "error", message: `internal compiler error: ${crash}`, origin: "crash" }];
}
