import type { Diagnostic } from "../../core/job.ts";

/** A place as a tool printed it. `Locator` turns it into the submitter's own. */
export interface RawPlace {
  file?: string;
  line?: number;
  /** In bytes, from 1. */
  column?: number;
  /** In terminal cells, from 1: where a marker stands under the quoted line. */
  cell?: number;
  /** The column counts a tab-form line as if its tab were blanks up to column 6. */
  tabFormExpanded?: boolean;
}

export interface RawDiagnostic extends RawPlace, Omit<Diagnostic, "related"> {
  related?: (RawPlace & { message: string })[];
}

/** Longer lines are quoted source or noise, and would make the parsers' patterns slow. */
const LONGEST_LINE = 4096;

export function logLines(log: string): string[] {
  return log.split(/\r?\n/).map((line) => line.slice(0, LONGEST_LINE));
}

const COLOUR = new RegExp(`${String.fromCharCode(27)}\\[[\\d;]*m`, "g");

export const withoutColours = (text: string) => text.replace(COLOUR, "");

export const numberOf = (digits: string | undefined) => (digits && Number(digits)) || undefined;

const MOST_RELATED = 50;

export function relate(diagnostic: RawDiagnostic, note: RawPlace & { message: string }): void {
  diagnostic.related ??= [];
  if (diagnostic.related.length < MOST_RELATED) diagnostic.related.push(note);
}

/** A note explains the diagnostic before it. */
export function addDiagnostic(list: RawDiagnostic[], diagnostic: RawDiagnostic): void {
  const previous = list.at(-1);
  if (diagnostic.severity !== "note" || !previous || previous.severity === "note") {
    list.push(diagnostic);
    return;
  }
  const { severity: _severity, origin: _origin, code: _code, related: _related, ...note } = diagnostic;
  relate(previous, note);
}
