import { posix } from "node:path";
import type { Files } from "../../core/sources/tree.ts";
import { intendedBuild } from "../kinds/intent.ts";
import { InvalidProject } from "../plan/plan.ts";
import { filesUnder, Project } from "../project.ts";
import type { Asked } from "../settings/settle.ts";
import { type FpmChoice, type MissingDependency, resolvePackages } from "./dependencies.ts";
import { MANIFEST } from "./manifest.ts";

/** Gives a dependency's files, or nothing if it has no way to. */
export type Obtain = (dependency: MissingDependency) => Promise<Files | undefined>;

function missingFrom(project: Project, choice: FpmChoice, compilerNames: string[]): MissingDependency[] {
  try {
    return resolvePackages(project, choice, compilerNames).missing;
  } catch (error) {
    if (error instanceof InvalidProject) return []; // planning reports it
    throw error;
  }
}

/**
 * If fpm is to build the project, adds its missing dependencies, and theirs in turn. One that the action can do without
 * may fail.
 */
export async function gatherDependencies(
  start: Project,
  asked: FpmChoice & Asked,
  compilerNames: string[],
  obtain: Obtain,
): Promise<Project> {
  const choice = intendedBuild(start, asked, asked.compiler ?? compilerNames[0]);
  if (choice?.kind !== "fpm" || !start.has(posix.join(choice.root, MANIFEST))) return start;
  const tried = new Set<string>();
  for (let project = start; ; ) {
    const next = missingFrom(project, choice, compilerNames).find(({ name }) => !tried.has(name));
    if (!next) return project;
    tried.add(next.name);
    const files = await obtain(next).catch((error) => (next.optional ? undefined : Promise.reject(error)));
    const added = files ? filesUnder(`${next.folder}/`, files) : [];
    project = new Project([...added, ...project.all()]);
  }
}
