import { logLines } from "../diagnostics/raw.ts";
import type { RawFault } from "./raw.ts";
import { withSanitizers } from "./sanitizers.ts";

const INSUFFICIENT_MEMORY = "41";

/** Neither pattern is anchored, because MPI launchers put a prefix on each line. */
const HEADLINE = /forrtl: (severe|error|warning|info) \((\d+)\): (.*)$/;
const TABLE_ROW = /\s[\dA-F]{16}\s+(\S+)\s+(\d+)\s+(\S.*?)\s*$/;

export function parseIfxFault(stderr: string): RawFault | undefined {
  let fault: RawFault | undefined;
  /** A warning has a traceback too, which belongs to no fault. */
  let collecting = false;
  for (const text of logLines(stderr)) {
    const [, level, number, message = ""] = text.match(HEADLINE) ?? [];
    if (level) collecting = level !== "warning" && level !== "info";
    if (level && collecting) fault = { message, frames: [], outOfMemory: number === INSUFFICIENT_MEMORY };
    const [, symbol, line, file] = text.match(TABLE_ROW) ?? [];
    if (collecting && file)
      fault?.frames.push({ symbol: symbol === "Unknown" ? undefined : symbol, file, line: Number(line) });
  }
  return withSanitizers(stderr, fault);
}
