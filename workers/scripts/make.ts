import { posix } from "node:path";
import type { Diagnostic } from "../../core/job.ts";
import { PROJECT_FOLDER } from "../../fortran/layout.ts";
import type { ScriptPlan } from "../../fortran/plan/plan.ts";
import { type Goal, readGoals, runsBesideMake, workOf } from "../../fortran/scripts/goals.ts";
import { makefilesOf } from "../../fortran/scripts/makefile.ts";
import { type Built, type JobContext, type Runnable, wantsOneProgram } from "../job-context.ts";
import { DATABASE_QUERY, type Make, prepareMake } from "./make-compiler.ts";
import { chooseExecutable, diagnosticsIn, ScriptBuild, verdictOf } from "./script-build.ts";

const makeGoals = (build: ScriptBuild, { argv, environment }: Make, goals: string[]) =>
  build.step("make", { argv: [...argv, "--output-sync=target", "--", ...goals], environment });

/** Beside a file or folder of the same name, a goal that is not marked phony is "up to date" and tests nothing. */
function goalArguments({ project }: JobContext, goal: string): string[] {
  const shadowed = project.paths.some((path) => path === goal || path.startsWith(`${goal}/`));
  return [...(shadowed ? [`--eval=.PHONY: ${goal}`] : []), goal];
}

function ignoredFailures(stderr: string): Diagnostic[] {
  const ignored = stderr.match(/^g?make(?:\[\d+\])?: (\[.{0,300}\] Error \d+) \(ignored\)$/m)?.[1];
  const message = `A command failed, and the makefile tells make to ignore that: ${ignored}.`;
  return ignored ? [{ severity: "warning", message, origin: "project" }] : [];
}

function testRun(job: JobContext, { argv, environment }: Make, goal: string): Runnable {
  return {
    name: goal,
    executable: { path: "make", sources: [] },
    args: [...argv.slice(1), ...goalArguments(job, goal)],
    environment,
    // The goal often compiles its tests first.
    memoryMiB: job.maxima.buildMemoryMiB,
    async review(run) {
      const diagnostics = diagnosticsIn(`${run.stdout}\n${run.stderr}`, job);
      const verdict = run.verdict === "runtime_error" ? verdictOf(diagnostics) : undefined;
      const fromTools = diagnostics.filter(({ origin, file }) => origin !== "project" && (file || origin === "linker"));
      return {
        run: verdict ? { ...run, verdict, fault: undefined } : run,
        diagnostics: [...fromTools.map((each) => job.hints.diagnostic(each)), ...ignoredFailures(run.stderr)],
      };
    },
  };
}

/** Asked before anything is built, so that every command is listed. In any doubt, the goal is taken to run tests. */
async function workOfGoal(build: ScriptBuild, { argv, environment }: Make, goal: string) {
  if (makefilesOf(build.job.project).some(runsBesideMake)) return "runs";
  const dry = await build.ask({ argv: [...argv, "--dry-run", ...goalArguments(build.job, goal)], environment });
  return dry.succeeded ? workOf(dry.log) : "runs";
}

async function buildTests(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { request } = build.job;
  const database = await build.ask({ argv: [...make.argv, ...DATABASE_QUERY], environment: make.environment });
  const { defaultGoal, testGoals } = readGoals(database.log);
  const candidates: Goal[] = request.target
    ? [{ name: request.target, prerequisites: [], hasRecipe: true }]
    : testGoals;
  let idle: string | undefined;
  for (const { name, prerequisites, hasRecipe } of candidates) {
    const work = await workOfGoal(build, make, name);
    if (work === "runs") {
      if (request.targets.length > 0 || name !== defaultGoal) await makeGoals(build, make, request.targets);
      return [testRun(build.job, make, name)];
    }
    const hasOwnPart = prerequisites.some((other) => other !== defaultGoal && other !== "all");
    if (hasOwnPart || (hasRecipe && work === "builds" && prerequisites.length === 0)) idle ??= name;
  }
  await makeGoals(build, make, request.targets);
  if (!idle) return [];
  await makeGoals(build, make, [idle]);
  build.sign = {
    message: `the makefile has the goal ${idle}, which runs no program`,
    hint: "Have that goal run the tests after it builds them, or name another goal with --target.",
  };
  return [];
}

async function buildProgram(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { request, stage } = build.job;
  await makeGoals(build, make, request.targets);
  const made = (await stage.workspace.list(".")).filter(
    (file) => file.executable && build.isMade(file) && !/\.(so|sh)(\.|$)/.test(file.path),
  );
  const { target } = request;
  const isMade = made.some(({ path }) => `/${path}`.endsWith(`/${target}`));
  if (target && !isMade) await makeGoals(build, make, [target]);
  const paths = [...made.map(({ path }) => path), ...(target && !isMade ? [target] : [])];
  const executables = paths.map((path) => ({ name: posix.basename(path), path: `../${PROJECT_FOLDER}/${path}` }));
  return [chooseExecutable(executables, target)];
}

async function buildOnly(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { target, targets } = build.job.request;
  await makeGoals(build, make, target ? [...targets, target] : targets);
  return [];
}

/** Runs make one job at a time: few Fortran makefiles declare which modules a file needs. */
export function buildWithMake(job: JobContext, plan: ScriptPlan): Promise<Built> {
  const build = new ScriptBuild(job);
  const work = wantsOneProgram(job.request) ? buildProgram : job.request.action === "test" ? buildTests : buildOnly;
  return build.carryOut(async () => {
    const runnables = await work(build, await prepareMake(build, plan));
    build.report.compiled = (await job.stage.workspace.list(".")).filter(({ path }) => path.endsWith(".o")).length;
    return runnables;
  });
}
