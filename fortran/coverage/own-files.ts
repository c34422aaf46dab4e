import { posix } from "node:path";
import type { Locator } from "../diagnostics/locator.ts";
import { isVendored } from "../plan/roles.ts";
import type { Project } from "../project.ts";
import { kindOf } from "../source/kinds.ts";
import type { ObjectReport } from "./gcov.ts";

const HIDDEN_FOLDER = /(^|\/)\.[^/]+\//;

/** A generated source must not be taken for a submitted one of the same name, so only an included file is searched for. */
function pathOf(printed: string, { directory, files }: ObjectReport, locator: Locator): string | undefined {
  const direct = posix.resolve(directory, printed);
  if (locator.isProjectFile(direct)) return locator.pathOf(direct);
  if (posix.isAbsolute(printed)) return undefined;
  const beside = files
    .slice(0, 100)
    .map(({ file }) => posix.resolve(directory, posix.dirname(file), printed))
    .find((path) => locator.isProjectFile(path));
  if (beside) return locator.pathOf(beside);
  return kindOf(printed) ? undefined : locator.pathOf(printed);
}

/** An object's lines in the project's own files, named as they were submitted. Dependencies and generated files are left out. */
export function ownFiles(report: ObjectReport, project: Project, locator: Locator): ObjectReport["files"] {
  return report.files.flatMap(({ file, hits }) => {
    const path = pathOf(file, report, locator);
    if (!path || isVendored(path) || HIDDEN_FOLDER.test(path)) return [];
    // A line directive can name any line, and genhtml refuses one that the file lacks.
    const { lines } = locator.listing(path);
    const lastLine = lines.length - (lines.at(-1) === "" ? 1 : 0);
    return { file: project.nameOf(path), hits: hits.filter(([line]) => line >= 1 && line <= lastLine) };
  });
}
