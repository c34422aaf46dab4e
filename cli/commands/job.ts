import { publishReports, reserveReports } from "../ci/publish.ts";
import { Client, type Retry } from "../client.ts";
import { downloadFiles } from "../downloads.ts";
import { exitCodeFor } from "../exit-codes.ts";
import { followJobs } from "../following.ts";
import { type JobOptions, prepareJob } from "../job-request.ts";
import { withLocalSettings } from "../local-settings.ts";
import { LiveReport } from "../report/live.ts";
import { MatrixReport } from "../report/matrix.ts";
import { printJson, warn } from "../report/streams.ts";
import { withDistinctNames } from "../report/table.ts";

const RETRY_NOTICE_EVERY_MS = 10_000;
/** A connection that is made again at once is not worth a line. */
const NOTICED_PAUSE_MS = 200;

function retryNotices(): (retry: Retry) => void {
  let noticedAt = Number.NEGATIVE_INFINITY;
  return ({ reason, pauseMs }) => {
    if (pauseMs < NOTICED_PAUSE_MS || performance.now() - noticedAt < RETRY_NOTICE_EVERY_MS) return;
    noticedAt = performance.now();
    warn(`waiting for the service: ${reason}`);
  };
}

/** Its schema's library is loaded only where it is wanted. */
async function openTimings(options: JobOptions, compilers: string[]) {
  const { baseline, saveBaseline, failOnSlowdown, margin, clock } = options;
  if ([baseline, saveBaseline, failOnSlowdown, margin, clock].every((value) => value === undefined)) return undefined;
  return new (await import("../baseline/timings.ts")).Timings(options, compilers);
}

export async function submit(paths: string[], given: JobOptions): Promise<number> {
  const options = await withLocalSettings(paths, given);
  const { url, retrySeconds, json, verbose, tolerance } = options;
  const client = new Client({ url, retrySeconds, onRetry: retryNotices() });
  const compilers = [...new Set(options.compiler?.split(/[\s,]+/).filter(Boolean))];
  const timings = await openTimings(options, compilers);
  const { project, request } = await prepareJob(
    paths,
    { ...options, repeat: timings?.repeat ?? options.repeat },
    compilers,
  );
  reserveReports(options);
  for (const warning of project.warnings) warn(warning);

  const isMatrix = compilers.length > 1;
  const testing = options.action === "test" || Boolean(request.cases);
  const matrix = isMatrix && !json ? new MatrixReport(project, { compilers, testing, verbose, tolerance }) : undefined;
  const live = isMatrix || json ? undefined : new LiveReport(project, { testing, verbose });
  const requests = compilers.length > 0 ? compilers.map((compiler) => ({ ...request, compiler })) : [request];
  const jobs = await followJobs(client, requests, {
    inTurn: timings !== undefined,
    show: (event, job) => (live ? live.show(event) : matrix?.progress(event, job)),
  });

  const results = jobs.map(({ result }) => withDistinctNames(result));
  matrix?.show(results);
  if (json) printJson(isMatrix ? jobs : jobs[0]);
  // Where standard output carries JSON or a program's own bytes, nothing may be added to it.
  const stream = json || (live && (!testing || verbose)) ? "stderr" : "stdout";
  const comparisons = timings?.compare(results, request, stream) ?? [];
  publishReports({ results, comparisons }, project, options, stream);
  if (options.output) await downloadFiles(client, results, options.outputDir);
  const code = Math.max(...results.map(({ verdict }) => exitCodeFor(verdict)));
  return timings?.conclude(code, results, request, comparisons) ?? code;
}
