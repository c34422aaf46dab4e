import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import type Docker from "dockerode";
import type { Client } from "../cli/client.ts";
import type { JobResult } from "../core/job.ts";
import type { JobRequestInput } from "../core/request.ts";
import { type Shell, type Timed, timedScript } from "./bare.ts";

const execute = promisify(execFile);

export interface Rig {
  client: Client;
  docker: Docker;
  /** An empty folder on the host. */
  folder: string;
  /** A shell in that folder, with the service's own compiler. */
  bare: Shell;
  /** The process that is both API and worker. */
  servicePid: number;
}

export interface Row {
  work: string;
  measured: string;
  target: string;
  met?: boolean;
}

export type Benchmark = (rig: Rig) => Promise<Row[]>;

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** With the host's own compilers. */
export async function timeInShell({ folder }: Rig, command: string, ...args: string[]): Promise<Timed> {
  const { stdout, stderr } = await execute("bash", ["-c", timedScript(command), ...args], {
    cwd: folder,
    env: { ...process.env, LC_ALL: "C" },
  });
  return { stdout, milliseconds: Number(stderr) * 1000 };
}

/** Resident now, or at its peak. */
export function memoryMiB(pid: number | undefined, figure: "VmRSS" | "VmHWM" = "VmRSS"): number {
  return Number(readFileSync(`/proc/${pid}/status`, "utf8").match(`${figure}:\\s*(\\d+)`)?.[1]) / 1024;
}

export function percentile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))] ?? Number.NaN;
}

export const median = (values: number[]) => percentile(values, 0.5);

/** A row that holds the median ratio of two series of times to `most`. */
export function ratioRow(work: string, times: number[], baseline: number[], most?: number): Row {
  const ratio = median(times) / median(baseline);
  const tail = times.length >= 20 ? `, p95 ${(percentile(times, 0.95) / percentile(baseline, 0.95)).toFixed(2)} ×` : "";
  return {
    work,
    measured: `${ratio.toFixed(2)} ×${tail} (${median(times).toFixed(0)} ms / ${median(baseline).toFixed(0)} ms)`,
    target: most ? `${most.toFixed(2)} ×` : "",
    met: most ? ratio <= most : undefined,
  };
}

/** A wrong result ends the benchmark: its time would mean nothing. */
export function check(condition: boolean, what: string, evidence: unknown): void {
  if (!condition) throw new Error(`${what}: ${JSON.stringify(evidence)?.slice(0, 2000)}`);
}

export async function submit({ client }: Rig, request: JobRequestInput): Promise<JobResult> {
  const { result } = await client.submit(request, { waitSeconds: 600 });
  if (result?.verdict === "ok") return result;
  throw new Error(`a job failed: ${JSON.stringify(result)?.slice(0, 2000)}`);
}

/** Has `clients` callers work through `count` items. */
export async function inParallel(clients: number, count: number, work: () => Promise<unknown>): Promise<void> {
  let taken = 0;
  const caller = async () => {
    while (taken++ < count) await work();
  };
  await Promise.all(Array.from({ length: clients }, caller));
}
