/** The shell commands of fortyard.toml. All start at the top of the project's files. */
import { quote } from "../../core/request.ts";
import type { ShellCommand } from "../../fortran/settings/recipe.ts";
import { type JobContext, type Runnable, wantsOneProgram } from "../job-context.ts";
import type { ScriptBuild } from "./script-build.ts";
import { wrapCompiler } from "./wrappers.ts";

/** Without pipefail, `tests | tee log` would always pass. */
const SHELL_OPTIONS = ["-e", "-o", "pipefail", "-c"];

export async function runCommands(build: ScriptBuild, commands: ShellCommand[]): Promise<void> {
  for (const { run, place } of commands) {
    const command = { argv: ["bash", ...SHELL_OPTIONS, run], directory: "." };
    const ran = await build.start(quote(run), command);
    const message = ran.lastResort.message.replace("bash", () => `The command ${quote(run)}`);
    build.record({ ...ran, lastResort: { ...ran.lastResort, ...place, message } });
  }
}

export async function buildWithCommands(build: ScriptBuild): Promise<Runnable[]> {
  const { job } = build;
  // The tests may compile things too.
  Object.assign(job.stage.environment, await wrapCompiler(build, []));
  const made = await build.programsMadeBy(() => runCommands(build, job.recipe.build));
  await build.countObjects();
  return wantsOneProgram(job.request) ? [build.chooseProgram(made)] : [];
}

export const furtherTests = ({ recipe }: JobContext): Runnable[] =>
  recipe.tests.map(({ name, run, labels }) => ({
    name,
    labels,
    executable: { path: "bash", sources: [] },
    args: [...SHELL_OPTIONS, run],
    isSerial: true,
  }));
