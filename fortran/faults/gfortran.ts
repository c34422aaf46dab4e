import { logLines } from "../diagnostics/raw.ts";
import type { RawFault, RawFrame } from "./raw.ts";
import { withSanitizers } from "./sanitizers.ts";

/** Reads the last failure in what libgfortran, or a sanitizer, wrote to standard error. */
export function parseGfortranFault(stderr: string): RawFault | undefined {
  const lines = logLines(stderr);
  let fault: RawFault | undefined;
  for (const [index, text] of lines.entries()) {
    fault = readHeadline(text, lines[index - 1] ?? "", lines[index + 1] ?? "") ?? fault;
    const frame = readFrame(text, lines[index + 1] ?? "");
    if (frame) fault?.frames.push(frame);
  }
  return withSanitizers(stderr, fault);
}

function readHeadline(text: string, before: string, after: string): RawFault | undefined {
  const error = text.match(/^Fortran runtime error: (.*)/)?.[1];
  if (error) {
    const [, line, file] = before.match(/At line (\d+) of file (.*?)(?: \(unit = -?\d+(?:, file = '.*')?\))?$/) ?? [];
    // A bad format is followed by its text, with a caret below.
    const format =
      /format( string)?$|in format|formatted transfer/.test(error) && after.startsWith("(") ? `: ${after}` : "";
    return { message: error + format, ...(file ? { file, line: Number(line) } : {}), frames: [] };
  }
  // "Around line" is often a line too late; the backtrace has the exact one.
  const allocation = text.match(/^(?:In file '.*', around line \d+: )?(Error (?:re)?allocating \d+ bytes.*)/)?.[1];
  if (allocation) return { message: allocation, frames: [], outOfMemory: true };
  const system = text.match(/^Operating system error: (.*)/)?.[1];
  if (system) return { message: `${after}: ${system}`, frames: [], outOfMemory: system === "Cannot allocate memory" };
  const message =
    text.match(/^Program received signal (SIG\w+: .*?)\.?$/)?.[1] ??
    text.match(/^((?:ERROR )?STOP\b.*|Program aborted(?=\.))/)?.[1];
  if (!message) return undefined;
  return { message: message.trim(), frames: [] };
}

function readFrame(text: string, after: string): RawFrame | undefined {
  const symbol = text.match(/^\s*#\d+ +0x[\da-f]+ in (\S+)$/)?.[1];
  const [, file, line] = after.match(/^\tat (.*):(\d+)$/) ?? [];
  return symbol && file ? { symbol: symbol === "???" ? undefined : symbol, file, line: Number(line) } : undefined;
}
