import type { Diagnostic, JobResult } from "../../core/job.ts";
import { gcovCommand, NOTES_EXTENSION, parseGcovOutput } from "../../fortran/coverage/gcov.ts";
import { LineHits } from "../../fortran/coverage/line-hits.ts";
import { ownFiles } from "../../fortran/coverage/own-files.ts";
import { listOf } from "../../fortran/plan/plan.ts";
import type { JobContext } from "../job-context.ts";

const OBJECTS_AT_ONCE = 50;
const REPORT_BYTES = 32 << 20;
/** They take about 10 MiB of a result. */
const MOST_LINES = 1_000_000;

const warning = (message: string, hint?: string): Diagnostic => ({
  severity: "warning",
  message,
  hint,
  origin: "project",
});

/** gcov has as long as the build had. It gives the number of objects that it could not account for. */
async function countLines(job: JobContext, notes: string[], hits: LineHits): Promise<number> {
  const { stage, request, runner, maxima, project, locator, signal } = job;
  const deadline = performance.now() + request.limits.buildSeconds * 1000;
  let unread = notes.length;
  for (let at = 0; at < notes.length && !signal.aborted; at += OBJECTS_AT_ONCE) {
    const wallMs = deadline - performance.now();
    if (wallMs <= 0) break;
    const argv = gcovCommand(runner.toolchain.commands.fortran, notes.slice(at, at + OBJECTS_AT_ONCE));
    const limits = { wallMs, memoryMiB: maxima.buildMemoryMiB, outputBytes: REPORT_BYTES };
    const { stdout } = await stage.run({ kind: "tool", argv, ...limits });
    for (const report of parseGcovOutput(stdout.toString())) {
      if (hits.size >= MOST_LINES) return unread;
      for (const own of ownFiles(report, project, locator)) hits.add(own.file, own.hits);
      unread--;
    }
  }
  return unread;
}

/** A program writes its counts as it exits. */
function lostRuns({ runs }: JobResult): Diagnostic[] {
  const killed = runs.filter(({ signal }) => signal).map(({ name }) => name);
  if (killed.length === 0) return [];
  return [
    warning(`Coverage lacks the lines that ${listOf(killed)} reached: a program that is killed leaves no counts.`),
  ];
}

function unlinkedCounters({ verdict, build }: JobResult): Diagnostic[] {
  if (verdict !== "link_error" || !build.log.includes("__gcov_")) return [];
  const message = "The link fails because of coverage: a program with Fortran in it is linked by another compiler.";
  return [warning(message, "Link it with gfortran, or add -lgcov to its libraries.")];
}

/** Adds `coverage` to the result, from whatever notes and counts the build and the runs have left. No verdict changes. */
export async function measureCoverage(job: JobContext, result: JobResult): Promise<void> {
  if (!job.request.coverage || job.signal.aborted) return;
  const { diagnostics, runs } = result;
  diagnostics.push(...unlinkedCounters(result));
  // A full workspace has had no room for the counts.
  if (runs.length === 0 || runs.some(({ limit }) => limit === "workspaceMiB")) return;

  await job.stage.send();
  const everything = await job.stage.workspace.list("..");
  const notes = everything.filter(({ path }) => path.endsWith(NOTES_EXTENSION)).map(({ path }) => `../${path}`);
  const hits = new LineHits();
  const unread = await countLines(job, notes, hits);
  if (unread > 0)
    diagnostics.push(warning(`Coverage is incomplete: ${unread} of ${notes.length} objects are left out.`));
  if (hits.size > 0) {
    result.coverage = hits.coverage();
    diagnostics.push(...lostRuns(result));
  } else if (unread === 0) {
    const hint = "The build must compile the submitted sources with $FC, and leave its .gcno and .gcda files in place.";
    diagnostics.push(warning("Coverage was asked for, but none of the project's own lines was measured.", hint));
  }
}
