import type { Check, JobResult, Run } from "../../core/job.ts";
import { checksThatCount, checkTitle, isFailedCheck } from "../../fortran/checks/tally.ts";
import { isUnjudged } from "../exit-codes.ts";
import { verdictWords } from "../report/summary.ts";
import { BUILD, buildVerdict } from "../report/table.ts";
import { inert } from "../report/text.ts";
import { describeFinding, describeLocation, type Finding, findingsOf, type Outcome } from "./findings.ts";

/** Characters of output. Escaped, they stay well below the 30 MB that GitLab reads. */
const OUTPUT = { inAll: 2_400_000, ofStream: 64_000 };

/** Characters for the cases of checks, each of which costs its markup as well. */
const CHECKS = { inAll: 2_400_000, markup: 30 };

interface TestCase {
  name: string;
  /** The run that it is a check of. */
  within?: string;
  milliseconds: number;
  ending?: { tag: "failure" | "error" | "skipped"; type?: string; message?: string; details: string };
  stdout?: string;
  stderr?: string;
}

type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** XML 1.0 has no way to write most control characters. GitLab and Jenkins would attach the file that a marker names. */
function escaped(text: string): string {
  return inert(text)
    .replace(/[\uFFFE\uFFFF]/g, "\uFFFD")
    .replaceAll("[[ATTACHMENT|", "[[ATTACHMENT\\|")
    .replace(/[&<>"]/g, (mark) => ENTITIES[mark] ?? mark);
}

function element(tag: string, attributes: Attributes, content: string | string[] = ""): string {
  // A parser turns an attribute's own tabs and line breaks into spaces.
  const quoted = (value: string) => escaped(value).replace(/[\t\n]/g, (blank) => `&#${blank.charCodeAt(0)};`);
  const pairs = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${quoted(String(value))}"`,
  );
  const inner = typeof content === "string" ? escaped(content) : `\n${content.join("")}`;
  return `<${tag}${pairs.join("")}${content.length > 0 ? `>${inner}</${tag}>` : "/>"}\n`;
}

function endOf(text: string, room: number): string {
  return text.length > room ? `[${text.length - room} earlier characters are left out]\n${text.slice(-room)}` : text;
}

function runCase(run: Run, errors: Finding[], room: number): TestCase {
  const { name, verdict, stdout, stderr } = run;
  const milliseconds = run.repeat?.wallMs.median ?? run.wallMs;
  const testCase = { name, milliseconds, stdout: endOf(stdout, room), stderr: endOf(stderr, room) };
  if (run.skipped || verdict === "cancelled")
    return { ...testCase, ending: { tag: "skipped", details: run.skipped ? "skipped" : "cancelled" } };
  const error = errors.find((finding) => finding.run === name);
  if (!error) return testCase;
  // Some viewers show a failure's text and no stream.
  const part = Math.ceil(room / 4);
  const clues = [stdout, stderr].map((text) => endOf(text, part).trimEnd());
  const details = [describeFinding(error).slice(0, part), ...clues].filter(Boolean).join("\n\n");
  const message = error.message.slice(0, part);
  const type = verdict === "ok" ? error.rule : verdict;
  return { ...testCase, ending: { tag: "failure", type, message, details } };
}

function checkCase(check: Check, run: Run, { locate }: Outcome): TestCase {
  const { verdict, message, skipped } = check;
  const testCase = { name: checkTitle(check), within: run.name, milliseconds: 0 };
  if (skipped) return { ...testCase, ending: { tag: "skipped", details: message ?? "skipped" } };
  if (!isFailedCheck(check)) return testCase;
  const [location, words] = [locate(check), message ?? verdictWords(verdict)];
  const details = location ? `${describeLocation(location)}: ${words}` : words;
  return { ...testCase, ending: { tag: "failure", type: verdict, message: words, details } };
}

/** Readers take cases of one name for one case, so repeats are numbered. Where not all fit, the failures come first. */
function checkCases({ runs }: JobResult, outcome: Outcome): TestCase[] {
  const cases = runs.flatMap((run) => {
    const counts = new Map<string, number>();
    return checksThatCount(run).map((check) => {
      const testCase = checkCase(check, run, outcome);
      const count = (counts.get(testCase.name) ?? 0) + 1;
      counts.set(testCase.name, count);
      return count > 1 ? { ...testCase, name: `${testCase.name} (${count})` } : testCase;
    });
  });
  const fails = ({ ending }: TestCase) => Number(ending?.tag === "failure");
  let room = CHECKS.inAll / outcome.results.length;
  const fitting = cases
    .toSorted((a, b) => fails(b) - fails(a))
    .filter(({ name, within = "", ending }) => {
      room -= CHECKS.markup + name.length + within.length + 2 * (ending?.details.length ?? 0);
      return room >= 0;
    });
  const kept = new Set(fitting);
  return cases.filter((each) => kept.has(each));
}

/** A build that passed is a case only where there is no other. */
function buildCases(result: JobResult, errors: Finding[], room: number): TestCase[] {
  const verdict = isUnjudged(result.verdict) ? result.verdict : buildVerdict(result);
  const testCase = { name: BUILD, milliseconds: result.timing.buildMs, stdout: endOf(result.build.log, room) };
  if (verdict === "ok") return result.runs.length > 0 ? [] : [testCase];
  const causes = errors.filter(({ run }) => run === undefined);
  const ending = {
    tag: isUnjudged(verdict) ? ("error" as const) : ("failure" as const),
    type: verdict,
    message: causes[0]?.message ?? verdictWords(verdict),
    details: causes.map(describeFinding).join("\n").slice(0, OUTPUT.ofStream),
  };
  return [{ ...testCase, ending }];
}

const seconds = (milliseconds: number) => (milliseconds / 1000).toFixed(3);

function totals(cases: TestCase[]) {
  const count = (tag: string) => cases.filter(({ ending }) => ending?.tag === tag).length;
  const time = seconds(cases.reduce((sum, { milliseconds }) => sum + milliseconds, 0));
  return { tests: cases.length, failures: count("failure"), errors: count("error"), skipped: count("skipped"), time };
}

function caseElement({ name, within, milliseconds, ending, stdout, stderr }: TestCase, suite: string): string {
  const classname = within === undefined ? suite : `${suite}.${within}`;
  return element("testcase", { classname, name, time: seconds(milliseconds) }, [
    ...(ending ? [element(ending.tag, { message: ending.message, type: ending.type }, ending.details)] : []),
    ...(stdout ? [element("system-out", {}, stdout)] : []),
    ...(stderr ? [element("system-err", {}, stderr)] : []),
  ]);
}

/** A suite for each compiler, and a case for each run and each check. It keeps to the strict schema that Jenkins has. */
export function junit(outcome: Outcome): string {
  const streams = outcome.results.reduce((sum, { runs }) => sum + 2 * runs.length + 1, 0);
  const room = Math.min(OUTPUT.ofStream, Math.ceil(OUTPUT.inAll / streams));
  const suites = outcome.results.map((result) => {
    const errors = findingsOf(result, outcome).filter(({ severity }) => severity === "error");
    const cases = [
      ...buildCases(result, errors, room),
      ...result.runs.map((run) => runCase(run, errors, room)),
      ...checkCases(result, outcome),
    ];
    const { id, version } = result.compiler;
    const xml = element("testsuite", { name: id, ...totals(cases) }, [
      element("properties", {}, [element("property", { name: "compiler", value: `${id} ${version}` })]),
      ...cases.map((each) => caseElement(each, id)),
    ]);
    return { cases, xml };
  });
  const attributes = { name: "fortyard", ...totals(suites.flatMap(({ cases }) => cases)), skipped: undefined };
  const content = suites.map(({ xml }) => xml);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element("testsuites", attributes, content)}`;
}
