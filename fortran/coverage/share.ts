import type { Coverage, FileCoverage } from "../../core/job.ts";

/** Rounded down, so that 100% means every line. */
export function percentCovered({ lines, covered }: Pick<Coverage, "lines" | "covered">): string {
  return `${(Math.floor((1000 * covered) / Math.max(1, lines)) / 10).toFixed(1)}%`;
}

/** The smallest share first, and among equals the file with more lines. */
export function byLeastCovered(files: FileCoverage[]): FileCoverage[] {
  return files.toSorted((a, b) => a.covered / a.lines - b.covered / b.lines || b.lines - a.lines);
}
