import type { Run } from "../../core/job.ts";
import { listFailedChecks } from "./checks.ts";
import type { Excerpts } from "./excerpts.ts";
import { paintVerdict, verdictWords } from "./summary.ts";
import { colours, counted, duration, inert } from "./text.ts";

const OUTPUT_LINES = 20;
const LONGEST_LINE = 400;
const FAILURE = /(?<!\bEXPECTED )\bFAIL(ED|URE)?\b|^not ok\b/;

export function runLine({
  name,
  verdict,
  wallMs,
  skipped,
}: Pick<Run, "name" | "verdict" | "wallMs" | "skipped">): string {
  const outcome = skipped ? colours.dim("skipped".padEnd(14)) : paintVerdict(verdict, verdictWords(verdict).padEnd(14));
  return `${outcome} ${inert(name)} ${colours.dim(duration(wallMs))}\n`;
}

export const heading = (name: string) => `\n${colours.bold(`── ${inert(name)}`)}\n`;

/** A test program goes on after a failed check, so the lines that tell of it, each with the next, may be far from the end. */
function abridged(lines: string[]): string[] {
  if (lines.length === 0) return [];
  const clues = lines.filter((line, at) => FAILURE.test(line) || FAILURE.test(lines[at - 1] ?? ""));
  const skipped = `… ${counted(lines.length, "earlier line")}`;
  return clues.length > 0 ? [`${skipped}, among them:`, ...clues.slice(0, OUTPUT_LINES), "…"] : [skipped];
}

/** The last lines of each stream, behind a bar so that they cannot pass for the report's own. */
export function quoteStreams({ stdout, stderr }: Pick<Run, "stdout" | "stderr">, most = OUTPUT_LINES): string {
  const quote = (text: string) => {
    const lines = inert(text).trimEnd().split("\n");
    return [...abridged(lines.slice(0, -most)), ...lines.slice(-most)]
      .map((line) => `  │ ${line.slice(0, LONGEST_LINE)}\n`)
      .join("");
  };
  return [stdout, stderr].map((text) => (text.trim() ? quote(text) : "")).join("");
}

export const hasFailed = ({ verdict }: Run) => verdict !== "ok" && verdict !== "cancelled";

export function explainFailure(run: Run, excerpts: Excerpts): string {
  if (!hasFailed(run)) return listFailedChecks(run, excerpts);
  return [
    listFailedChecks(run, excerpts),
    run.fault ? excerpts.fault(run.fault, verdictWords(run.verdict)) : "",
    run.mismatch ? `${colours.red("mismatch:")} ${inert(run.mismatch.message)}\n` : "",
  ].join("");
}
