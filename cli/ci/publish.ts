import { accessSync, constants, mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { CurableError, codeOf, messageOf } from "../../core/errors.ts";
import type { StreamName } from "../../core/events.ts";
import type { JobOptions } from "../job-request.ts";
import type { LocalProject } from "../local-files.ts";
import { describeCoverage } from "../report/coverage.ts";
import { print, printCommands, underGitHub, warn } from "../report/streams.ts";
import { annotations } from "./annotations.ts";
import { codeQuality } from "./code-quality.ts";
import { mergedFindings, type Outcome } from "./findings.ts";
import { junit } from "./junit.ts";
import { checkoutCoverage, lcov } from "./lcov.ts";
import { sarif } from "./sarif.ts";
import { stepSummary } from "./step-summary.ts";
import { workspaceLocator } from "./workspace.ts";

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    const cure = "Name a file in a folder that can be written to.";
    throw new CurableError(`Cannot write ${path}: ${codeOf(error) ?? messageOf(error)}.`, cure);
  }
}

export const writeReport = (path: string, text: string) => writing(path, () => writeFileSync(path, text));

/** Makes the reports' folders, so that a bad path shows before the jobs have run and not after. */
export function reserveReports(options: JobOptions): void {
  const reports = [options.junit, options.sarif, options.codeQuality, options.coverage].filter(
    (path) => path !== undefined,
  );
  const taken = [options.baseline, options.saveBaseline].flatMap((path) => (path ? resolve(path) : []));
  for (const path of reports) {
    if (taken.includes(resolve(path)))
      throw new CurableError(`${path} is named for two different reports.`, "Give each a file of its own.");
    taken.push(resolve(path));
  }
  for (const path of options.saveBaseline === undefined ? reports : [...reports, options.saveBaseline]) {
    writing(path, () => {
      const existing = statSync(resolve(path), { throwIfNoEntry: false });
      if (existing?.isDirectory() || path.endsWith("/")) throw new Error("it is a folder");
      mkdirSync(dirname(path), { recursive: true });
      accessSync(existing ? path : dirname(path), constants.W_OK);
    });
  }
}

/** With nothing measured the file is empty, so that an earlier one cannot pass for this job's. */
function publishCoverage(outcome: Outcome, path: string, { json }: JobOptions): void {
  const coverage = checkoutCoverage(outcome);
  writeReport(path, lcov(coverage));
  if (!coverage) warn(`no coverage was measured, so ${path} is empty`);
  else if (!json) print("stderr", describeCoverage(coverage));
}

/** Writes the files that were asked for and, under GitHub Actions, the annotations and the step summary. */
export function publishReports(
  judged: Omit<Outcome, "locate">,
  project: LocalProject,
  options: JobOptions,
  stream: StreamName,
): void {
  const outcome = { ...judged, locate: workspaceLocator(project) };
  if (options.junit) writeReport(options.junit, junit(outcome));
  if (options.sarif) writeReport(options.sarif, sarif(outcome));
  if (options.codeQuality) writeReport(options.codeQuality, codeQuality(outcome));
  if (options.coverage) publishCoverage(outcome, options.coverage, options);
  if (!underGitHub) return;
  printCommands(stream, annotations(mergedFindings(outcome)));
  const summary = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (summary) writeFileSync(summary, stepSummary(outcome), { flag: "a" });
  } catch (error) {
    // Nobody asked for it, and in a container the variable may name a file of the host's.
    warn(`the step summary is not written: ${messageOf(error)}`);
  }
}
