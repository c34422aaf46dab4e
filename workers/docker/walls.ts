/** An engine that cannot apply a cap drops it with no more than a warning. So each new container is looked at. */
import type Docker from "dockerode";
import { CurableError } from "../../core/errors.ts";
import { WORKSPACE_ROOT } from "../../fortran/layout.ts";
import { type Mount, parseMounts } from "../mounts.ts";
import type { Workspace } from "../sandbox.ts";

const CGROUP = "/sys/fs/cgroup";
const [MOUNTS, MEMORY] = ["/proc/self/mountinfo", "/proc/meminfo"];

/** Each with the files in which the kernel shows it, under cgroup v2 and v1. */
const CAPS = [
  { name: "memory", field: "Memory", files: ["memory.max", "memory/memory.limit_in_bytes"] },
  { name: "swap", field: "MemorySwap", files: ["memory.swap.max", "memory/memory.memsw.limit_in_bytes"] },
  { name: "processes", field: "PidsLimit", files: ["pids.max", "pids/pids.max"] },
  { name: "CPU time", field: "CpuQuota", files: ["cpu.max", "cpu/cpu.cfs_quota_us"] },
] as const;

/** The supervisor empties these after each job. */
const EMPTIED = [WORKSPACE_ROOT, "/dev/shm", "/dev/mqueue"];
/** Every container has these, and a job can keep no file in them. */
const KERNEL_MOUNT = /^\/(proc|sys)(\/|$)|^\/dev(\/(pts|null|zero|full|u?random|tty|console))?$/;

const CURES = {
  caps: "Enable the kernel's memory, pids and cpu cgroup controllers, with swap accounting if the host has swap; a rootless engine needs them delegated.",
  mounts: "Remove what adds it: a default of the engine or its runtime, or a VOLUME in the image.",
};

/** Jobs must not run on this engine. */
export class UnsafeEngine extends CurableError {}

export interface Evidence {
  asked: Docker.HostConfig;
  /** The engine's own account of the container. */
  kept: Docker.HostConfig;
  /** By path, as a job sees them. Those that do not exist are empty. */
  read(path: string): string;
  /** gVisor shows a cgroup and a workspace of its own making. */
  showsHostKernel: boolean;
}

/** One command reads all the files that are evidence. */
export async function lookInside(workspace: Workspace): Promise<Evidence["read"]> {
  const paths = [MOUNTS, MEMORY, ...CAPS.flatMap(({ files }) => files.map((name) => `${CGROUP}/${name}`))];
  const limits = { wallMs: 30_000, memoryMiB: 64, outputBytes: 1 << 20 };
  const argv = ["grep", "-sH", "", ...paths];
  const { stdout, startError } = await workspace.run({ kind: "tool", argv, directory: "..", ...limits });
  const lines = stdout.toString().split("\n");
  const read = (path: string) =>
    lines.flatMap((line) => (line.startsWith(`${path}:`) ? line.slice(path.length + 1) : [])).join("\n");
  if (!read(MOUNTS)) throw new Error(`grep could not read a new container's mounts: ${startError ?? stdout}`);
  return read;
}

/** No cap at all is written as 0, -1, "max" or nothing. */
const holds = (cap: number | undefined, asked = 0) => cap !== undefined && cap > 0 && cap <= asked;

function droppedCaps({ asked, kept, read, showsHostKernel }: Evidence): string[] {
  const hasSwap = /^SwapTotal: +[1-9]/m.test(read(MEMORY));
  const dropped = CAPS.filter(({ field, files }) => {
    if (field === "MemorySwap" && !hasSwap) return false;
    const shown = showsHostKernel ? files.map((name) => read(`${CGROUP}/${name}`)).filter(Boolean) : [];
    const applied = shown
      .map((text) => Number.parseInt(text, 10))
      .every((cap) => cap === 0 || holds(cap, asked[field]));
    return !holds(kept[field], asked[field]) || !applied;
  });
  return dropped.map(({ name }) => name);
}

function capsWorkspace({ asked, showsHostKernel }: Evidence, workspace: Mount | undefined): boolean {
  const askedKiB = Number(asked.Tmpfs?.[WORKSPACE_ROOT]?.match(/size=(\d+)m/)?.[1]) * 1024;
  const sizeKiB = Number(workspace?.settings.join().match(/size=(\d+)k/)?.[1]);
  return !showsHostKernel || holds(sizeKiB, askedKiB);
}

/** Throws unless the container has every cap that was asked for, and nowhere to leave a file for its next job. */
export function checkWalls(evidence: Evidence): void {
  const mounts = new Map(parseMounts(evidence.read(MOUNTS)).map((mount) => [mount.point, mount]));
  const workspace = capsWorkspace(evidence, mounts.get(WORKSPACE_ROOT)) ? [] : ["the workspace"];
  const dropped = [...droppedCaps(evidence), ...workspace];
  if (dropped.length > 0) {
    const problem = `The engine started a sandbox without its cap on ${dropped.join(", ")}, so a job could exhaust the host.`;
    throw new UnsafeEngine(problem, CURES.caps);
  }
  const added = [...mounts.values()]
    .filter(({ isWritable, point }) => isWritable && !EMPTIED.includes(point) && !KERNEL_MOUNT.test(point))
    .map(({ point }) => point);
  if (added.length > 0) {
    const problem = `The engine gave a sandbox a writable mount at ${added.join(", ")}, where one job could leave files for the next.`;
    throw new UnsafeEngine(problem, CURES.mounts);
  }
}
