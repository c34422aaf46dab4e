import { spawn } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

/** Tells the user what set-up is doing. */
export interface Progress {
  step(title: string): void;
  /** A line of a long step's own output. */
  detail(line: string): void;
}

export interface SetUp {
  progress: Progress;
  signal: AbortSignal;
}

export const isRoot = () => process.getuid?.() === 0;

export function findProgram(name: string, beyondPath = ["/usr/sbin", "/sbin"]): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...beyondPath];
  return folders
    .map((folder) => join(folder, name))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** Without a terminal, sudo fails instead of waiting for a password. */
export function asRoot(argv: string[]): string[] {
  return isRoot() ? argv : ["sudo", ...(process.stdin.isTTY ? [] : ["--non-interactive"]), ...argv];
}

/** Runs a set-up command to its end. A failure carries the last lines that it printed. */
export function runCommand(
  [program = "", ...args]: string[],
  { progress, signal }: SetUp,
  cwd?: string,
): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
    const interrupt = () => child.kill("SIGINT");
    let tail = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        tail = (tail + text).slice(-1500);
        progress.detail(text);
      });
    }
    signal.addEventListener("abort", interrupt);
    child.on("error", reject);
    child.on("close", (code) => {
      signal.removeEventListener("abort", interrupt);
      if (code === 0) resolve();
      else reject(new Error(tail.trim() || `${program} ended with status ${code}`));
    });
  });
}
