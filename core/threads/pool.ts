import { Refusal } from "../problem.ts";
import { type Report, TaskStopped, type TaskTable } from "./messages.ts";
import { type Terms, Thread } from "./thread.ts";

export { TaskStopped };

/** A thread that has worked before is several times quicker, so it is kept, unless it has grown large. */
const KEPT_BELOW_BYTES = 128 * 2 ** 20;
const IDLE_MS = 60_000;

interface Idle {
  thread: Thread;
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

  /** Throws what the task throws, or TaskStopped. An owner is given the thread that they had before, if it is idle. */
  async run<Name extends keyof Tasks & string>(
    task: Name,
    input: Parameters<Tasks[Name]>[0],
    terms: Terms & { owner: string },
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    if (terms.signal.aborted) throw new TaskStopped("cancelled");
    const thread = this.claim(terms.owner);
    let report: Report | undefined;
    try {
      report = await thread.ask({ task, input }, terms);
    } finally {
      const isSound = report !== undefined && report.memoryBytes < KEPT_BELOW_BYTES;
      if (!isSound) await thread.worker.terminate();
      // Whoever spoils a thread gets its cold successor, and leaves the warm ones to the others.
      this.shelve(isSound ? thread : this.start(thread.strainMs), terms.owner);
    }
    if ("refusal" in report) throw new Refusal(...report.refusal);
    if ("fault" in report) throw report.fault;
    return report.output as Awaited<ReturnType<Tasks[Name]>>;
  }

  /** Ends the idle threads. They would not keep the process alive. */
  async close(): Promise<void> {
    await Promise.all(this.idle.map(({ thread }) => this.unshelve(thread).worker.terminate()));
  }

  private start(strainMs = 0): Thread {
    const thread = new Thread(this.script, this.size.memoryMiB, strainMs);
    thread.worker.on("error", () => this.unshelve(thread));
    return thread;
  }

  /** A strained thread serves only the owner who strained it, and only until the strain has worn off. */
  private claim(owner: string): Thread {
    for (const { thread, owner: last } of this.idle.filter(({ thread }) => thread.isStrained)) {
      thread.weigh();
      if (thread.strainMs > 0) continue;
      this.retire(thread);
      if (last === owner) this.shelve(this.start(), owner);
    }
    const found =
      this.idle.findLast((each) => each.owner === owner) ?? this.idle.find(({ thread }) => !thread.isStrained);
    if (found && found.owner !== owner) found.thread.strainMs = 0;
    const thread = found ? this.unshelve(found.thread) : this.start();
    thread.worker.ref();
    return thread;
  }

  private shelve(thread: Thread, owner: string): void {
    const thinOut = () => {
      if (thread.isStrained || this.idle.length > this.size.kept) this.retire(thread);
    };
    thread.worker.unref();
    this.idle.push({ thread, owner, timer: setInterval(thinOut, IDLE_MS).unref() });
  }

  private retire(thread: Thread): void {
    void this.unshelve(thread).worker.terminate();
  }

  private unshelve(thread: Thread): Thread {
    clearInterval(this.idle.find((each) => each.thread === thread)?.timer);
    this.idle = this.idle.filter((each) => each.thread !== thread);
    return thread;
  }
}
