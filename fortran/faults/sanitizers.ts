import { logLines } from "../diagnostics/raw.ts";
import { PROJECT_TOP } from "../layout.ts";
import type { RawFault, RawFrame } from "./raw.ts";

/** No pattern is anchored at the start, because MPI launchers put a prefix on each line. */
const HEADLINE = /(?:ERROR|WARNING): (\w+Sanitizer: .*)/;
const ADDRESSES = / (?:on (?:unknown )?address|on 0x|in thread T|\(pid=).*/;
const FRAME = /(?:^|\s)#(\d+) +(?:0x[\da-f]+ +(?:in )?)?(\S.*)/;
/** ThreadSanitizer adds the binary and an offset, in parentheses. */
const LINE_NUMBER = /:(\d+)(?::\d+)?(?: \(|$)/;
const IN_PROJECT = `${PROJECT_TOP}/`;
const MOST_NAMED_STACKS = 4;

/** What a further stack shows, by the line above it. */
const ROLES: [RegExp, string][] = [
  [/freed by|heap deallocation/, "freed"],
  [/Direct leak/, "also allocated"],
  [/allocated by|heap allocation/, "allocated"],
  [/Previous (atomic )?write/, "previous write"],
  [/Previous (atomic )?read/, "previous read"],
  [/was stored to memory/, "stored"],
  [/in frame$|in the stack frame/, "declared in the procedure"],
];

interface Stack {
  caption: string;
  frames: RawFrame[];
}

interface Report {
  headline: string;
  stacks: Stack[];
}

/** A C++ function's name and a file's path may both hold blanks. */
function readFrame(text: string): RawFrame[] {
  const number = LINE_NUMBER.exec(text);
  if (!number) return [];
  const named = text.slice(0, number.index);
  const gap = named.includes(" /") ? named.indexOf(" /") : named.lastIndexOf(" ");
  return gap < 0 ? [] : [{ symbol: named.slice(0, gap), file: named.slice(gap + 1), line: Number(number[1]) }];
}

function readReports(stderr: string): Report[] {
  const reports: Report[] = [];
  let open: Report | undefined;
  let caption = "";
  for (const text of logLines(stderr)) {
    const headline = text.match(HEADLINE)?.[1];
    if (headline) {
      open = { headline: headline.replace(ADDRESSES, "").trim(), stacks: [] };
      reports.push(open);
    }
    if (/SUMMARY: \w+Sanitizer/.test(text)) open = undefined;
    const [, depth, rest] = (open && text.match(FRAME)) ?? [];
    if (depth === "0") open?.stacks.push({ caption, frames: [] });
    if (rest) open?.stacks.at(-1)?.frames.push(...readFrame(rest));
    caption = text.trim();
  }
  return reports;
}

/** Such as "freed at a.f90:7". A stack begins in the sanitizer's own library, which is passed over. */
function describe({ caption, frames }: Stack): string[] {
  const role = ROLES.find(([pattern]) => pattern.test(caption))?.[1];
  const own = frames
    .map(({ file = "", line }) => `${file.replace(IN_PROJECT, "")}:${line}`)
    .find((place) => !/^(\.\.)?\//.test(place));
  return role && own ? [`${role} at ${own}`] : [];
}

/** The backtrace is the first stack, which is where the fault happened. The message tells where the others lead. */
function toFault({ headline, stacks: [first, ...others] }: Report): RawFault {
  const places = [...new Set(others.flatMap(describe))].slice(0, MOST_NAMED_STACKS);
  return { message: places.length > 0 ? `${headline} (${places.join("; ")})` : headline, frames: first?.frames ?? [] };
}

/** Leaks and races do not stop a program. They decide its exit code only if nothing else has gone wrong. */
const letsProgramGoOn = ({ headline }: Report) => /^(Leak|Thread)Sanitizer: (?!SEGV)/.test(headline);

/** The failure that ended a program: a sanitizer's, or else `fromRuntime`. */
export function withSanitizers(stderr: string, fromRuntime: RawFault | undefined): RawFault | undefined {
  const reports = readReports(stderr);
  const hasFailed = fromRuntime && !fromRuntime.message.startsWith("STOP");
  const report = reports.findLast((each) => !letsProgramGoOn(each)) ?? (hasFailed ? undefined : reports[0]);
  return report ? toFault(report) : fromRuntime;
}
