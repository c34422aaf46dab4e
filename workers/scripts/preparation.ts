/** What must run before a build can be planned: the setup commands of fortyard.toml, and fypp for a plain tree. */
import { posix } from "node:path";
import type { Diagnostic } from "../../core/job.ts";
import { fileNameFault } from "../../core/paths.ts";
import { asArgument } from "../../fortran/layout.ts";
import { projectError } from "../../fortran/plan/plan.ts";
import type { Template } from "../../fortran/plan/templates.ts";
import { Project, type ProjectFile } from "../../fortran/project.ts";
import { isBuildFile } from "../../fortran/scripts/build-files.ts";
import { kindOf } from "../../fortran/source/kinds.ts";
import type { Built, JobContext } from "../job-context.ts";
import { templatesFor } from "../planning/planning.ts";
import { runCommands } from "./commands.ts";
import { BUILD_SYSTEMS_OWN, INCLUDED_SOURCE, type ScriptBuild } from "./script-build.ts";

const FYPP_FAULT = /^(?:(.{1,500}):(\d+): )?error: (.{1,1000})/gm;

const mattersToPlan = (path: string) =>
  (kindOf(path) || isBuildFile(path) || INCLUDED_SOURCE.test(path) || posix.basename(path) === "configure") &&
  !BUILD_SYSTEMS_OWN.test(path) &&
  !fileNameFault(path);

/** The project with the sources and build files that `work` has written, changed or removed. */
async function projectAfter(
  { stage, maxima }: JobContext,
  project: Project,
  work: () => Promise<void>,
): Promise<Project> {
  const list = async () => {
    await stage.send();
    return (await stage.workspace.list(".")).filter(({ path }) => mattersToPlan(path)).slice(0, 2 * maxima.files);
  };
  const before = new Map((await list()).map(({ path, stamp }) => [path, stamp]));
  await work();
  const after = await list();
  const left = new Set(after.map(({ path }) => path));
  const files: ProjectFile[] = project.all().filter(({ path }) => left.has(path) || !before.has(path));
  let room = maxima.projectMiB * 2 ** 20;
  for (const { path, executable } of after.filter(({ path, stamp }) => before.get(path) !== stamp)) {
    const bytes = await stage.workspace.read(path, room);
    room -= bytes?.length ?? 0;
    if (bytes) files.push({ name: project.has(path) ? project.nameOf(path) : path, path, bytes, executable });
  }
  return new Project(files);
}

/** fypp lists a fault's causes, the innermost last. */
function faultIn(log: string, { locator }: JobContext, { path }: Template): Diagnostic {
  const faults = [...log.matchAll(FYPP_FAULT)];
  const [, file = path, line] = faults.findLast(([, named]) => named) ?? [];
  const message = faults.map(([, , , text]) => text).join(": ") || log.slice(-1000);
  return { ...projectError(`fypp: ${message}`, locator.place({ file, line: Number(line) })), origin: "compiler" };
}

/** Line markers make the compiler's messages name the template. A broken one that nothing needs does no harm. */
async function expand(build: ScriptBuild, project: Project, templates: Template[]): Promise<void> {
  const { job, report } = build;
  const all = project.paths.filter((path) => path.endsWith(".fypp"));
  const words = new Set(all.flatMap((path) => project.peek(path).match(/\w+/g) ?? []));
  // fypp evaluates a value as Python, so it is spared those that are meant for the compiler.
  const isForFypp = (flag: string) => words.has(flag.match(/^-D(\w+)/)?.[1] ?? "") || flag.startsWith("-I");
  const folders = [...new Set(all.map((path) => `-I${posix.dirname(path)}`))].slice(0, 100);
  const options = [
    "--line-numbering",
    "--line-numbering-mode=nocontlines",
    ...build.plan.flags.filter(isForFypp),
    ...folders,
  ];
  await Promise.all(
    templates.map(async (template) => {
      const argv = ["fypp", ...options, ...[template.path, template.product].map(asArgument)];
      const { succeeded, log } = await build.ask({ argv, directory: "." });
      if (succeeded) return;
      report.add(0, log, [{ ...faultIn(log, job, template), severity: template.isNeeded ? "error" : "warning" }]);
      if (template.isNeeded) report.fail({ verdict: "compile_error" });
    }),
  );
}

export async function prepare(build: ScriptBuild): Promise<Built & { project: Project }> {
  const { job } = build;
  let { project } = job;
  const built = await build.carryOut(async () => {
    const { setup } = job.recipe;
    if (setup.length > 0) project = await projectAfter(job, project, () => runCommands(build, setup));
    const templates = templatesFor({ ...job, project }, job);
    if (templates.length > 0) project = await projectAfter(job, project, () => expand(build, project, templates));
    return [];
  });
  return { ...built, project };
}
