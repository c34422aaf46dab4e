import { CommandGuard } from "../report/streams.ts";
import { inert } from "../report/text.ts";
import type { Finding } from "./findings.ts";

/** GitHub keeps this many of each severity for a step, and drops the rest in silence. */
const MOST_OF_A_SEVERITY = 10;
const COMMANDS = { error: "error", warning: "warning", note: "notice" };

/** A workflow command on one line. The runner writes its message to the log again, so that is guarded as well. */
export function annotation(finding: Pick<Finding, "severity" | "message" | "location">, title: string): string {
  const { severity, message, location } = finding;
  const properties = Object.entries({ file: location?.path, line: location?.line, col: location?.column, title })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${inert(String(value)).replace(/[%\n:,]/g, encodeURIComponent)}`);
  const data = new CommandGuard().pass(inert(message)).replace(/[%\n]/g, encodeURIComponent);
  return `::${COMMANDS[severity]} ${properties.join(",")}::${data}`;
}

/** For each item, how many before it have the same key. */
function repeatsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): number[] {
  const counts = new Map<string, number>();
  return items.map((item) => {
    const key = JSON.stringify(keyOf(item));
    const before = counts.get(key) ?? 0;
    counts.set(key, before + 1);
    return before;
  });
}

/** A file's later errors often follow from its first, and a warning of one kind says much the same everywhere. */
const topicOf = ({ severity, run, rule, location }: Finding) => (severity === "error" ? [run, location?.path] : [rule]);

/** Takes one finding of each topic in turn. Last come those on a line that has one, and mere remarks with no line. */
function mostUseful(findings: Finding[], room: number): Finding[] {
  const turns = repeatsOf(findings, topicOf);
  const onLine = repeatsOf(findings, ({ location, run }) => [location?.path, location?.line, run]);
  const ranked = findings.map((finding, index) => {
    const addsLittle = finding.location ? Boolean(onLine[index]) : finding.severity !== "error" && !finding.run;
    return { finding, rank: (turns[index] ?? 0) + (addsLittle ? findings.length : 0) };
  });
  const best = new Set(ranked.toSorted((a, b) => a.rank - b.rank).slice(0, room));
  return ranked.filter((each) => best.has(each)).map(({ finding }) => finding);
}

export function annotations(findings: Finding[]): string[] {
  const groups = Object.keys(COMMANDS).map((severity) => findings.filter((each) => each.severity === severity));
  const overflows = groups.some((group) => group.length > MOST_OF_A_SEVERITY);
  // One notice is kept for saying what is left out.
  const roomFor = ([first]: Finding[]) => MOST_OF_A_SEVERITY - (overflows && first?.severity === "note" ? 1 : 0);
  const shown = groups.flatMap((group) => mostUseful(group, roomFor(group)));
  const message = `${findings.length - shown.length} more are in the log. GitHub shows ${MOST_OF_A_SEVERITY} annotations of each severity.`;
  return [
    ...shown.map((finding) => annotation(finding, `${finding.rule} (${finding.compilers.join(", ")})`)),
    ...(overflows ? [annotation({ severity: "note", message }, "Fortyard")] : []),
  ];
}
