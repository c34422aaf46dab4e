/** One job, on its thread. All that it needs of the world, it asks of the worker. */
import type { JobEvent } from "../../core/events.ts";
import { type JobResult, serviceFault } from "../../core/job.ts";
import { packEvent, packResult } from "../../core/store/packing.ts";
import { Peer } from "../../core/threads/peer.ts";
import { runWithDownloads } from "../downloads/rounds.ts";
import { EventBatch } from "../event-batch.ts";
import type { JobEnvironment, Runner } from "../job-context.ts";
import { judgeBuildStop } from "../limits.ts";
import type { Workspace } from "../sandbox.ts";
import { readStoredRequest } from "../stored-request.ts";
import {
  type Assignment,
  arrivedEntry,
  BUILT_IN,
  type Conclusion,
  PULSE_MS,
  type ThreadSide,
  type WorkerSide,
} from "./protocol.ts";
import { RemoteWorkspace } from "./remote-workspace.ts";

type Worker = Peer<WorkerSide, ThreadSide>;

function runnerOf({ runner, toolchain, sandbox }: Assignment, open: () => Promise<Workspace>): Runner {
  const dialect = BUILT_IN.find(({ id }) => id === toolchain.like)?.dialect;
  if (!dialect) throw new Error(`no built-in toolchain has the dialect of ${toolchain.id}`);
  // The sandbox is the worker's to watch and to close.
  const borrowed = { ...sandbox, open, isUsable: async () => true, close: async () => {} };
  return { ...runner, toolchain: { id: toolchain.id, commands: toolchain.commands, dialect }, sandbox: borrowed };
}

async function resultOf({ job }: Assignment, environment: JobEnvironment, worker: Worker): Promise<JobResult> {
  const { runner, maxima } = environment;
  const stored = readStoredRequest(job, runner.offer, maxima);
  if ("fault" in stored) return serviceFault(runner.offer, job.queueMs, stored.fault);
  const limited = { request: stored.request, maxima };
  const stops = { time: judgeBuildStop("time", limited), memory: judgeBuildStop("memory", limited) };
  worker.tell("begin", { seconds: stored.request.limits.buildSeconds, stops });
  return runWithDownloads(stored.request, { ...environment, files: stored.files }, job.queueMs);
}

export async function carryOut(assignment: Assignment): Promise<Conclusion> {
  const cancelling = new AbortController();
  let [workspace, cpuMs] = [undefined as RemoteWorkspace | undefined, 0];
  const worker: Worker = new Peer<WorkerSide, ThreadSide>(assignment.port, {
    abort: () => cancelling.abort(),
    output: (...heard) => workspace?.hear(...heard),
  });
  const packed = (events: JobEvent[]) => events.map(packEvent);
  const events = new EventBatch((batch) => worker.tell("events", packed(batch)));
  const pulse = setInterval(() => worker.tell("pulse"), PULSE_MS);
  try {
    const environment: JobEnvironment = {
      ...assignment.settings,
      runner: runnerOf(assignment, async () => {
        const { root, parallelism } = await worker.call("open");
        workspace = new RemoteWorkspace(worker, root, parallelism);
        return workspace;
      }),
      cache: {
        get: (key) => worker.call("cached", key).then((entry) => entry && arrivedEntry(entry)),
        put: (key, entry) => worker.tell("keep", key, entry),
      },
      signal: cancelling.signal,
      emit: (event) => events.add(event),
      spent: (milliseconds) => {
        cpuMs += milliseconds;
      },
      saveFile: (...file) => worker.call("saveFile", ...file),
    };
    const result = packResult(await resultOf(assignment, environment, worker));
    return { result, cpuMs, lastEvents: packed(events.take()) };
  } finally {
    clearInterval(pulse);
    events.take();
  }
}
