/** Gives a plan the libraries that its sources use and do not define. */
import type { Diagnostic } from "../../core/job.ts";
import { InvalidProject, listOf, projectError, projectNote, type SourcePlan } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import type { Source } from "../scan/scan.ts";
import { cureForLibrary, type Stock } from "./absence.ts";
import { LIBRARIES, libraryCalled } from "./catalogue.ts";
import type { InstalledLibrary, Library } from "./library.ts";

const COARRAY_WORDS = ["this_image", "num_images", "co_sum", "co_min", "co_max", "co_broadcast", "co_reduce"];

/** The names that some sources want from outside. */
function wantsOf(project: Project, sources: Source[]) {
  const all = <Item>(read: (source: Source) => Iterable<Item>) =>
    new Set(sources.flatMap((source) => [...read(source)]));
  const [modules, externals] = [
    all(({ provides }) => provides.map(({ name }) => name)),
    all(({ externals }) => externals.map(({ name }) => name)),
  ];
  const [contained, declared] = [all((source) => source.contained), all((source) => source.declared)];
  const isOwnModule = (name: string) => modules.has(name) || project.endingIn(`${name}.mod`).length > 0;
  const isOwnProcedure = (name: string) => externals.has(name) || (contained.has(name) && !declared.has(name));
  return {
    modules: [...all(({ uses }) => uses.map(({ name }) => name))].filter((name) => !isOwnModule(name)),
    includes: [...all(({ includes }) => includes.all.flatMap(({ path, written }) => (path ? [] : written)))],
    calls: [...all(({ mentions }) => mentions)].filter((name) => !isOwnProcedure(name)),
  };
}

/** The installed libraries that the plan's sources use. fpm links no library for a mere call, so neither does this. */
export function librariesUsed(
  project: Project,
  { kind, steps, programs }: SourcePlan,
  installed: InstalledLibrary[],
): string[] {
  const wants = wantsOf(
    project,
    steps.map(({ source }) => source),
  );
  const isUsed = ({ name, symbols, link }: InstalledLibrary) => {
    // Debian keeps some where a bare -l does not look.
    const isLinked = programs.some(({ linkFlags }) => linkFlags.some((flag) => flag.startsWith(`-l${name}`)));
    if (isLinked && link.some((flag) => flag.startsWith("-L"))) return true;
    const { modules, includes, calls, symbolsOf, pkgConfig } = libraryCalled(name) as Library;
    const isCalled = (called: string) => calls?.test(called) && (!symbolsOf || symbols?.includes(` ${called} `));
    const isNamed =
      wants.modules.some((each) => modules?.test(each)) || wants.includes.some((each) => includes?.test(each));
    return kind === "fpm" ? isNamed && pkgConfig : isNamed || wants.calls.some(isCalled);
  };
  return installed.filter(isUsed).map(({ name }) => name);
}

/** `ranks` means MPI's in a program that uses MPI, and images in any other. One may use both. */
export function wantsImages({ steps }: SourcePlan, used: string[]): boolean {
  const usesMpi = used.includes("mpi") || steps.some(({ source }) => source.mentions.has("mpi_init"));
  return !usesMpi || steps.some(({ source }) => COARRAY_WORDS.some((word) => source.mentions.has(word)));
}

export function requireLibrary(name: string, stock: Stock): void {
  const library = libraryCalled(name);
  if (!library || stock.libraries.some((each) => each.name === name)) return;
  const error = projectError(`The job needs ${library.title}, which this compiler's sandbox lacks.`);
  throw new InvalidProject([{ ...error, hint: cureForLibrary(library, stock) }]);
}

function noteOn(linked: InstalledLibrary[]): Diagnostic[] {
  const names = linked.map(({ name, version }) => [libraryCalled(name)?.title, version].filter(Boolean).join(" "));
  return names.length > 0 ? [projectNote(`Linked with ${listOf(names)}.`)] : [];
}

/** The plan with these libraries' flags. One that the request links by itself is not worth a note. */
export function withLibraries(
  plan: SourcePlan,
  names: string[],
  installed: InstalledLibrary[],
  flags: string[],
): SourcePlan {
  const linked = LIBRARIES.flatMap(
    ({ name }) => (names.includes(name) && installed.find((each) => each.name === name)) || [],
  );
  if (linked.length === 0) return plan;
  const [compile, link] = [linked.flatMap((each) => each.compile), linked.flatMap((each) => each.link)];
  const systemFolders = linked.flatMap(({ folders }) => folders);
  for (const { source } of plan.steps)
    source.options = { ...source.options, flags: [...compile, ...source.options.flags], systemFolders };
  return {
    ...plan,
    programs: plan.programs.map((program) => ({ ...program, linkFlags: [...program.linkFlags, ...link] })),
    notes: [...plan.notes, ...noteOn(linked.filter(({ name }) => !flags.includes(`-l${name}`)))],
  };
}
