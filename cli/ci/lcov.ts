import type { Coverage } from "../../core/job.ts";
import { LineHits } from "../../fortran/coverage/line-hits.ts";
import type { Outcome } from "./findings.ts";

/** What all the compilers measured together, with files named from the top of the checkout. */
export function checkoutCoverage({ results, locate }: Outcome): Coverage | undefined {
  const measured = results.flatMap(({ coverage }) => coverage?.files ?? []);
  const located = measured.flatMap(({ file, hits }) => {
    const path = locate({ file })?.path;
    return path ? { file: path, hits } : [];
  });
  const lineHits = new LineHits();
  // The files of an archive lie in no checkout, and keep the names that they have in it.
  for (const { file, hits } of located.length > 0 ? located : measured) lineHits.add(file, hits);
  return lineHits.size > 0 ? lineHits.coverage() : undefined;
}

/** lcov's tracefile. It has no way to write a line break in a name. */
export function lcov(coverage: Coverage | undefined): string {
  const records = (coverage?.files ?? []).map(({ file, lines, covered, hits }) => [
    "TN:",
    `SF:${file.replace(/[\r\n]/g, "\uFFFD")}`,
    hits.map(([line, count]) => `DA:${line},${count}`).join("\n"),
    `LF:${lines}`,
    `LH:${covered}`,
    "end_of_record\n",
  ]);
  return records.map((record) => record.join("\n")).join("");
}
