import pLimit from "p-limit";
import type { Config } from "../core/config.ts";
import { messageOf } from "../core/errors.ts";
import { bareResult, serviceFault } from "../core/job.ts";
import { isAnonymous } from "../core/keys.ts";
import type { Logger } from "../core/log.ts";
import type { StartedJob } from "../core/store/jobs.ts";
import { sha256 } from "../core/store/packing.ts";
import type { Store } from "../core/store/store.ts";
import type { BuildCache, DiskCache } from "./build/cache.ts";
import type { JobEnvironment } from "./job-context.ts";
import type { FittedRunner } from "./roster.ts";
import type { JobPost } from "./threads/attendant.ts";
import { JobThreads } from "./threads/job-threads.ts";
import { bareConclusion, type Conclusion } from "./threads/protocol.ts";

const MAX_TRIES = 3;
const INTERRUPTED = "interrupted";

interface Slot extends Pick<JobEnvironment, "offered"> {
  runner: FittedRunner;
  reserved: boolean;
}

function allowanceOf({ owner, cpuSeconds }: StartedJob, config: Config): Pick<JobEnvironment, "maxima" | "resultMiB"> {
  // A job is charged when it ends, so none may run for longer than its owner's whole quota.
  const maxima = { ...config.maxima, totalRunSeconds: Math.min(config.maxima.totalRunSeconds, cpuSeconds || Infinity) };
  if (!isAnonymous(owner)) return { maxima };
  const { projectMiB } = config.anonymous;
  return { maxima: { ...maxima, downloadMiB: Math.min(maxima.downloadMiB, projectMiB) }, resultMiB: projectMiB };
}

/** Even a hit would tell one owner what another has built. */
function cacheOf(owner: string, cache: DiskCache, log: Logger): BuildCache {
  return {
    get: (key) => cache.get(sha256(owner, key)),
    put: (key, entry) => cache.put(sha256(owner, key), entry, log),
  };
}

/** The jobs that this worker is running: takes each from the store and gives it its one result. */
export class Attempts {
  private readonly running = new Set<{ id: string; controller: AbortController }>();
  /** A job that kills its worker takes others with it. Their last tries do not overlap, so only it runs out of tries. */
  private readonly lastTries = pLimit(1);
  private readonly threads: JobThreads;
  private interrupted = false;

  constructor(
    private readonly store: Store,
    private readonly cache: DiskCache,
    private readonly config: Config,
    private readonly log: Logger,
  ) {
    this.threads = new JobThreads(config.maxima);
  }

  get count(): number {
    return this.running.size;
  }

  /** Throws if the job should be tried again. */
  async run(id: string, slot: Slot): Promise<void> {
    if (!(await this.runUnlessSuspect(id, slot, MAX_TRIES - 2)))
      await this.lastTries(() => this.runUnlessSuspect(id, slot));
  }

  cancel(id: string): void {
    for (const each of this.running) if (each.id === id) each.controller.abort();
  }

  /** Catches up on cancellations that were announced while the subscription was down. */
  async checkCancellations(): Promise<void> {
    for (const { id } of this.running) if (await this.store.records.isCancelled(id)) this.cancel(id);
  }

  /** Gives every job back to the queue. */
  interrupt(): void {
    this.interrupted = true;
    for (const { controller } of this.running) controller.abort(INTERRUPTED);
  }

  private async runUnlessSuspect(id: string, slot: Slot, mostFailures?: number): Promise<boolean> {
    if (this.interrupted) throw new Error(INTERRUPTED);
    const entry = { id, controller: new AbortController() };
    this.running.add(entry);
    try {
      const job = await this.store.jobs.start(id, mostFailures);
      if (typeof job === "object") await this.carryOut(job, slot, entry.controller.signal);
      return job !== "suspect";
    } finally {
      this.running.delete(entry);
    }
  }

  private async carryOut(job: StartedJob, slot: Slot, signal: AbortSignal): Promise<void> {
    const { jobs } = this.store;
    const log = this.log.child({ job: job.id, attempt: job.number });
    const post: JobPost = {
      ...slot,
      ...allowanceOf(job, slot.runner.fit.config),
      cache: cacheOf(job.owner, this.cache, log),
      gitHosts: this.config.gitHosts,
      signal,
      append(events) {
        jobs.append(job, events).catch((error) => log.warn({ reason: messageOf(error) }, "lost events"));
      },
      saveFile: (run, path, bytes) => jobs.attach(job, run, path, bytes),
    };
    const { result, cpuMs, lastEvents } = await this.attempt(job, post, log);
    const { verdict, timing, compiler } = result.summary;
    // A job that sleeps holds a slot all the same, and a process that nobody waits for hides its CPU time.
    await jobs.finish(job, result, Math.max(cpuMs, timing.buildMs + timing.runMs), lastEvents);
    log.info({ owner: job.owner, compiler: compiler.id, verdict, ...timing }, "job done");
  }

  private async attempt(job: StartedJob, post: JobPost, log: Logger): Promise<Conclusion> {
    const { runner, signal } = post;
    const fail = (reason: string) => bareConclusion(serviceFault(runner.offer, job.queueMs, reason));
    if (job.cancelled) return bareConclusion(bareResult("cancelled", runner.offer, job.queueMs));
    if (job.failures >= MAX_TRIES) return fail(`${MAX_TRIES} workers stopped while running it`);
    try {
      const conclusion = await this.threads.run(job, post);
      if (conclusion.result.summary.verdict !== "cancelled" || signal.reason !== INTERRUPTED) return conclusion;
    } catch (error) {
      log.error({ err: error }, "job attempt failed");
      if (job.failures + 1 < MAX_TRIES) throw error;
      return fail(messageOf(error));
    }
    await this.store.jobs.excuse(job);
    throw new Error(INTERRUPTED);
  }
}
