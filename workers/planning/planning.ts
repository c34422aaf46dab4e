import { normalFlags } from "../../core/flags.ts";
import { SETTINGS_FILE } from "../../core/paths.ts";
import type { AdmittedRequest } from "../../core/request.ts";
import { chooseBuild } from "../../fortran/kinds/choice.ts";
import { type BuildPlan, InvalidProject, type ScriptPlan } from "../../fortran/plan/plan.ts";
import { planBuild } from "../../fortran/plan/planner.ts";
import { type Template, templatesOf } from "../../fortran/plan/templates.ts";
import type { Project } from "../../fortran/project.ts";
import type { Settled } from "../../fortran/settings/settle.ts";
import { type JobEnvironment, stockOf } from "../job-context.ts";

export type Submission = Omit<Settled<AdmittedRequest>, "notes">;

function reviewed<Plan extends BuildPlan>(plan: Plan, project: Project, { runner }: JobEnvironment): Plan {
  const remarks = runner.toolchain.dialect.review?.(plan, project) ?? [];
  if (remarks.some(({ severity }) => severity === "error")) throw new InvalidProject(remarks);
  return { ...plan, notes: [...plan.notes, ...remarks] };
}

function planCommands({ project, request }: Submission, environment: JobEnvironment): BuildPlan & ScriptPlan {
  const title = `The commands of ${SETTINGS_FILE}`;
  const flags = normalFlags(request.flags);
  return reviewed({ kind: "script", title, root: ".", flags, ownFlags: true, notes: [] }, project, environment);
}

/** Those that Fortyard is to run through fypp itself. */
export function templatesFor(
  { project, request, recipe }: Submission,
  { runner: { tools } }: JobEnvironment,
): Template[] {
  if (!tools.includes("fypp") || !project.paths.some((path) => path.endsWith(".fypp"))) return [];
  const { kind, root } = chooseBuild(project, { request, recipe, tools });
  return kind.expandsTemplates ? templatesOf({ project, root }) : [];
}

/** Nothing, if the build can be planned from the files as they are. */
export function planPreparation(
  submission: Submission,
  environment: JobEnvironment,
): (BuildPlan & ScriptPlan) | undefined {
  const isNeeded = submission.recipe.setup.length > 0 || templatesFor(submission, environment).length > 0;
  return isNeeded ? planCommands(submission, environment) : undefined;
}

/** A large or explosive project can take a minute. The attendant of the job's thread holds that to the build's limits. */
export function planJob(submission: Submission, environment: JobEnvironment): BuildPlan {
  const { project, request, recipe } = submission;
  const { predefined, toolchain, tools } = environment.runner;
  const compiler = { predefined, tools, names: toolchain.dialect.names, stock: stockOf(environment) };
  // A sandbox that cannot run the further tests must say so before anything is built.
  if (recipe.tests.length > 0) planCommands(submission, environment);
  const planned = planBuild(project, request, compiler, recipe);
  if ("refused" in planned) throw new InvalidProject(planned.refused);
  return reviewed(planned.plan, project, environment);
}
