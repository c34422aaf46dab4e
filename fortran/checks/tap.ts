/** The Test Anything Protocol. List-directed output puts a blank before each line, and pads numbers. */
import type { Check } from "../../core/job.ts";
import { addToMessage, type CheckReader } from "./reported.ts";

const PLAN = /^ ?(1\.\. *\d+($| +#)|TAP version \d+$)/;
/** Subtests are indented further, and their parent has a line of its own. */
const POINT = /^ ?(not )?ok(?: +(\d+))?(?: (.*))?$/;
const DIRECTIVE = /(?:^|\s)# ?(skip|todo)\S*(.*)$/i;
const BAIL_OUT = /^ ?Bail out!(.*)$/;
const COMMENT = /^ ?#/;

/** Without a plan, a line that starts with "ok" may be any program's. */
function pointIn(line: string, position: number, hasPlan: boolean): Check | undefined {
  const point = line.match(POINT);
  const [, negation, number, rest = ""] = point ?? [];
  const text = rest.trim();
  if (!point || !(hasPlan || text.startsWith("- "))) return undefined;
  const directive = text.match(DIRECTIVE);
  const description = text.slice(0, directive?.index).replace(/^-( |$)/, "");
  const name = description.trim().replace(/\\([#\\])/g, "$1") || `test ${number ?? position}`;
  const [, word = "", reason = ""] = directive ?? [];
  if (word.toLowerCase() === "skip") return { name, verdict: "ok", skipped: true, message: reason.trim() || undefined };
  if (word) return { name, verdict: "ok", message: `To do: ${reason.trim() || "not expected to pass yet"}` };
  return { name, verdict: negation ? "test_failed" : "ok" };
}

export const readTap: CheckReader = (lines) => {
  const hasPlan = lines.some((line) => PLAN.test(line));
  const checks: Check[] = [];
  /** The failure that the next comments or YAML block are about. */
  let failure: Check | undefined;
  let inBlock = false;
  for (const line of lines) {
    const point = pointIn(line, checks.length + 1, hasPlan);
    const bailOut = hasPlan ? line.match(BAIL_OUT)?.[1] : undefined;
    const text = line.trim();
    if (point) {
      checks.push(point);
      [failure, inBlock] = [point.verdict === "ok" ? undefined : point, false];
    } else if (bailOut !== undefined) {
      checks.push({ name: "Bail out!", verdict: "test_failed", message: bailOut.trim() || undefined });
      failure = undefined;
    } else if (!failure) continue;
    else if (text === "---" || text === "...") inBlock = text === "---";
    else if (inBlock) addToMessage(failure, text.replace(/^message: /, ""));
    else if (COMMENT.test(line)) addToMessage(failure, text.slice(1).trim());
    else failure = undefined;
  }
  return { checks, unfinished: [] };
};
