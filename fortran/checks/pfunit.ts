/** pFUnit ends with a list of its failures. It names the other tests only with --verbose, which its CMake macro passes. */
import type { Check } from "../../core/job.ts";
import { addToMessage, type CheckReader } from "./reported.ts";

/** The marks of progress have no line break after them. */
const EVENT = /^([.FEI]*) {1,3}(Start:|end:|Disable:|Failure in) <(.+)>$/;
const FAILURE_HEAD = /^ ?(?:Failure|Error) in: (.+)$/;
const LOCATION_HEAD = /^ {2,3}Location:(.*)$/;
const PLACE = /^\[(.+):(\d{1,9})\]$/;

interface Failure {
  name: string;
  location: string;
  /** The index of its message's first line. */
  next: number;
}

/** Early versions have the name and the location each beside its label, and later ones every part on a line of its own. */
function failureAt(lines: string[], at: number): Failure | undefined {
  const part = (offset: number) => lines[at + offset] ?? "";
  if (/^(Failure|Error)$/.test(part(0)) && part(1) === " in:" && LOCATION_HEAD.test(part(3)))
    return { name: part(2), location: part(4), next: at + 5 };
  const name = part(0).match(FAILURE_HEAD)?.[1];
  const location = name && part(1).match(LOCATION_HEAD)?.[1];
  return name && location ? { name, location: location.trim(), next: at + 2 } : undefined;
}

export const readPfunit: CheckReader = (lines) => {
  const checks: Check[] = [];
  const latest = new Map<string, Check>();
  const started = new Set<string>();
  const checkNamed = (name: string): Check => {
    const check = latest.get(name) ?? { name, verdict: "ok" };
    if (!latest.has(name)) checks.push(check);
    latest.set(name, check);
    started.delete(name);
    return check;
  };
  // The cases of a test with parameters may share its name, and not all of them fail.
  const failed = new Map<string, Check>();
  const fail = (name: string): Check => {
    const check = checkNamed(name);
    check.verdict = "test_failed";
    failed.set(name, check);
    return check;
  };
  for (let at = 0; at < lines.length; at++) {
    const [, marks = "", event, name = ""] = lines[at]?.match(EVENT) ?? [];
    if (event === "Start:") {
      latest.delete(name);
      started.add(name);
    }
    if (event === "end:" && started.has(name)) checkNamed(name);
    if (event === "Disable:") checkNamed(name).skipped = true;
    // An error, unlike a failure, has only its mark until the list at the end.
    if (event === "Failure in" || (event === "end:" && marks.includes("E"))) fail(name);

    const failure = failureAt(lines, at);
    if (!failure) continue;
    const check = failed.get(failure.name) ?? fail(failure.name);
    const [, file, line] = failure.location.match(PLACE) ?? [];
    if (file && !check.file) Object.assign(check, { file, line: Number(line) });
    for (at = failure.next; lines[at]; at++) addToMessage(check, lines[at]?.trim() ?? "");
  }
  return { checks, unfinished: [...started].map((name) => ({ name })) };
};
