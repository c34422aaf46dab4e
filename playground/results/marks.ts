import { createContext } from "preact";
import type { Diagnostic, FileCoverage, Place } from "../../core/job.ts";
import { checkTitle, failedChecks } from "../../fortran/checks/tally.ts";
import { LineHits } from "../../fortran/coverage/line-hits.ts";
import type { Attempt } from "./attempt.ts";

export interface Mark extends Place, Pick<Diagnostic, "severity" | "message"> {
  /** The compiler that says so. */
  source?: string;
}

/** Gives the way to a place in the editor, if the project has its file. */
export const Places = createContext<(place: Place) => (() => void) | undefined>(() => undefined);

function marksIn({ diagnostics, runs }: Attempt): Mark[] {
  const notes = diagnostics.flatMap(({ related = [] }) => related);
  const faults = runs.flatMap(({ fault }) => fault ?? []);
  return [
    ...diagnostics,
    ...runs
      .flatMap(failedChecks)
      .map((check): Mark => ({ ...check, message: check.message ?? checkTitle(check), severity: "error" })),
    ...notes.map((note): Mark => ({ ...note, severity: "note" })),
    ...faults.map(({ file, line, message }): Mark => ({ file, line, message, severity: "error" })),
  ];
}

/** Diagnostics, failed checks and run-time faults by their files' ids. What several compilers or tests say alike is there once. */
export function marksOf(attempts: Attempt[], fileIds = new Map<string, string>()): Map<string, Mark[]> {
  const byFile = new Map<string, Mark[]>();
  const seen = new Set<string>();
  for (const attempt of attempts) {
    for (const { file = "", line, column, severity, message } of marksIn(attempt)) {
      const [id, key] = [fileIds.get(file), JSON.stringify([file, line, column, message])];
      if (!id || !line || seen.has(key)) continue;
      seen.add(key);
      byFile.set(id, [...(byFile.get(id) ?? []), { line, column, severity, message, source: attempt.compiler }]);
    }
  }
  return byFile;
}

export type Hits = FileCoverage["hits"];

/** How often the runs of all compilers reached each line, by the files' ids. */
export function hitsOf(attempts: Attempt[], fileIds = new Map<string, string>()): Map<string, Hits> {
  const byId = new LineHits();
  for (const { file, hits } of attempts.flatMap(({ job }) => job?.result?.coverage?.files ?? [])) {
    const id = fileIds.get(file);
    if (id) byId.add(id, hits);
  }
  return new Map(byId.coverage().files.map(({ file, hits }) => [file, hits]));
}
