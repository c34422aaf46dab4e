import { posix } from "node:path";
import { isBelow } from "../kinds/kind.ts";
import { withoutIncluded } from "../plan/included.ts";
import { orderSteps, refuseDuplicates } from "../plan/order.ts";
import { InvalidProject, type Program, placeOf, projectError, type SourcePlan } from "../plan/plan.ts";
import { SourceIndex } from "../plan/source-index.ts";
import { type Choice, choosePrograms, installedApplications, withDistinctNames } from "../plan/targets.ts";
import type { Project } from "../project.ts";
import type { ScanContext, Source } from "../scan/scan.ts";
import { type FpmChoice, type MissingDependency, type Resolution, resolvePackages } from "./dependencies.ts";
import { discoverPrograms, type FpmProgram } from "./discovery.ts";
import { executablePath } from "./executable-path.ts";
import { responseFileNotes } from "./response-file.ts";
import { PackageSources } from "./sources.ts";

function describeMissing({ name, folder, declaredBy, git, path }: MissingDependency) {
  const origin = git ? `from ${git.url}` : path ? `at ${path}` : "from the fpm registry, which is not supported,";
  const help = git || path ? " The fortyard command sends it for you." : "";
  const message = `the package ${origin} is not among the files. Put it, with its fpm.toml, in ${folder}.${help}`;
  return declaredBy.file.diagnostic("error", ["dependencies", name], message);
}

/** A module of an application or test is seen only from its own folder and those above it, and never from a library. */
function checkVisibility(project: Project, index: SourceIndex, library: Set<Source>, built: Source[]): void {
  for (const user of built) {
    for (const use of user.uses) {
      const [provider] = index.providers(user, use.name);
      if (!provider || library.has(provider)) continue;
      if (!library.has(user) && isBelow(posix.dirname(user.path), provider.path)) continue;
      const [where, who] = [project.nameOf(provider.path), project.nameOf(user.path)];
      const message = `${who} cannot use module '${use.name}' from ${where}: fpm shares only the library's modules, and those in a program's own folder or below.`;
      throw new InvalidProject([projectError(message, placeOf(project, use))]);
    }
  }
}

/** fpm keeps C, code outside a module and modules with a `bind(c)` procedure: no `use` says whether they are needed. */
const isAlwaysKept = (source: Source) =>
  source.provides.length === 0 || source.blockData || source.externals.length > 0;

function linkFlagsOf(
  { root, packages, metapackages }: Resolution,
  program: FpmProgram,
  requestFlags: string[],
): string[] {
  return [
    ...root.fromHere([...root.words("flags"), ...packages.flatMap((owner) => owner.words("link-time-flags"))]),
    ...requestFlags,
    ...root.libraryFlags(program.link),
    ...packages.flatMap((owner) => owner.libraryFlags(owner.all((layer) => layer.build?.link))),
    ...(metapackages.has("blas") ? ["-llapack", "-lblas"] : []),
  ];
}

/** Plans what `fpm build`, `fpm run` or `fpm test` would build. */
export function planFpm(
  context: ScanContext,
  choice: Choice & FpmChoice,
  flags: string[],
  compilerNames: string[],
): SourcePlan {
  const { project } = context;
  const resolution = resolvePackages(project, choice, compilerNames);
  const { root, packages } = resolution;
  const missing = resolution.missing.filter(({ optional }) => !optional);
  if (missing.length > 0) throw new InvalidProject(missing.map(describeMissing));

  const sources = new PackageSources(context, resolution, flags);
  const libraryOf = new Map(
    packages.map((owner) => {
      const folder = owner.path(owner.last((layer) => layer.library?.["source-dir"]) ?? "src");
      return [
        owner,
        withoutIncluded(sources.inFolder(owner, folder, { recursive: true })).filter(({ program }) => !program),
      ];
    }),
  );
  const library = new Set([...libraryOf.values()].flat());
  const discovery = discoverPrograms(project, root, sources);
  const mains = new Set(discovery.programs.map(({ main }) => main));
  const local = withoutIncluded(discovery.sources).filter(
    (source) => !library.has(source) && !source.program && !mains.has(source),
  );
  const hasHeaders = sources.includeFolders.length > 0;
  if (library.size + mains.size === 0 && packages.length === 1 && !hasHeaders) {
    throw root.file.refuse(["name"], "the package has no library sources and no programs.");
  }
  refuseDuplicates(project, [...library, ...local, ...mains]);

  const alwaysKept = [...library].filter(isAlwaysKept);
  const toProgram = (program: FpmProgram): Program => {
    const beside = local.filter(({ path }) => isBelow(posix.dirname(program.main.path), path));
    const roots = [program.main, ...beside.filter(isAlwaysKept), ...alwaysKept];
    const linked = new SourceIndex([...library, ...beside]).closure(roots, { byName: false });
    return {
      ...program,
      sources: linked,
      // Nothing refers to BLOCK DATA, so not every linker would take it from an archive.
      archived: linked.filter((source) => library.has(source) && !source.blockData),
      executable: executablePath(project, root.folder, program, compilerNames),
      linkFlags: linkFlagsOf(resolution, program, flags),
    };
  };
  const candidates = withDistinctNames(discovery.programs);
  const chosen = choosePrograms(project, candidates, choice);
  const narrow = choice.target !== undefined || choice.action === "run";
  if (choice.action === "run" && chosen.length === 0)
    throw root.file.refuse(["name"], 'the package has no program to run; try the action "build".');
  // As with fpm, testing builds the applications too, and building leaves the tests out.
  const isBuilt = (program: FpmProgram) =>
    program.role !== "test" || (choice.action === "test" && chosen.includes(program));
  const programs = (narrow ? chosen : candidates.filter(isBuilt)).map(toProgram);
  if (choice.installsApplications) programs.push(...installedApplications(programs));

  const whole = packages.filter((owner) => !owner.isPruned || (owner === root && programs.length === 0));
  const kept = narrow ? [] : [...alwaysKept, ...whole.flatMap((owner) => libraryOf.get(owner) ?? [])];
  const built = [
    ...new Set([
      ...new SourceIndex([...library]).closure(kept, { byName: false }),
      ...programs.flatMap((program) => program.sources),
    ]),
  ];
  const index = new SourceIndex([...library, ...local, ...mains]);
  checkVisibility(project, index, library, built);
  return {
    kind: "fpm",
    steps: orderSteps(project, index, built),
    programs,
    // A test may call fpm itself, which refuses a package that has neither a library's folder nor a main.f90.
    folders: library.size === 0 && !project.has(root.path("src")) ? [root.path("src")] : [],
    // These two are plain flags, which any compiler may be given.
    libraries: [...resolution.metapackages].filter((name) => name !== "openmp" && name !== "blas"),
    notes: [...packages.flatMap((owner) => owner.notices()), ...responseFileNotes(project, root.folder, flags)],
  };
}
