/** How many jobs a worker may run, and under which limits, so that all of them at their worst fit in its memory. */
import type { Config, Maxima } from "../../core/config.ts";
import { CurableError } from "../../core/errors.ts";
import type { Memory } from "./host.ts";

/** For a job's supervisor or runner, and the kernel's own records. */
const HEADROOM_MIB = 128;
/** With less, a compiler cannot start. */
const SMALLEST_JOB_MIB = 256;
/** A Wasm job's files are in the worker, in its runner, and on their way between the two. */
const WASM_COPIES = 3;

export interface Fit {
  memory: Memory;
  /** The settings, lowered where they did not fit. */
  config: Config;
  /** Jobs that may run at once. It passes the slots only where memory is left over. */
  mostJobs: number;
}

/** The system, the worker, and an API and a Redis beside it need some too. */
const roomForJobs = ({ miB }: Memory) => miB - Math.max(512, Math.ceil(miB / 10));

/** The most that a job can hold: a build or a run, never both, beside a full workspace. */
export const jobMemoryMiB = ({ memoryMiB, buildMemoryMiB, workspaceMiB }: Maxima) =>
  Math.max(memoryMiB, buildMemoryMiB) + workspaceMiB + HEADROOM_MIB;

/** Each compiler has the build's whole limit to itself there, and what it makes is on disk. */
const wasmJobMemoryMiB = ({ maxima, jobCpus }: Config) =>
  HEADROOM_MIB +
  Math.max(jobCpus * maxima.buildMemoryMiB + maxima.projectMiB, maxima.memoryMiB + WASM_COPIES * maxima.workspaceMiB);

/** The workspace keeps a quarter of the room, and more if commands do not need it. */
function limitsWithin(jobMiB: number, maxima: Maxima): Maxima {
  const room = jobMiB - HEADROOM_MIB;
  const commandMiB = room - Math.min(maxima.workspaceMiB, Math.ceil(room / 4));
  const memoryMiB = Math.min(maxima.memoryMiB, commandMiB);
  const buildMemoryMiB = Math.min(maxima.buildMemoryMiB, commandMiB);
  const workspaceMiB = Math.min(maxima.workspaceMiB, room - Math.max(memoryMiB, buildMemoryMiB));
  return { ...maxima, memoryMiB, buildMemoryMiB, workspaceMiB };
}

/** One slot stays reserved as long as there are two, or one caller could hold up all others. */
function slotsWithin(jobs: number, { concurrency, reservedSlots }: Config) {
  const wanted = Math.max(jobs - concurrency, Math.floor(jobs / 3), 1);
  const reserved = Math.min(reservedSlots, wanted, jobs - 1);
  return { concurrency: Math.min(concurrency, jobs - reserved), reservedSlots: reserved };
}

/** Slots go first, since a job that waits still gets its answer. Limits are lowered only if not even one job fits. */
export function fitContainers(wanted: Config, memory: Memory): Fit {
  const room = roomForJobs(memory);
  if (room < SMALLEST_JOB_MIB) {
    throw new CurableError(
      `No job fits in memory: ${memory.of} has ${memory.miB} MiB, and a worker needs ${memory.miB - room + SMALLEST_JOB_MIB}.`,
      "Give it more memory. If its containers have memory beyond that, say how much in FORTYARD_WORKER_MEMORY_MIB.",
    );
  }
  const maxima = limitsWithin(room, wanted.maxima);
  const jobs = Math.floor(room / jobMemoryMiB(maxima));
  const config = { ...wanted, ...slotsWithin(jobs, wanted), maxima };
  // With several queues, a worker may be handed more than its share. Running a few beyond it beats making them wait.
  return { memory, config, mostJobs: Math.min(jobs, config.concurrency + 2 * config.reservedSlots) };
}

/** Wasm has the slots that containers would. Its jobs can take more, so each is held to its slot's share. */
export function fitWasm(wanted: Config, memory: Memory): Fit {
  const { config, mostJobs: mostContainers } = fitContainers(wanted, memory);
  const [room, slots] = [roomForJobs(memory), config.concurrency + config.reservedSlots];
  const mostJobs = Math.max(slots, Math.min(mostContainers, Math.floor(room / wasmJobMemoryMiB(config))));
  const share = Math.floor(room / mostJobs) - HEADROOM_MIB;
  const { maxima } = config;
  const workspaceMiB = Math.min(maxima.workspaceMiB, Math.ceil((share - maxima.memoryMiB) / WASM_COPIES));
  const compilers = Math.floor((share - maxima.projectMiB) / maxima.buildMemoryMiB);
  const jobCpus = Math.max(1, Math.min(config.jobCpus, compilers));
  return { memory, mostJobs, config: { ...config, jobCpus, maxima: { ...maxima, workspaceMiB } } };
}
