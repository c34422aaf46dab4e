/** How much memory this process may count on. */
import { existsSync, readFileSync } from "node:fs";
import { totalmem } from "node:os";
import { dirname, join, relative } from "node:path";
import type { Config } from "../../core/config.ts";
import { type Mount, parseMounts } from "../mounts.ts";

export interface Memory {
  miB: number;
  /** Whose figure it is, as the subject of a sentence. */
  of: string;
}

const memoryOf = (of: string, bytes: number): Memory => ({ of, miB: Math.floor(bytes / 2 ** 20) });

/** Of equals, the first. */
const least = (first: Memory, ...others: Memory[]) =>
  others.reduce((lowest, each) => (each.miB < lowest.miB ? each : lowest), first);

const HIERARCHIES = [
  {
    member: /^\d+:(?:[^:\n]*,)?memory(?:,[^:\n]*)?:(.*)$/m,
    isMount: ({ type, settings }: Mount) => type === "cgroup" && settings.includes("memory"),
    limits: ["memory.limit_in_bytes"],
  },
  {
    member: /^0::(.*)$/m,
    isMount: ({ type }: Mount) => type === "cgroup2",
    limits: ["memory.max", "memory.high"],
  },
];

const read = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : "");

/** A cgroup's folder, and those above it as far as they can be seen. A container's mount starts at its own cgroup. */
function lineage(cgroup: string, { root, point }: Mount): string[] {
  const below = relative(root, cgroup);
  const folders = [point];
  for (let path = below.startsWith("..") ? "." : below || "."; path !== "."; path = dirname(path))
    folders.push(join(point, path));
  return folders;
}

/** Node's own `constrainedMemory` misses a limit that is set further up, as on a systemd slice. */
function cgroupLimits(proc: string): number[] {
  const [memberships, mounts] = [read(join(proc, "cgroup")), parseMounts(read(join(proc, "mountinfo")))];
  return HIERARCHIES.flatMap(({ member, isMount, limits }) => {
    const [cgroup, mount] = [memberships.match(member)?.[1], mounts.findLast(isMount)];
    const folders = cgroup && mount ? lineage(cgroup, mount) : [];
    return folders.flatMap((folder) => limits.map((name) => Number(read(join(folder, name)))));
  }).filter((bytes) => bytes > 0);
}

export function hostMemory(proc = "/proc/self"): Memory {
  const cgroups = cgroupLimits(proc).map((bytes) => memoryOf("the worker's cgroup", bytes));
  return least(memoryOf("the host", totalmem()), ...cgroups);
}

const allotted = ({ workerMemoryMiB }: Config) =>
  workerMemoryMiB ? memoryOf("FORTYARD_WORKER_MEMORY_MIB", workerMemoryMiB * 2 ** 20) : hostMemory();

/** Containers are on the engine's machine, which may be a smaller one, and outside the worker's cgroup. */
export const memoryForContainers = (config: Config, engineBytes?: number) =>
  least(allotted(config), memoryOf("the engine's machine", engineBytes || Number.POSITIVE_INFINITY));

/** Wasm jobs are the worker's own processes, so no setting gives them more than it has. */
export const memoryForWasm = (config: Config) => least(allotted(config), hostMemory());
