import { code, fenced } from "../../bot/markdown.ts";
import { checksThatCount, tallyChecks } from "../../fortran/checks/tally.ts";
import { comparisonRows } from "../baseline/comparison.ts";
import { coverageTotal, leastCoveredRows } from "../report/coverage.ts";
import { hasFailed, quoteStreams } from "../report/runs.ts";
import { type Cell, resultRows } from "../report/table.ts";
import { counted } from "../report/text.ts";
import { describeFinding, type Finding, mergedFindings, type Outcome } from "./findings.ts";
import { checkoutCoverage } from "./lcov.ts";

/** GitHub drops a summary of more than 1 MiB, and a step may run the command several times. */
const MOST_BYTES = 256 * 1024;
const MOST_ROWS = 200;
const ROOM = { lines: 100, columns: 400 };

/** As code, a name is no link, mention or emoji. A table takes its bars even from there, whatever precedes them. */
function cell({ text, passed }: Cell): string {
  const mark = passed === undefined ? "" : passed ? "✅ " : "❌ ";
  return text ? mark + code(text.replaceAll("|", "¦")) : "";
}

/** Where not all rows fit, those with a failure do. */
function table([head = [], ...rows]: Cell[][]): string {
  const fails = (row: Cell[]) => Number(row.some(({ passed }) => passed === false));
  const shown = rows.length > MOST_ROWS ? rows.toSorted((a, b) => fails(b) - fails(a)).slice(0, MOST_ROWS) : rows;
  const lines = [head.map(cell), head.map(() => "---"), ...shown.map((row) => row.map(cell))];
  const rest = shown.length < rows.length ? `\n\nAnd ${counted(rows.length - shown.length, "more row")}.` : "";
  return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n") + rest;
}

function listing(findings: Finding[]): string {
  return fenced(
    findings.map((each) => `[${each.compilers.join(", ")}] ${describeFinding(each)}`).join("\n"),
    "text",
    ROOM,
  );
}

const folded = (title: string, body: string) => `<details><summary>${title}</summary>\n\n${body}\n\n</details>`;

function checkTallies({ results }: Outcome): string[] {
  return results.flatMap(({ compiler, runs }) => {
    const checks = runs.flatMap(checksThatCount);
    return checks.length > 0 ? `Checks with ${code(compiler.id)}: ${tallyChecks(checks)}.` : [];
  });
}

function coverageBlocks(outcome: Outcome): string[] {
  const coverage = checkoutCoverage(outcome);
  if (!coverage) return [];
  const rows = leastCoveredRows(coverage);
  return [`#### ${coverageTotal(coverage)}`, ...(rows.length > 0 ? [table(rows)] : [])];
}

export function stepSummary(outcome: Outcome): string {
  const { results, comparisons } = outcome;
  const findings = mergedFindings(outcome);
  const errors = findings.filter(({ severity }) => severity === "error");
  const warnings = findings.filter(({ severity }) => severity === "warning");
  const passed = results.every(({ verdict }) => verdict === "ok") && !comparisons.some(({ fails }) => fails);
  const outputs = results.flatMap(({ compiler, runs }) =>
    runs.filter(hasFailed).flatMap((run) => {
      const output = quoteStreams(run);
      return output ? `#### ${code(run.name)} with ${code(compiler.id)}\n\n${fenced(output, "text", ROOM)}` : [];
    }),
  );
  const blocks = [
    `### ${passed ? "✅ Fortyard: passed" : "❌ Fortyard: failed"}`,
    table(resultRows(results)),
    ...checkTallies(outcome),
    ...(errors.length > 0 ? [`#### ${counted(errors.length, "error")}\n\n${listing(errors)}`] : []),
    ...(warnings.length > 0 ? [folded(counted(warnings.length, "warning"), listing(warnings))] : []),
    ...(comparisons.length > 0 ? [`#### Against the baseline\n\n${table(comparisonRows(comparisons))}`] : []),
    ...coverageBlocks(outcome),
    ...outputs,
  ];
  let room = MOST_BYTES;
  const kept = blocks.filter((block) => {
    const bytes = Buffer.byteLength(block);
    if (bytes > room) return false;
    room -= bytes;
    return true;
  });
  return `\n${[...kept, ...(kept.length < blocks.length ? ["The log has more."] : [])].join("\n\n")}\n`;
}
