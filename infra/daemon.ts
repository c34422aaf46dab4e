import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { closeSync, lstatSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CurableError } from "../core/errors.ts";
import { packageRoot } from "../core/installation.ts";
import { findProgram, isRoot } from "./commands.ts";

const START_WITHIN_MS = 120_000;
const REVIVE_EVERY_MS = 10_000;

export interface Daemon {
  name: string;
  /** Where it keeps its data. Processes that name the same folder share one daemon. */
  folder: string;
  argv: string[];
  answers(): Promise<boolean>;
}

/** Something in use, which stops when its last user releases it. */
export interface Lease {
  release(): Promise<void>;
}

/** A short path for the sockets of the daemon in `folder`: a socket's path holds only about 100 bytes. */
export function socketFolder(folder: string): string {
  const base = isRoot() ? "/run/fortyard" : `/tmp/fortyard-${process.getuid?.()}`;
  mkdirSync(base, { recursive: true, mode: 0o700 });
  const { uid, mode } = lstatSync(base);
  if (uid !== process.getuid?.() || mode & 0o077) {
    throw new CurableError(`${base} is open to other users, so it cannot hold sockets.`, "Remove it.");
  }
  return join(base, createHash("sha256").update(folder).digest("hex").slice(0, 12));
}

/** Private daemons are shared and stopped by file locks. */
export function requireFlock(daemon: string): void {
  if (findProgram("flock", [])) return;
  throw new CurableError(
    `A private ${daemon} needs the program flock, which is not on the PATH.`,
    "Install it (util-linux on Linux, `brew install flock` on macOS), or name your own Redis and engine in FORTYARD_REDIS_URL and DOCKER_HOST.",
  );
}

/** Node has no flock(2). The lock belongs to the open file, so it stays after flock(1) has exited. */
async function flock(file: number, ...options: string[]): Promise<boolean> {
  const [code] = await once(spawn("flock", [...options, "3"], { stdio: ["ignore", "ignore", "ignore", file] }), "exit");
  return code === 0;
}

async function start(daemon: Daemon, signal: AbortSignal): Promise<void> {
  const logPath = join(daemon.folder, "log");
  const log = openSync(logPath, "a");
  // Detached, so that Ctrl-C does not reach it before its users have finished with it.
  const keeper = spawn("sh", [join(packageRoot, "infra/keeper.sh"), daemon.folder, ...daemon.argv], {
    cwd: "/",
    detached: true,
    stdio: ["ignore", log, log],
  });
  closeSync(log);
  keeper.unref();
  const deadline = Date.now() + START_WITHIN_MS;
  while (!(await daemon.answers())) {
    if (keeper.signalCode || Date.now() > deadline) {
      const lastLines = readFileSync(logPath, "utf8").trim().split("\n").slice(-5).join("\n");
      throw new CurableError(`The private ${daemon.name} did not start:\n${lastLines}`, `Its log is ${logPath}.`);
    }
    await sleep(25, undefined, { signal });
  }
}

/** Starts the daemon again once it has missed two checks in a row. Returns how to stop doing so. */
function keepAlive(daemon: Daemon): () => Promise<void> {
  const released = new AbortController();
  const watch = async () => {
    for (
      let misses = 0;
      await sleep(REVIVE_EVERY_MS, true, { signal: released.signal, ref: false }).catch(() => false);
    ) {
      misses = (await daemon.answers()) ? 0 : misses + 1;
      if (misses >= 2) await start(daemon, released.signal).catch(() => {}); // its log has the reason
    }
  };
  const watching = watch();
  return () => {
    released.abort();
    return watching;
  };
}

/** Starts the daemon unless it is running, and keeps it running until the lease is released or this process ends. */
export async function leaseDaemon(daemon: Daemon, signal: AbortSignal): Promise<Lease> {
  requireFlock(daemon.name);
  for (const folder of [daemon.folder, socketFolder(daemon.folder)]) {
    mkdirSync(dirname(folder), { recursive: true });
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  }
  const users = openSync(join(daemon.folder, "users.lock"), "w");
  const release = async () => {
    const last = await flock(users, "--exclusive", "--nonblock");
    closeSync(users);
    if (!last) return;
    const running = openSync(join(daemon.folder, "daemon.lock"), "w");
    await flock(running, "--wait", "25");
    closeSync(running);
  };
  try {
    await flock(users, "--shared");
    if (!(await daemon.answers())) await start(daemon, signal);
    const stopReviving = keepAlive(daemon);
    return { release: () => stopReviving().then(release) };
  } catch (error) {
    await release();
    throw error;
  }
}
