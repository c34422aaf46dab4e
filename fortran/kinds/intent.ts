import { DEFAULT_COMPILER } from "../../core/fleet.ts";
import type { ProjectKind } from "../../core/job.ts";
import { InvalidProject } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import { type Asked, settle } from "../settings/settle.ts";
import { chooseBuild } from "./choice.ts";

/** The request as the service is likely to carry it out, for whoever must fetch what its build needs. */
export function intendedBuild<Request extends Asked>(
  sent: Project,
  asked: Request,
  compiler = DEFAULT_COMPILER,
): (Omit<Request, "kind" | "root"> & { kind: ProjectKind; root: string }) | undefined {
  try {
    const { project, request, recipe } = settle(sent, asked, compiler);
    const { kind, root } = chooseBuild(project, { request, recipe });
    return { ...request, kind: kind.name, root };
  } catch (error) {
    if (error instanceof InvalidProject) return undefined; // the job reports it
    throw error;
  }
}
