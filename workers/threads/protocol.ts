/** What passes between a worker and the thread on which one of its jobs runs. */
import type { MessagePort } from "node:worker_threads";
import type { StreamName } from "../../core/events.ts";
import type { JobResult } from "../../core/job.ts";
import type { StartedJob } from "../../core/store/jobs.ts";
import { type PackedResult, packResult } from "../../core/store/packing.ts";
import { asBuffer } from "../../core/threads/messages.ts";
import { catalogue } from "../../fortran/toolchains/catalogue.ts";
import type { Toolchain } from "../../fortran/toolchains/toolchain.ts";
import { wasmToolchain } from "../../fortran/toolchains/wasm.ts";
import type { BuildCache, CacheEntry } from "../build/cache.ts";
import type { JobEnvironment, Runner } from "../job-context.ts";
import type { Stop } from "../limits.ts";
import type { Command, Outcome, Sandbox, Workspace, WorkspaceFile } from "../sandbox.ts";

/** A thread that is not busy says so this often. */
export const PULSE_MS = 250;

/** A dialect is code, so it is named by a built-in toolchain that has it. */
export const BUILT_IN = [...catalogue(), wasmToolchain];

export interface Assignment {
  job: StartedJob;
  settings: Pick<JobEnvironment, "maxima" | "gitHosts" | "reserved" | "resultMiB" | "offered">;
  runner: Pick<Runner, "offer" | "predefined" | "libraries" | "tools" | "image">;
  toolchain: Pick<Toolchain, "id" | "commands"> & { like: string };
  sandbox: Pick<Sandbox, "kind" | "identity">;
  port: MessagePort;
}

export interface Conclusion {
  result: PackedResult;
  cpuMs: number;
  lastEvents: Uint8Array[];
}

export const bareConclusion = (result: JobResult): Conclusion => ({
  result: packResult(result),
  cpuMs: 0,
  lastEvents: [],
});

/** How long the job may take to plan, and what its result says if it takes too much. */
export interface BuildLimits {
  seconds: number;
  stops: Record<"time" | "memory", Stop>;
}

/** What the worker does for the thread. A job has one workspace at a time. */
export interface WorkerSide extends Pick<Workspace, "read" | "list" | "remove" | "cancel" | "release"> {
  pulse(): void;
  begin(limits: BuildLimits): void;
  events(events: Uint8Array[]): void;
  open(): Promise<Pick<Workspace, "root" | "parallelism">>;
  /** An error loses its class on the way, so a full workspace is a value. */
  write(files: WorkspaceFile[]): Promise<"full" | undefined>;
  run(command: Omit<Command, "onOutput">, listener?: number): Promise<Outcome | "full">;
  cached: BuildCache["get"];
  keep: BuildCache["put"];
  saveFile: JobEnvironment["saveFile"];
}

export interface ThreadSide {
  abort(): void;
  output(listener: number, stream: StreamName, bytes: Uint8Array): void;
}

export const arrivedFile = <File extends { bytes: Uint8Array }>(file: File) => ({
  ...file,
  bytes: asBuffer(file.bytes),
});

export const arrivedEntry = (entry: CacheEntry): CacheEntry => ({ ...entry, files: entry.files.map(arrivedFile) });
