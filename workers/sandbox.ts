import { constants } from "node:os";
import type { StreamName } from "../core/events.ts";
import type { SandboxKind } from "../core/job.ts";

/** Paths are relative to the project's folder; see fortran/layout.ts. */
export interface WorkspaceFile {
  path: string;
  bytes: Buffer;
  executable?: boolean;
}

export interface Command {
  /**
   * A tool's streams are merged, and output past the limit is dropped.
   * A program's are kept apart, and output past the limit ends it.
   */
  kind: "tool" | "program";
  argv: string[];
  directory?: string;
  environment?: Record<string, string>;
  stdin?: Buffer;
  /** The file that a tool is to make. */
  product?: string;
  /** Has a runtime that flushes only to terminals take standard output for one. */
  poseAsTerminal?: boolean;
  /** It is mpiexec or cafrun, and its input is for the first rank. */
  launchesRanks?: boolean;
  wallMs: number;
  memoryMiB: number;
  outputBytes: number;
  onOutput?: (stream: StreamName, bytes: Buffer) => void;
}

export type StopReason = "time" | "memory" | "output" | "workspace" | "cancelled";

export interface Outcome {
  exitCode: number | null;
  signal: string | null;
  stopped?: StopReason;
  /** It never ran; this is the errno name. */
  startError?: string;
  stdout: Buffer;
  stderr: Buffer;
  truncated: boolean;
  wallMs: number;
  cpuMs: number;
  peakMemoryKiB: number;
  forksRefused: boolean;
  stackOverflow: boolean;
  /** It started a parallel program. Its peak memory is then that of all its processes. */
  hadRanks?: boolean;
  /** The sandbox's own account of a fault, where no signal says it well. */
  trap?: string;
  /** Where in its executable a failed program was, innermost first. */
  addresses: string[];
}

export function signalName(number: number): string {
  return Object.entries(constants.signals).find(([, known]) => known === number)?.[0] ?? `SIG${number}`;
}

export function notStarted(startError: string | undefined): Outcome {
  const [stdout, stderr] = [Buffer.alloc(0), Buffer.alloc(0)];
  const usage = { wallMs: 0, cpuMs: 0, peakMemoryKiB: 0, truncated: false, forksRefused: false, stackOverflow: false };
  return { exitCode: null, signal: null, startError, stdout, stderr, addresses: [], ...usage };
}

/** Compilers and linkers are short-lived and spend much of their life in page faults. Huge pages save a third of a link. */
export const TOOL_ENVIRONMENT = {
  GLIBC_TUNABLES: "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=16777216:glibc.malloc.mmap_threshold=33554432",
};

export interface ListedFile {
  /** Relative to the folder that was listed. */
  path: string;
  size: number;
  executable: boolean;
  /** Changes when the file is written. */
  stamp: string;
}

/** Files could not be written because the job has used up its room. */
export class WorkspaceFull extends Error {}

/** One job's private place. Calls take effect in the order in which they are made, awaited or not. */
export interface Workspace {
  /** Its absolute path, as commands see it. */
  readonly root: string;
  /** How many tools may usefully run at once. */
  readonly parallelism: number;
  write(files: WorkspaceFile[]): Promise<void>;
  /** Nothing, unless the path is a regular file of at most `maxBytes` that no link leads to. */
  read(path: string, maxBytes: number): Promise<Buffer | undefined>;
  /** The regular files in and below a folder, by name. */
  list(folder: string): Promise<ListedFile[]>;
  remove(path: string): Promise<void>;
  run(command: Command): Promise<Outcome>;
  /** Ends every command that is running. */
  cancel(): void;
  release(): void;
}

export interface Sandbox {
  readonly kind: SandboxKind;
  /** Changes whenever the tools inside it may have changed. */
  readonly identity: string;
  /** A job in a `reserved` slot gets a larger share of busy cores, where the sandbox can give one. */
  open(slot?: { reserved?: boolean }): Promise<Workspace>;
  isUsable(): Promise<boolean>;
  close(): Promise<void>;
}
