import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors.ts";
import { packageRoot } from "../installation.ts";
import { Refusal } from "../problem.ts";
import { movableIn, type Order, type Report, type TaskTable } from "./messages.ts";

/** A thread that has worked before is several times quicker, so it is kept, unless it has grown large. */
const KEPT_BELOW_BYTES = 128 * 2 ** 20;
/** With V8's own size, each thread would come to hold 48 MiB of garbage. */
const YOUNG_HEAP_MIB = 12;
const IDLE_MS = 60_000;

export class TaskStopped extends Error {
  constructor(readonly reason: "cancelled" | "time" | "memory") {
    super(`a task was stopped: ${reason}`);
  }
}

export interface Terms {
  /** Is given the thread that it had before, where it can be. */
  owner: string;
  signal: AbortSignal;
  seconds?: number;
  /** A part of the input whose ports and large buffers are moved and not copied, which leaves them empty here. */
  moved?: unknown;
}

interface Idle {
  thread: Worker;
  owner: string;
  timer: NodeJS.Timeout;
}

/**
 * Runs work whose cost a caller chooses away from the event loop, where it can be stopped at any moment.
 * Each task gets a thread at once, so whoever uses the pool limits how many run together.
 */
export class ThreadPool<Tasks extends TaskTable<Tasks>> {
  /** The longest idle first. */
  private idle: Idle[] = [];

  /** `script` calls `serveTasks`. It is a path within dist. */
  constructor(
    private readonly script: string,
    /** The heap of each thread, and how many stay however long they are idle. */
    private readonly size: { memoryMiB: number; kept: number },
  ) {}

  /** Starts a thread ahead of the first task. */
  warmUp(): void {
    this.shelve(this.start(), "");
  }

  /** Throws what the task throws, or TaskStopped. */
  async run<Name extends keyof Tasks & string>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    terms: Terms,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    if (terms.signal.aborted) throw new TaskStopped("cancelled");
    const thread = this.claim(terms.owner);
    let report: Report | undefined;
    try {
      report = await ask(thread, { task, input }, terms);
    } finally {
      const isSound = report !== undefined && report.memoryBytes < KEPT_BELOW_BYTES;
      if (!isSound) await thread.terminate();
      // Whoever spoils a thread gets its cold successor, and leaves the warm ones to the others.
      this.shelve(isSound ? thread : this.start(), terms.owner);
    }
    if ("refusal" in report) throw new Refusal(...report.refusal);
    if ("fault" in report) throw report.fault;
    return report.output as Awaited<ReturnType<Tasks[Name]>>;
  }

  /** Ends the idle threads. They would not keep the process alive. */
  async close(): Promise<void> {
    await Promise.all(this.idle.map(({ thread }) => this.unshelve(thread).terminate()));
  }

  private start(): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: this.size.memoryMiB, maxYoungGenerationSizeMb: YOUNG_HEAP_MIB };
    const thread = new Worker(join(packageRoot, "dist", this.script), { resourceLimits });
    return thread.on("error", () => this.unshelve(thread));
  }

  private claim(owner: string): Worker {
    const found = this.idle.findLast((each) => each.owner === owner) ?? this.idle[0];
    const thread = found ? this.unshelve(found.thread) : this.start();
    thread.ref();
    return thread;
  }

  private shelve(thread: Worker, owner: string): void {
    const retire = () => {
      if (this.idle.length > this.size.kept) void this.unshelve(thread).terminate();
    };
    thread.unref();
    this.idle.push({ thread, owner, timer: setInterval(retire, IDLE_MS).unref() });
  }

  private unshelve(thread: Worker): Worker {
    clearInterval(this.idle.find((each) => each.thread === thread)?.timer);
    this.idle = this.idle.filter((each) => each.thread !== thread);
    return thread;
  }
}

async function ask(thread: Worker, order: Order, { signal, seconds, moved }: Terms): Promise<Report> {
  const ending = new AbortController();
  const end = () => ending.abort();
  const timer = seconds === undefined ? undefined : setTimeout(end, seconds * 1000);
  signal.addEventListener("abort", end);
  try {
    thread.postMessage(order, movableIn(moved));
    const [report] = await once(thread, "message", { signal: ending.signal });
    return report;
  } catch (error) {
    if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") throw new TaskStopped("memory");
    throw ending.signal.aborted ? new TaskStopped(signal.aborted ? "cancelled" : "time") : error;
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", end);
  }
}
