/** How to have gfortran count lines, and how to read what gcov says of them. */

import { z } from "zod";
import type { FileCoverage } from "../../core/job.ts";
import { parseJson } from "../scripts/json.ts";

export const COVERAGE_FLAGS = [
  // Not --coverage, which would reach C as well: gcc may be of another version, whose counters this runtime cannot write.
  "-fprofile-arcs",
  "-ftest-coverage",
  // Otherwise the time is stamped into object and notes, and a cached program would not match notes made again.
  "-frandom-seed=fortyard",
];

export const NOTES_EXTENSION = ".gcno";

/** Only the gcov of the compiler's own version reads its files. Each report ends with a NUL, and a bad one is spoilt. */
const SCRIPT = `driver=$(readlink -f "$(command -v "$0")")
sibling=\${driver%/*}/$(echo "\${driver##*/}" | sed s/gfortran/gcov/)
[ "$sibling" != "$driver" ] || sibling=gcov-none
gcov=$(command -v "$sibling" || command -v "gcov-$("$0" -dumpversion | cut -d. -f1)" || echo gcov)
for notes; do
  "$gcov" --json-format --stdout "$notes" 2>/dev/null || echo failed
  printf '\\0'
done`;

export const gcovCommand = (compiler: string, notes: string[]) => ["sh", "-c", SCRIPT, compiler, ...notes];

const reportSchema = z.object({
  current_working_directory: z.string().default(""),
  files: z.array(
    z.object({
      file: z.string(),
      lines: z.array(z.object({ line_number: z.int(), count: z.number(), function_name: z.string().default("") })),
    }),
  ),
});

/** gfortran writes these for derived types, and lays them at the module's last line. No test could reach them all. */
const GENERATED_PROCEDURE = /(^|_MOD_)__(copy|final|deallocate)_/;

/** What one object holds. Its files are named as the compiler was given them, in `directory`. */
export interface ObjectReport {
  directory: string;
  files: Pick<FileCoverage, "file" | "hits">[];
}

function parseReport(text: string): ObjectReport | undefined {
  const report = parseJson(reportSchema, text);
  if (!report) return undefined;
  return {
    directory: report.current_working_directory,
    files: report.files.map(({ file, lines }) => ({
      file,
      hits: lines
        .filter(({ function_name }) => !GENERATED_PROCEDURE.test(function_name))
        // Threads that share a counter can leave a derived count below zero.
        .map(({ line_number, count }) => [line_number, Math.max(0, count)]),
    })),
  };
}

/** The reports in the output of `gcovCommand`, without those that are spoilt or cut short. */
export function parseGcovOutput(output: string): ObjectReport[] {
  return output.split("\0").flatMap((text) => parseReport(text) ?? []);
}
