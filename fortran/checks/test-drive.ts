/** The output of fortran-lang's test-drive, and of the copies of it that projects carry. */
import type { Check } from "../../core/job.ts";
import { addToMessage, type CheckReader, type Reported } from "./reported.ts";

/** The driver prints this, in the form that test-drive's own example has. */
const SUITE = /^# (?:Testing|Suite): (.+)$/;
const START = /^ {1,2}Starting (.+) \.\.\. \(\d+\/\d+\)$/;
/** A test's own output may be before it on the line. */
const RESULT_MARK = "       ... ";
const RESULT = /^(.+) \[(PASSED|FAILED|SKIPPED|EXPECTED FAIL|UNEXPECTED PASS)\]$/;
const MESSAGE = /^[ #] Message: ?(.*)$/;
const CONTINUATION = " ".repeat(11);

const OUTCOMES: Record<string, Omit<Check, "name">> = {
  PASSED: { verdict: "ok" },
  FAILED: { verdict: "test_failed" },
  SKIPPED: { verdict: "ok", skipped: true },
  "EXPECTED FAIL": { verdict: "ok", message: "It failed, as expected." },
  "UNEXPECTED PASS": { verdict: "test_failed", message: "It passed, but is expected to fail." },
};

function resultIn(line: string): Check | undefined {
  const at = line.indexOf(RESULT_MARK);
  const [, name, label = ""] = (at >= 0 && line.slice(at + RESULT_MARK.length).match(RESULT)) || [];
  const outcome = OUTCOMES[label];
  return name && outcome ? { name: name.trim(), ...outcome } : undefined;
}

export const readTestDrive: CheckReader = (lines) => {
  const checks: Check[] = [];
  // Under OpenMP, several tests are going on at once.
  const started = new Map<string, Reported["unfinished"][number]>();
  let suite: string | undefined;
  let open: { check: Check; hasMessage: boolean } | undefined;
  for (const line of lines) {
    const more = open?.hasMessage ? line.startsWith(CONTINUATION) && line : line.match(MESSAGE)?.[1];
    if (open && typeof more === "string") {
      addToMessage(open.check, more.trim());
      open.hasMessage = true;
      continue;
    }
    suite = line.match(SUITE)?.[1] ?? suite;
    const name = line.match(START)?.[1]?.trim();
    if (name) started.set(name, { name, suite });
    const result = resultIn(line);
    open = result && { check: { ...result, suite }, hasMessage: false };
    if (!open) continue;
    checks.push(open.check);
    started.delete(open.check.name);
  }
  return { checks, unfinished: [...started.values()] };
};
