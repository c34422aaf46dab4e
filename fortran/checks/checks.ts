import type { Check, Run } from "../../core/job.ts";
import { readPfunit } from "./pfunit.ts";
import type { CheckReader } from "./reported.ts";
import { failuresFirst } from "./tally.ts";
import { readTap } from "./tap.ts";
import { readTestDrive } from "./test-drive.ts";

const READERS: CheckReader[] = [readTestDrive, readPfunit, readTap];

const MOST_CHECKS = 10_000;
const LONGEST_LINE = 2000;
const LONGEST_NAME = 200;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour starts with the escape character
const COLOUR = /\x1b\[[\d;]{0,30}m/g;

const linesOf = (text: string) =>
  text
    .replace(COLOUR, "")
    .split(/[\n\u2028\u2029]|\r\n?/)
    .map((line) => line.slice(0, LONGEST_LINE).trimEnd());

/** Where not all fit, the failures do. */
function fitting(checks: Check[]): Check[] {
  if (checks.length <= MOST_CHECKS) return checks;
  return failuresFirst(checks).slice(0, MOST_CHECKS);
}

/** The tests that a program has reported in its output. Their files are as it printed them. */
export function checksOf({ stdout, stderr, verdict }: Pick<Run, "stdout" | "stderr" | "verdict">): Check[] {
  const reports = [stdout, stderr].map(linesOf).flatMap((lines) => READERS.map((read) => read(lines)));
  const checks = reports.flatMap((report) => report.checks);
  // Of several tests that were going on, any could be the one at fault.
  const [last, another] = reports.flatMap(({ unfinished }) => unfinished);
  if (last && !another && verdict !== "ok" && verdict !== "cancelled")
    checks.push({ ...last, verdict, message: "The program ended during this test." });
  return fitting(checks).map((check) => ({
    ...check,
    name: check.name.slice(0, LONGEST_NAME),
    suite: check.suite?.slice(0, LONGEST_NAME),
  }));
}
