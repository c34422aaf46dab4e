import type { Coverage, FileCoverage } from "../../core/job.ts";
import { byLeastCovered, percentCovered } from "../../fortran/coverage/share.ts";
import { type Cell, layOut } from "./table.ts";
import { counted } from "./text.ts";

const FILES_SHOWN = 10;
const RANGES_SHOWN = 5;

/** GitLab finds the percentage in the log by this wording; see infra/gitlab/fortyard.yml. */
export function coverageTotal(coverage: Coverage): string {
  const { lines, covered, files } = coverage;
  return `Coverage: ${percentCovered(coverage)} of lines (${covered} of ${lines}, in ${counted(files.length, "file")})`;
}

/** A range goes on across lines that hold no code. */
function missedRanges({ hits }: FileCoverage): string {
  const ranges: { from: number; to: number }[] = [];
  for (const [index, [line, count]] of hits.entries()) {
    if (count > 0) continue;
    const open = hits[index - 1]?.[1] === 0 ? ranges.at(-1) : undefined;
    if (open) open.to = line;
    else ranges.push({ from: line, to: line });
  }
  const shown = ranges.slice(0, RANGES_SHOWN).map(({ from, to }) => (from === to ? from : `${from}-${to}`));
  return [...shown, ...(ranges.length > RANGES_SHOWN ? ["…"] : [])].join(", ");
}

/** No rows if every line was reached. */
export function leastCoveredRows({ files }: Coverage): Cell[][] {
  const rows = byLeastCovered(files.filter(({ lines, covered }) => covered < lines))
    .slice(0, FILES_SHOWN)
    .map((each) => [each.file, percentCovered(each), `${each.covered} of ${each.lines}`, missedRanges(each)]);
  const head = ["Least covered", "Share", "Lines", "Not reached"];
  return rows.length > 0 ? [head, ...rows].map((row) => row.map((text) => ({ text }))) : [];
}

export function describeCoverage(coverage: Coverage): string {
  return `\n${coverageTotal(coverage)}\n${layOut(leastCoveredRows(coverage), false).replace(/^(?=.)/gm, "  ")}`;
}
