/** All that a job command prints goes through here, since a CI runner takes orders from the log. */
import { fstatSync } from "node:fs";
import type { JobEvent, StreamName } from "../../core/events.ts";
import { inert } from "./text.ts";

export const underGitHub = process.env.GITHUB_ACTIONS === "true";
const underRunner = underGitHub || process.env.GITLAB_CI === "true";

/**
 * Puts a backslash into what GitHub's runner would obey: `::` after a line's leading blanks, and `##[` anywhere.
 * The runner's own `stop-commands` would not do, since it reads the two streams in no fixed order.
 */
export class CommandGuard {
  /** Stands for the line so far, since a command may come in pieces. */
  private tail = "";

  get midLine(): boolean {
    return this.tail !== "";
  }

  pass(text: string): string {
    const safe = (this.tail + text).replace(/(?:^|[\r\n])[^!-~\r\n]*:(?=:)|##(?=\[)/g, "$&\\");
    const fresh = safe.slice(this.tail.length);
    const line = safe.slice(Math.max(safe.lastIndexOf("\n"), safe.lastIndexOf("\r")) + 1);
    this.tail = /^[^!-~]*:?$/.test(line) ? line.slice(-1) : `.${line.slice(-2)}`;
    return fresh;
  }
}

/** None for a stream that is redirected to a file. One for both if they are joined, as by `2>&1`. */
function guardsOfStreams(): Partial<Record<StreamName, CommandGuard>> {
  if (!underRunner) return {};
  const [out, err] = [fstatSync(1), fstatSync(2)];
  const stdout = out.isFile() ? undefined : new CommandGuard();
  const stderr = err.isFile() ? undefined : new CommandGuard();
  return { stdout, stderr: out.ino === err.ino && out.dev === err.dev ? stdout : stderr };
}

const guards = guardsOfStreams();
let statusShown = false;

/** On a terminal, one line that the next, or anything else printed, replaces. */
export function showStatus(line: string): void {
  if (line || statusShown) process.stderr.write(`\r\x1b[K${line}`);
  statusShown = line !== "";
}

/** Takes text whose foreign parts are `inert`. */
export function print(stream: StreamName, text: string): void {
  showStatus("");
  process[stream].write(guards[stream]?.pass(text) ?? text);
}

export const note = (text: string) => print("stderr", `${inert(text)}\n`);

export const warn = (text: string) => note(`fortyard: ${text}`);

/** The escape leaves the value as it is. */
export function printJson(value: unknown): void {
  print("stdout", `${JSON.stringify(value, null, 2).replaceAll("##[", "##\\u005b")}\n`);
}

/** A program's output: byte for byte, except that a runner's log and a terminal get it as text. */
export function relay({ stream, text, base64 }: Extract<JobEvent, { type: "output" }>): void {
  if (guards[stream]) print(stream, inert(text));
  else process[stream].write(base64 && !process[stream].isTTY ? Buffer.from(base64, "base64") : text);
}

/** For the command's own orders to the runner, which alone go unguarded. */
export function printCommands(stream: StreamName, lines: string[]): void {
  if (lines.length === 0) return;
  if (guards[stream]?.midLine) print(stream, "\n");
  process[stream].write(`${lines.join("\n")}\n`);
}
