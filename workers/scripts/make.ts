import { posix } from "node:path";
import { type Runnable, wantsOneProgram } from "../job-context.ts";
import { type Make, prepareMake } from "./make-compiler.ts";
import { makeGoals } from "./make-goals.ts";
import { buildMakeTests } from "./make-tests.ts";
import type { ScriptBuild } from "./script-build.ts";

type Work = (build: ScriptBuild, make: Make) => Promise<Runnable[]>;

async function buildProgram(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { target, targets } = build.job.request;
  const made = await build.programsMadeBy(() => makeGoals(build, make, targets));
  if (target && !made.some(({ path }) => `/${path}`.endsWith(`/${target}`))) {
    await makeGoals(build, make, [target]);
    made.push({ name: posix.basename(target), path: posix.join(make.directory, target) });
  }
  return [build.chooseProgram(made)];
}

async function buildOnly(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { target, targets } = build.job.request;
  await makeGoals(build, make, target ? [...targets, target] : targets);
  return [];
}

/** Runs make one job at a time: few Fortran makefiles declare which modules a file needs. */
export async function runMake(build: ScriptBuild, make: Make, buildTests: Work = buildMakeTests): Promise<Runnable[]> {
  const { request } = build.job;
  const work = wantsOneProgram(request) ? buildProgram : request.action === "test" ? buildTests : buildOnly;
  const runnables = await work(build, make);
  await build.countObjects();
  return runnables;
}

export const buildWithMake = async (build: ScriptBuild) => runMake(build, await prepareMake(build));
