import { availableParallelism } from "node:os";
import type { Owner } from "../../core/keys.ts";
import { Refusal } from "../../core/problem.ts";
import { Rota } from "../../core/rota.ts";
import { TaskStopped, ThreadPool } from "../../core/threads/pool.ts";
import { callerHasGone } from "../problems.ts";
import type { Meter } from "./meter.ts";
import type { tasks } from "./tasks.ts";

/** No owner has more than half, so one is free for a newcomer even on one core. */
const THREADS = Math.min(availableParallelism(), 8) + 1;
const THREAD_MIB = 2048;
const TASK_SECONDS = 60;
/** Large values on their way from Redis. */
const LOADS = 4;

type Tasks = typeof tasks;

/** Runs a task on a thread. If the input has a `body`, that is given away. */
export type RunTask = <Name extends keyof Tasks>(
  task: Name,
  input: Parameters<Tasks[Name]>[0],
) => Promise<Awaited<ReturnType<Tasks[Name]>>>;

export interface Patron {
  caller: Owner;
  /** Aborts when nobody waits for the work any more. */
  signal: AbortSignal;
}

function refusalFor({ reason }: TaskStopped): Refusal {
  if (reason === "cancelled") return callerHasGone();
  const [limit, unit] = reason === "time" ? [TASK_SECONDS, "s"] : [THREAD_MIB, "MiB of memory"];
  const details = { field: "body", limit, cure: "Send less, or something plainer." };
  return new Refusal(413, `Reading the request takes more than ${limit} ${unit}.`, details);
}

/**
 * All the API's work whose cost a caller chooses. It takes turns by owner, is charged to the owner's quota, and stops
 * when its caller goes.
 */
export class Labour {
  private readonly threads = new ThreadPool<Tasks>("api/labour/thread.js", { memoryMiB: THREAD_MIB, kept: 2 });
  private readonly threadTurns = new Rota(THREADS, THREADS >> 1);
  private readonly loadTurns = new Rota(LOADS, 1);

  constructor(private readonly meter: Meter) {}

  /** Does a few milliseconds' work here and now. Nothing, if the owner has had their share of the event loop. */
  atOnce<Result>(owner: Owner, work: () => Result): { result: Result } | undefined {
    if (!this.meter.hasLoopTime(owner)) return undefined;
    const start = performance.now();
    try {
      return { result: work() };
    } finally {
      this.meter.count(owner, performance.now() - start, "loop");
    }
  }

  /** Takes on new work for a thread, unless the owner's quota is overdrawn when their turn comes. */
  begin<Result>(patron: Patron, work: (run: RunTask) => Promise<Result>): Promise<Result> {
    return this.continue(patron, (run) => this.meter.checkCredit(patron.caller).then(() => work(run)));
  }

  /** Goes on with work that was begun, whatever the quota. */
  continue<Result>(patron: Patron, work: (run: RunTask) => Promise<Result>): Promise<Result> {
    const terms = { owner: patron.caller.id, signal: patron.signal, seconds: TASK_SECONDS };
    const run: RunTask = (task, input) =>
      this.threads.run(task, input, { ...terms, moved: typeof input === "object" && "body" in input && input.body });
    return this.inTurn(this.threadTurns, patron, () => work(run));
  }

  /** For reading something large from Redis. An owner can always have their results, whatever the quota. */
  load<Result>(patron: Patron, work: () => Promise<Result>): Promise<Result> {
    return this.inTurn(this.loadTurns, patron, work);
  }

  close(): Promise<void> {
    return this.threads.close();
  }

  private async inTurn<Result>(rota: Rota, { caller, signal }: Patron, work: () => Promise<Result>): Promise<Result> {
    const metered = () => {
      const start = performance.now();
      return work().finally(() => this.meter.count(caller, performance.now() - start, "turn"));
    };
    try {
      return await rota.take(caller.id, metered, signal);
    } catch (error) {
      if (error instanceof TaskStopped) throw refusalFor(error);
      throw signal.aborted && error === signal.reason ? callerHasGone() : error;
    }
  }
}
