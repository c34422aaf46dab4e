import { existsSync, readlinkSync } from "node:fs";
import { basename } from "node:path";
import { getHeapStatistics } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { Refusal } from "../problem.ts";
import { movableIn, type Order, type Outcome, type Report, type TaskTable } from "./messages.ts";

/** On Linux, a link that ends in the id of the thread which reads it. */
const OWN_FOLDER = "/proc/thread-self";

async function outcomeOf(work: () => unknown): Promise<Outcome> {
  try {
    return { output: await work() };
  } catch (error) {
    if (!(error instanceof Refusal)) return { fault: error };
    return { refusal: [error.status, error.message, error.details, error.retrySeconds] };
  }
}

/** The body of a thread of a ThreadPool. */
export function serveTasks<Tasks extends TaskTable<Tasks>>(tasks: Tasks): void {
  if (existsSync(OWN_FOLDER)) Atomics.store(workerData, 0, Number(basename(readlinkSync(OWN_FOLDER))));
  parentPort?.on("message", async ({ task, input }: Order) => {
    const outcome = await outcomeOf(() => tasks[task as keyof Tasks](input as never));
    const { total_heap_size, external_memory } = getHeapStatistics();
    const report: Report = { ...outcome, memoryBytes: total_heap_size + external_memory };
    parentPort?.postMessage(report, "output" in outcome ? movableIn(outcome.output) : []);
  });
}
