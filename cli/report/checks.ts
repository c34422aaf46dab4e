import type { Check, Run } from "../../core/job.ts";
import { checkTitle, failedChecks } from "../../fortran/checks/tally.ts";
import type { Excerpts } from "./excerpts.ts";
import { counted } from "./text.ts";

const CHECKS_SHOWN = 50;

export function describeCheck(check: Check): string {
  return check.message ? `${checkTitle(check)}: ${check.message}` : checkTitle(check);
}

/** Why a run has passed in spite of its checks, if it has. */
export function overruledChecks(run: Run): string | undefined {
  const { length } = failedChecks(run);
  if (length === 0 || run.verdict !== "ok") return undefined;
  return `${run.name} reports ${counted(length, "failed check")}, but passes because its exit code is 0.`;
}

export function listFailedChecks(run: Run, excerpts: Excerpts): string {
  const failed = failedChecks(run);
  const entries = failed
    .slice(0, CHECKS_SHOWN)
    .map((check) => excerpts.failure(check, "check failed", describeCheck(check).replaceAll("\n", "\n    ")));
  const more = failed.length > CHECKS_SHOWN ? `… and ${failed.length - CHECKS_SHOWN} more\n` : "";
  const message = overruledChecks(run);
  const warning = message ? excerpts.diagnostic({ severity: "warning", message, origin: "project" }) : "";
  return entries.join("") + more + warning;
}
