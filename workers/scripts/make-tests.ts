/** Finds a makefile's tests: a goal that runs them, or else a makefile in their own folder. */
import { posix } from "node:path";
import { seeksTests } from "../../fortran/kinds/choice.ts";
import { testFoldersOf } from "../../fortran/kinds/make.ts";
import { projectNote } from "../../fortran/plan/plan.ts";
import { endsInTest, type Goal, readGoals, TEST_GOALS } from "../../fortran/scripts/goals.ts";
import type { Runnable } from "../job-context.ts";
import { DATABASE_QUERY, type Make } from "./make-compiler.ts";
import { askMake, goalRun, makeGoals, nameIn, workOfGoal } from "./make-goals.ts";
import type { ScriptBuild } from "./script-build.ts";

/** In a folder of tests, a goal `run` runs them, and so may the default goal. Failing those, its programs are the tests. */
async function testsInFolder(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { job } = build;
  const { defaultGoal, testGoals } = readGoals((await askMake(build, make, DATABASE_QUERY)).log, [
    ...TEST_GOALS,
    "run",
  ]);
  const dry = await askMake(build, make, ["--dry-run"]);
  const testingDefault = dry.succeeded && endsInTest(dry.log) ? defaultGoal : undefined;
  for (const { name } of testGoals) {
    if ((await workOfGoal(build, make, name)) !== "runs") continue;
    if (!testingDefault && name !== defaultGoal) await makeGoals(build, make, []);
    return [goalRun(job, make, name)];
  }
  if (testingDefault) return [goalRun(job, make, testingDefault)];
  await makeGoals(build, make, []);
  const [idle] = testGoals;
  if (idle) await makeGoals(build, make, [idle.name]);
  const programs = await build.programsMade(make.directory);
  return programs.map((program) => ({
    ...build.program(program, make.directory),
    name: nameIn(job, make, posix.relative(make.directory, program.path)),
  }));
}

async function testsInFolders(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const runnables: Runnable[] = [];
  for (const directory of seeksTests(build.job) ? testFoldersOf(build.job) : []) {
    const found = await testsInFolder(build, { ...make, directory });
    const note = projectNote(`The top makefile runs no tests, so they are taken from the makefile in ${directory}.`);
    if (found.length > 0 && directory !== make.directory) build.report.add(0, "", [note]);
    runnables.push(...found);
  }
  return runnables;
}

export async function buildMakeTests(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { job } = build;
  const { target, targets } = job.request;
  if (seeksTests(job) && testFoldersOf(job).includes(job.root)) return testsInFolders(build, make);
  const { defaultGoal, testGoals } = readGoals((await askMake(build, make, DATABASE_QUERY)).log);
  const candidates: Goal[] = target ? [{ name: target, prerequisites: [], hasRecipe: true }] : testGoals;
  let idle: string | undefined;
  for (const { name, prerequisites, hasRecipe } of candidates) {
    const work = await workOfGoal(build, make, name);
    if (work === "runs") {
      if (targets.length > 0 || name !== defaultGoal) await makeGoals(build, make, targets);
      return [goalRun(job, make, name)];
    }
    const hasOwnPart = prerequisites.some((other) => other !== defaultGoal && other !== "all");
    if (hasOwnPart || (hasRecipe && work === "builds" && prerequisites.length === 0)) idle ??= name;
  }
  await makeGoals(build, make, targets);
  if (idle) await makeGoals(build, make, [idle]);
  const runnables = await testsInFolders(build, make);
  if (idle && runnables.length === 0) {
    build.sign = {
      message: `the makefile has the goal ${idle}, which runs no program`,
      hint: "Have that goal run the tests after it builds them, or name another goal with --target.",
    };
  }
  return runnables;
}
