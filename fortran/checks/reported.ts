import type { Check } from "../../core/job.ts";

const LONGEST_MESSAGE = 2000;

/** Reads one framework's tests from the lines of a stream, which have no colours and no trailing blanks. */
export type CheckReader = (lines: string[]) => Reported;

export interface Reported {
  /** Their files are as the program printed them. */
  checks: Check[];
  /** Tests that were announced, and of which nothing more was said. */
  unfinished: Pick<Check, "name" | "suite">[];
}

export function addToMessage(check: Check, line: string): void {
  if (!line || (check.message?.length ?? 0) >= LONGEST_MESSAGE) return;
  check.message = (check.message ? `${check.message}\n${line}` : line).slice(0, LONGEST_MESSAGE);
}
