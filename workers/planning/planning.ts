import type { AdmittedRequest } from "../../core/request.ts";
import { type BuildPlan, InvalidProject } from "../../fortran/plan/plan.ts";
import { planBuild } from "../../fortran/plan/planner.ts";
import type { Project } from "../../fortran/project.ts";
import { type JobEnvironment, stockOf } from "../job-context.ts";

/** A large or explosive project can take a minute. The attendant of the job's thread holds that to the build's limits. */
export function planJob(project: Project, request: AdmittedRequest, environment: JobEnvironment): BuildPlan {
  const { predefined, toolchain } = environment.runner;
  const planned = planBuild(project, request, {
    predefined,
    names: toolchain.dialect.names,
    stock: stockOf(environment),
  });
  if ("refused" in planned) throw new InvalidProject(planned.refused);

  const remarks = toolchain.dialect.review?.(planned.plan, project) ?? [];
  if (remarks.some(({ severity }) => severity === "error")) throw new InvalidProject(remarks);
  return "notes" in planned.plan ? { ...planned.plan, notes: [...planned.plan.notes, ...remarks] } : planned.plan;
}
