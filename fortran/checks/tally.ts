import type { Check, Run } from "../../core/job.ts";

export const isFailedCheck = ({ verdict }: Check) => verdict !== "ok";

/** None of a run that was skipped, or that passed because it was expected to fail. */
export function checksThatCount({ checks = [], verdict, exitCode, skipped }: Partial<Run>): Check[] {
  return skipped || (verdict === "ok" && exitCode !== 0) ? [] : checks;
}

export const failuresFirst = (checks: Check[]) => [
  ...checks.filter(isFailedCheck),
  ...checks.filter((check) => !isFailedCheck(check)),
];

export const failedChecks = (run: Partial<Run>) => checksThatCount(run).filter(isFailedCheck);

export const checkTitle = ({ suite, name }: Check) => (suite ? `${suite}/${name}` : name);

/** Such as "12 passed, 1 failed". A framework may name only its failures, so no count of 0 is given. */
export function tallyChecks(checks: Check[]): string {
  const failed = checks.filter(isFailedCheck).length;
  const skipped = checks.filter((check) => check.skipped).length;
  return Object.entries({ passed: checks.length - failed - skipped, failed, skipped })
    .flatMap(([word, count]) => (count > 0 ? `${count} ${word}` : []))
    .join(", ");
}
