/** Runs the command's jobs, and sees to it that none outlives the command. */
import { CurableError, messageOf } from "../core/errors.ts";
import type { JobEvent } from "../core/events.ts";
import type { JobRequestInput } from "../core/request.ts";
import { buildTextsOf, mayDownload } from "../fortran/downloads/spelling.ts";
import type { Client, FinishedJob } from "./client.ts";
import { EXIT } from "./exit-codes.ts";
import { warn } from "./report/streams.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];
const CANCEL_WITHIN_MS = 10_000;
/** One Ctrl-C arrives twice under npx, which passes on what the terminal has sent to both. */
const ECHO_MS = 500;

interface Following {
  /** Each job waits for the one before, so that none disturbs another's timing. */
  inTurn: boolean;
  show(event: JobEvent, job: { id: string; compiler?: string }): void;
}

/** Returns what undoes it. */
function onInterrupt(first: () => void, again: () => void): () => void {
  let firstAt: number | undefined;
  const listener = () => {
    if (firstAt === undefined) first();
    firstAt ??= performance.now();
    if (performance.now() - firstAt > ECHO_MS) again();
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

/** The requests differ only in their compilers. Most download nothing, and need not load what fetches. */
async function suppliesFor(request: JobRequestInput | undefined, signal: AbortSignal) {
  const texts = buildTextsOf(request?.files ?? {});
  if (!request || !mayDownload(texts)) return undefined;
  return (await import("./fetching/supplies.ts")).Supplies.open(request, texts, signal);
}

/** An interrupt, or the refusal of one job, cancels them all. A second interrupt does not wait for that. */
export async function followJobs(
  client: Client,
  requests: JobRequestInput[],
  { inTurn, show }: Following,
): Promise<FinishedJob[]> {
  const stop = new AbortController();
  const interrupted = new CurableError("Interrupted before every job was accepted.", "None is left running.");
  const unfinished = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  const warnOfUnfinished = () =>
    warn(`The service has not confirmed the end of every job. ${[...unfinished].join(", ") || "One"} may still run.`);

  function giveUp(): never {
    if (stop.signal.reason !== interrupted) warn(messageOf(stop.signal.reason));
    warnOfUnfinished();
    process.exit(EXIT.usageOrService);
  }

  function cancelAll(reason: unknown): void {
    timer ??= setTimeout(giveUp, CANCEL_WITHIN_MS);
    stop.abort(reason);
  }

  /** A job that has stopped for want of a download is not shown, and is made again with it. */
  async function follow(request: JobRequestInput): Promise<FinishedJob> {
    const job = { id: "", compiler: request.compiler };
    const supplies = await supplying;
    for (;;) {
      const sent = supplies?.addTo(request) ?? request;
      const finished = await client.run(sent, {
        signal: stop.signal,
        onSubmitted({ id }) {
          job.id = id;
          unfinished.add(id);
        },
        onEvent: (event) => event.type === "done" || show(event, job),
      });
      unfinished.delete(job.id);
      if (await supplies?.meet(finished.result, sent)) continue;
      show({ type: "done", job: finished }, job);
      return finished;
    }
  }

  const supplying = suppliesFor(requests[0], stop.signal);
  const stopListening = onInterrupt(() => cancelAll(interrupted), giveUp);
  const jobs: Promise<FinishedJob>[] = [];
  for (const request of requests) {
    const previous = inTurn ? jobs.at(-1) : undefined;
    jobs.push(previous ? previous.then(() => follow(request)) : follow(request));
  }
  const all = Promise.all(jobs);
  await all.catch(cancelAll);
  await Promise.allSettled(jobs);
  clearTimeout(timer);
  stopListening();
  if (unfinished.size > 0) warnOfUnfinished();
  return all;
}
