import type { Diagnostic } from "../../core/job.ts";
import { fromRoot, isBelow } from "../kinds/kind.ts";
import type { Project } from "../project.ts";
import { type ScanContext, type Source, scanSource } from "../scan/scan.ts";
import { FORTRAN_EXTENSIONS, kindOf, stemOf } from "../source/kinds.ts";
import { withoutIncluded } from "./included.ts";
import { orderSteps } from "./order.ts";
import { InvalidProject, listOf, type Program, projectError, projectNote, type SourcePlan } from "./plan.ts";
import { isVendored, roleOf } from "./roles.ts";
import { SourceIndex } from "./source-index.ts";
import { type Candidate, type Choice, choosePrograms, installedApplications, withDistinctNames } from "./targets.ts";

/** Hidden files and folders, and the companions that macOS adds to archives. */
const HIDDEN = /(^|\/)(\.|__MACOSX\/)/;

function scanTree(context: ScanContext, root: string, flags: string[]): Source[] {
  const sourcePaths = context.project.paths.filter((path) => kindOf(path) && isBelow(root, path));
  const visible = sourcePaths.filter((path) => !HIDDEN.test(fromRoot(root, path)));
  const scanned = (visible.length > 0 ? visible : sourcePaths).flatMap((path) => {
    const kind = kindOf(path);
    return kind ? scanSource(context, path, kind, { flags }) : [];
  });
  return withoutIncluded(scanned);
}

/** A fragment that nothing includes looks like a main program with no PROGRAM statement, so those rank last. */
function findPrograms(sources: Source[], { target, root = "." }: Choice): Candidate[] {
  const roleIn = ({ path, program }: Source) => roleOf({ path: fromRoot(root, path), program });
  const mains = sources.filter((source) => source.program);
  const certain = mains.filter(
    (source) => source.program?.name || source.language !== "fortran" || roleIn(source) === "test",
  );
  const chosen = certain.length > 0 && target === undefined ? certain : mains;
  return withDistinctNames(
    chosen.map((main) => ({ name: main.program?.name || stemOf(main.path), role: roleIn(main), main })),
  );
}

function notesOn(project: Project, built: Source[], all: Source[]): Diagnostic[] {
  const notes = built
    .filter((source) => source.preprocessedUnasked)
    .map(({ path }) => projectNote("Preprocessed, because it holds # directives.", { file: project.nameOf(path) }));
  const used = new Set(built);
  const unused = all.filter((source) => !used.has(source) && !source.program?.name);
  if (unused.length === 0) return notes;
  const files = listOf(unused.map(({ path }) => project.nameOf(path)));
  return [...notes, projectNote(`Not compiled, because nothing that was asked for needs it: ${files}.`)];
}

/** Plans a tree of sources that has no build system. */
export function planPlainTree(context: ScanContext, choice: Choice, flags: string[]): SourcePlan {
  const { project } = context;
  const { root = "." } = choice;
  const sources = scanTree(context, root, flags);
  if (sources.length === 0) {
    const message = `No file is Fortran source: a source's name ends in one of ${FORTRAN_EXTENSIONS.join(" ")}.`;
    throw new InvalidProject([projectError(message)]);
  }
  const unvendored = sources.filter(({ path }) => !isVendored(fromRoot(root, path)));
  const own = unvendored.length > 0 ? unvendored : sources;
  const index = new SourceIndex(sources);
  const blockData = sources.filter((source) => source.blockData && !source.program);
  const candidates = findPrograms(choice.target === undefined ? own : sources, choice);
  const programs: Program[] = [
    ...choosePrograms(project, candidates, choice),
    ...(choice.installsApplications ? installedApplications(candidates) : []),
  ].map((program) => ({
    ...program,
    sources: index.closure([...(program.main ? [program.main] : []), ...blockData], { byName: true }),
    linkFlags: flags,
  }));
  if (choice.action === "run" && programs.length === 0)
    programs.push({ name: "main", role: "app", sources, linkFlags: flags });

  const everything =
    choice.target === undefined && (choice.action === "check" || choice.action === "build" || programs.length === 0);
  const linked = programs.flatMap((program) => program.sources);
  const built = [...new Set([...(everything ? index.closure(own, { byName: false }) : []), ...linked])];
  return { kind: "plain", steps: orderSteps(project, index, built), programs, notes: notesOn(project, built, own) };
}
