import { projectPath } from "../../core/paths.ts";
import type { JobRequest } from "../../core/request.ts";
import { PREFIX_FOLDER } from "../layout.ts";
import type { Project } from "../project.ts";
import { stemOf } from "../source/kinds.ts";
import { isSelected } from "../testing/filter.ts";
import { InvalidProject, listOf, type Program, projectError } from "./plan.ts";

export type Candidate = Pick<Program, "name" | "role" | "main">;
export type Choice = Pick<JobRequest, "action" | "target" | "root" | "tests"> & {
  /** Further tests may want to run them. */
  installsApplications?: boolean;
};

function describe(project: Project, programs: Candidate[]): string {
  return listOf(programs.map(({ name, main }) => (main ? `${name} (${project.nameOf(main.path)})` : name)));
}

function named<Chosen extends Candidate>(programs: Chosen[], target: string): Chosen[] {
  const same = (name: string | undefined) => name?.toLowerCase() === target.toLowerCase();
  const ways: ((program: Chosen) => boolean)[] = [
    ({ main }) => main?.path === projectPath(target),
    ({ name }) => name === target,
    ({ name, main }) => same(name) || same(main?.program?.name),
    ({ main }) => same(main && stemOf(main.path)) || same(main?.path.split("/").at(-1)),
  ];
  return ways.map((matches) => programs.filter(matches)).find((found) => found.length > 0) ?? [];
}

/** Runs are known by name, so programs that share one go by their paths instead. */
export function withDistinctNames<Named extends Candidate>(programs: Named[]): Named[] {
  const uses = new Map<string, number>();
  for (const { name } of programs) uses.set(name, (uses.get(name) ?? 0) + 1);
  return programs.map((program) =>
    uses.get(program.name) === 1 ? program : { ...program, name: program.main?.path ?? program.name },
  );
}

/** The programs that the request is about. It is left to the caller what to do about none. */
export function choosePrograms<Chosen extends Candidate>(
  project: Project,
  programs: Chosen[],
  choice: Choice,
): Chosen[] {
  const { action, target } = choice;
  const refuse = (message: string) => new InvalidProject([projectError(message)]);
  const matching = target === undefined ? programs : named(programs, target);
  if (target !== undefined && matching.length === 0) {
    const known = programs.length > 0 ? `The programs are ${describe(project, programs)}.` : "There is no program.";
    throw refuse(`The target ${JSON.stringify(target)} names no program. ${known}`);
  }
  if (action === "test" && target === undefined)
    return matching.filter((program) => program.role === "test" && isSelected(choice.tests, program));
  if (action !== "run") return matching;
  const apps = matching.filter(({ role }) => role === "app");
  const runnable = apps.length > 0 ? apps : matching;
  if (runnable.length <= 1) return runnable;
  throw refuse(`There are several programs: ${describe(project, runnable)}. Choose one with "target".`);
}

export const canNameFile = (name: string) => /^\w[\w.+-]{0,99}$/.test(name);

/** The applications, each on the PATH of the commands that test it. */
export const installedApplications = <Chosen extends Candidate>(programs: Chosen[]) =>
  programs
    .filter(({ role, name }) => role === "app" && canNameFile(name))
    .map((program) => ({ ...program, executable: `${PREFIX_FOLDER}/bin/${program.name}` }));
