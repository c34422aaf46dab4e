import { readArrow } from "../diagnostics/lfortran.ts";
import { admitsLimit, asLimit } from "../diagnostics/lfortran-limits.ts";
import { logLines, withoutColours } from "../diagnostics/raw.ts";
import type { RawFault } from "./raw.ts";

/** The runtime has no one way to begin a message. */
const ERROR = /^(?:runtime error ?: |Error: |LFORTRAN ERROR: ){1,2}(.+)$/i;
const BARE_ERROR =
  /^(?:Error (?:reading|writing|seeking|skipping|in) |No file found with given unit|Specified UNIT |Memory allocation failed|REWIND )/;
const OWN_FAILURE = /^(?:Internal (?:Compiler )?Error|Compiler (?:Internal )?Error|RunTime - compiler|ERROR : )/;
const STOP = /^(?:ERROR )?STOP\b/;
/** A program's own output may begin with "Error:", but hardly with these. */
const ON_STANDARD_OUTPUT = /^(?:Runtime error: |No file found with given unit|Memory allocation failed$)/;

function messageIn(text: string): string | undefined {
  if (STOP.test(text)) return text.trim();
  if (OWN_FAILURE.test(text)) return asLimit(text);
  const message = text.match(ERROR)?.[1] ?? (BARE_ERROR.test(text) ? text : undefined);
  return message && admitsLimit(message) && !message.includes("unrecognized") ? asLimit(message) : message;
}

/** Reads the last failure. The runtime prints some to standard output, and the frames come from the sandbox. */
export function parseLfortranFault(stderr: string, stdout = ""): RawFault | undefined {
  const lastWords = logLines(stdout.slice(-2000).trimEnd()).slice(-2);
  let fault: RawFault | undefined;
  for (const line of [...logLines(stderr), ...lastWords.filter((text) => ON_STANDARD_OUTPUT.test(text))]) {
    const text = withoutColours(line);
    const message = messageIn(text);
    const place = readArrow(text);
    if (message) fault = { message, frames: [], outOfMemory: /^Memory allocation failed/i.test(message) };
    else if (fault && place && !fault.file) Object.assign(fault, { file: place.file, line: place.line });
  }
  return fault;
}
