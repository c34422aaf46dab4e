import { posix } from "node:path";
import { sizeOf } from "../../core/content.ts";
import type { JobContext, Runnable } from "../job-context.ts";

const LAUNCHER = /^(mpiexec|mpirun|cafrun)\b/;

/** Runs share one input file and one folder for outputs, and repeats are there to be timed. */
export function placesFor({ request, stage }: JobContext): number {
  const { parallel = 1, repeat = 1, cases, outputs, stdin } = request;
  const sharesNothing = repeat === 1 && !cases && outputs.length === 0 && sizeOf(stdin) === 0;
  return sharesNothing ? Math.min(parallel, stage.workspace.parallelism) : 1;
}

/** The sandbox keeps one record of ranks, so a parallel program runs alone. */
const runsAlone = ({ isSerial, launcher, executable }: Runnable) =>
  isSerial || launcher !== undefined || LAUNCHER.test(posix.basename(executable.path));

/** Starts each in order, once it has a place and those that it comes after have ended. */
export async function inTurns(
  runnables: Runnable[],
  places: number,
  start: (runnable: Runnable) => Promise<void>,
): Promise<void> {
  const running = new Map<Runnable, Promise<unknown>>();
  const mustWait = (next: Runnable) =>
    running.size >= places ||
    [...running.keys()].some((other) => runsAlone(next) || runsAlone(other) || next.after?.includes(other.name));
  try {
    for (const runnable of runnables) {
      while (mustWait(runnable)) await Promise.race(running.values());
      const ended = start(runnable).then(() => running.delete(runnable));
      running.set(runnable, ended);
      ended.catch(() => {}); // it stays among the running, where the next wait meets it
    }
    await Promise.all(running.values());
  } finally {
    await Promise.allSettled(running.values());
  }
}
