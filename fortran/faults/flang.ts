import { logLines, numberOf } from "../diagnostics/raw.ts";
import type { RawFault } from "./raw.ts";
import { withSanitizers } from "./sanitizers.ts";

/** flang's runtime prints no backtrace, so the frames come from the sandbox. */
export function parseFlangFault(stderr: string): RawFault | undefined {
  let fault: RawFault | undefined;
  for (const text of logLines(stderr)) {
    const [, file, line, message] = text.match(/^fatal Fortran runtime error(?:\((.*?)(?::(\d+))?\))?: (.*)$/) ?? [];
    const [, stop, code] = text.match(/^Fortran ((?:ERROR )?STOP)(?:: (?:code )?(.*))?$/) ?? [];
    const outOfMemory = /out of memory|memory allocation failed/i.test(message ?? "");
    if (message) fault = { message, file, line: numberOf(line), frames: [], outOfMemory };
    else if (stop) fault = { message: code ? `${stop} ${code}` : stop, frames: [] };
  }
  return withSanitizers(stderr, fault);
}
