import { posix } from "node:path";
import type { Program, SourcePlan } from "../../fortran/plan/plan.ts";
import type { Project } from "../../fortran/project.ts";
import { type Built, type JobContext, wantsOneProgram } from "../job-context.ts";
import { startingIn } from "../places.ts";
import type { WorkspaceFile } from "../sandbox.ts";
import { Compilations } from "./compile.ts";
import { executableOf, linkProgram } from "./link.ts";
import { BuildReport } from "./report.ts";
import { BuildTools } from "./tools.ts";

export function projectFiles(project: Project): WorkspaceFile[] {
  return project.paths.map((path) => ({ path, bytes: project.contents(path), executable: project.isExecutable(path) }));
}

/** Compilers look for module files beside the source first, so leftovers of a local build would hide the new ones. */
function filesForPlan({ project, runner, stage }: JobContext, plan: SourcePlan): WorkspaceFile[] {
  // Only sources can differ from what is there, by their line ends.
  if (stage.holdsProject) return projectFiles(project).filter(({ path }) => project.sources.has(path));
  const units = plan.steps.flatMap(({ source }) => source.provides);
  const rebuilt = new Set(units.flatMap(({ name }) => runner.toolchain.dialect.moduleFiles(name)));
  return projectFiles(project).filter(({ path }) => !rebuilt.has(posix.basename(path)));
}

/** Carries out a plan of Fortyard's own. Tests that built are run even if others did not. */
export async function buildSources(job: JobContext, plan: SourcePlan): Promise<Built> {
  const { request } = job;
  const report = new BuildReport(job);
  const tools = new BuildTools(job, report);
  report.add(-1, "", plan.notes);
  job.stage.add(filesForPlan(job, plan));
  for (const folder of plan.folders ?? []) job.stage.addFolder(folder);
  const compiled = await new Compilations(job, tools, report, plan.steps).all();

  const complete = plan.programs.filter(({ sources }) => sources.every((source) => compiled.has(source)));
  const linkable = request.action === "check" || (report.failed && request.action !== "test") ? [] : complete;
  let done = 0;
  const linked = await Promise.all(
    linkable.map(async (program, index) => {
      const succeeded = await linkProgram(job, tools, report, { program, compiled, rank: plan.steps.length + index });
      job.emit({ type: "progress", phase: "link", name: program.name, done: ++done, total: linkable.length });
      return succeeded ? [program] : [];
    }),
  );
  const isWanted = ({ role }: Program) =>
    wantsOneProgram(request) || (request.action === "test" && (role === "test" || request.target !== undefined));
  const runnables = (report.stopped ? [] : linked.flat())
    .filter(isWanted)
    .map((program) => ({ name: program.name, executable: { path: executableOf(program), sources: program.sources } }))
    .map((runnable) => startingIn(job.root, runnable));
  return { ...report.result(), runnables };
}
