import { once } from "node:events";
import { readFileSync } from "node:fs";
import { constants, setPriority } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { codeOf } from "../errors.ts";
import { packageRoot } from "../installation.ts";
import { movableIn, type Order, type Report, TaskStopped } from "./messages.ts";

/** With V8's own size, each thread would come to hold 48 MiB of garbage. */
const YOUNG_HEAP_MIB = 12;
/** A thread gives way to others once its CPU time is this far ahead of this share of a core. Starting takes less. */
const STRAIN = { ms: 600, share: 0.2, checkedEveryMs: 100 };

export interface Terms {
  signal: AbortSignal;
  seconds?: number;
  /** A part of the input whose ports and large buffers are moved and not copied, which leaves them empty here. */
  moved?: unknown;
}

/** One thread of a pool. */
export class Thread {
  /** The system runs it at a lower priority, and only root could raise that again. */
  private givesWay = false;
  readonly worker: Worker;
  /** It writes the system's id for it here, where the system has one. */
  private readonly id = new Int32Array(new SharedArrayBuffer(4));
  private last = { at: performance.now(), cpuMs: 0 };

  /** `strainMs` is that of the thread whose place it takes. */
  constructor(
    script: string,
    memoryMiB: number,
    public strainMs = 0,
  ) {
    const resourceLimits = { maxOldGenerationSizeMb: memoryMiB, maxYoungGenerationSizeMb: YOUNG_HEAP_MIB };
    this.worker = new Worker(join(packageRoot, "dist", script), { resourceLimits, workerData: this.id });
  }

  get isStrained(): boolean {
    return this.givesWay || this.strainMs >= STRAIN.ms;
  }

  /** After it has thrown, the thread is of no more use. */
  async ask(order: Order, { signal, seconds, moved }: Terms): Promise<Report> {
    const ending = new AbortController();
    const end = () => ending.abort();
    const timer = seconds === undefined ? undefined : setTimeout(end, seconds * 1000);
    const watch = setInterval(() => this.weigh(), STRAIN.checkedEveryMs);
    signal.addEventListener("abort", end);
    try {
      this.worker.postMessage(order, movableIn(moved));
      const [report] = await once(this.worker, "message", { signal: ending.signal });
      return report;
    } catch (error) {
      if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") throw new TaskStopped("memory");
      throw ending.signal.aborted ? new TaskStopped(signal.aborted ? "cancelled" : "time") : error;
    } finally {
      clearTimeout(timer);
      clearInterval(watch);
      signal.removeEventListener("abort", end);
      this.weigh();
    }
  }

  /** Turns are not enough on a few cores, where one owner's threads could take most of them from another's. */
  weigh(): void {
    const [id, at] = [Atomics.load(this.id, 0), performance.now()];
    if (id === 0 || at - this.last.at < STRAIN.checkedEveryMs / 2) return;
    try {
      const cpuMs = Number.parseInt(readFileSync(`/proc/self/task/${id}/schedstat`, "utf8"), 10) / 1e6;
      const ahead = cpuMs - this.last.cpuMs - STRAIN.share * (at - this.last.at);
      this.strainMs = Math.min(Math.max(0, this.strainMs + ahead), 4 * STRAIN.ms);
      this.last = { at, cpuMs };
      if (this.givesWay || this.strainMs < STRAIN.ms) return;
      setPriority(id, constants.priority.PRIORITY_BELOW_NORMAL);
      this.givesWay = true;
    } catch {
      // The thread has ended, or the system does not tell or allow this.
    }
  }
}
