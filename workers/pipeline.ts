import { DEFAULT_COMPILER } from "../core/fleet.ts";
import { bareResult, type JobResult, type Run } from "../core/job.ts";
import type { AdmittedRequest } from "../core/request.ts";
import { Locator } from "../fortran/diagnostics/locator.ts";
import { Hints } from "../fortran/hints/hints.ts";
import { type BuildPlan, InvalidProject } from "../fortran/plan/plan.ts";
import type { Project } from "../fortran/project.ts";
import { buildSources } from "./build/build.ts";
import { cachingNotes, withCoverageFlags } from "./coverage/instrument.ts";
import { measureCoverage } from "./coverage/measure.ts";
import {
  type Built,
  type JobContext,
  type JobEnvironment,
  type Judgement,
  type Runnable,
  stockOf,
  wantsOneProgram,
} from "./job-context.ts";
import { judgeBuildStop } from "./limits.ts";
import { planJob } from "./planning/planning.ts";
import { caseRunnables } from "./runs/cases.ts";
import { Runs } from "./runs/runs.ts";
import { type StopReason, WorkspaceFull } from "./sandbox.ts";
import { buildWithCMake } from "./scripts/cmake.ts";
import { buildWithMake } from "./scripts/make.ts";
import { assembleProject } from "./sources.ts";
import { Stage } from "./stage.ts";
import { judgeTesting, uncheckedNote } from "./untested.ts";

const rounded = (milliseconds: number) => Math.round(milliseconds * 10) / 10;

function build(job: JobContext, plan: BuildPlan): Promise<Built> {
  if ("steps" in plan) return buildSources(job, plan);
  return plan.kind === "cmake" ? buildWithCMake(job, plan.flags) : buildWithMake(job, plan);
}

function judgeRuns({ action, cases }: AdmittedRequest, runs: Run[]): Judgement {
  const failed = runs.find(({ verdict }) => verdict !== "ok");
  if (!failed) return { verdict: "ok" };
  // A test goal of make's may fail while it is still compiling.
  const isBuildFault = failed.verdict === "compile_error" || failed.verdict === "link_error";
  return (action === "test" || cases) && !isBuildFault
    ? { verdict: "test_failed" }
    : { verdict: failed.verdict, limit: failed.limit };
}

/** Fills `result` in as it goes, so that what is known survives a full workspace. */
async function buildAndRun(job: JobContext, plan: BuildPlan, result: JobResult): Promise<void> {
  const { runnables, sign, ...built } = await build(job, plan);
  Object.assign(result, built);
  // A script's tests start their own ranks.
  const isLaunched = "steps" in plan || wantsOneProgram(job.request);
  await runAll(job, isLaunched ? runnables.map((each) => ({ ...each, launcher: plan.launcher })) : runnables, result);
  if (result.runs.length > 0) result.diagnostics.push(...uncheckedNote(job));
  if (job.request.action === "test" && result.verdict === "ok") judgeTesting(job, result, sign);
}

async function runAll(job: JobContext, runnables: Runnable[], result: JobResult): Promise<void> {
  const { request } = job;
  const [program] = runnables;
  if (!program) return;
  const started = performance.now();
  const runs = new Runs(job);
  result.runs = runs.runs;
  await runs.execute(request.cases ? caseRunnables(job, program, request.cases) : runnables);
  result.diagnostics.push(...runs.diagnostics);
  result.timing.runMs = rounded(performance.now() - started);
  if (result.verdict === "ok") Object.assign(result, judgeRuns(request, runs.runs));
}

async function inWorkspace(
  environment: JobEnvironment,
  request: AdmittedRequest,
  project: Project,
  result: JobResult,
): Promise<void> {
  const { runner, signal, maxima } = environment;
  const stop = (reason: StopReason) => {
    const { message, ...judgement } = judgeBuildStop(reason, { request, maxima });
    Object.assign(result, judgement).diagnostics.push({ severity: "error", message, origin: "limit" });
  };
  const planned = planJob(project, request, environment);
  result.kind = planned.kind;
  const workspace = await runner.sandbox.open({ reserved: environment.reserved });
  const locator = new Locator(project, workspace.root);
  const job = cachingNotes({
    ...environment,
    request,
    project,
    stage: new Stage(workspace, environment.spent),
    locator,
    hints: new Hints(project, request, planned, runner.toolchain.dialect, stockOf(environment), locator),
  });
  const cancel = () => workspace.cancel();
  signal.addEventListener("abort", cancel);
  try {
    await buildAndRun(job, planned, result);
    await measureCoverage(job, result);
  } catch (error) {
    if (!(error instanceof WorkspaceFull)) throw error;
    stop("workspace");
  } finally {
    signal.removeEventListener("abort", cancel);
    workspace.release();
  }
}

/** Carries a request from its files to its result. Only the service's own faults throw. */
export async function runJob(request: AdmittedRequest, environment: JobEnvironment, queueMs = 0): Promise<JobResult> {
  const started = performance.now();
  const result = bareResult("ok", environment.runner.offer, queueMs);
  if (!request.compiler && result.compiler.id !== DEFAULT_COMPILER) result.fallback = true;
  try {
    const project = await assembleProject(request, environment);
    await inWorkspace(environment, withCoverageFlags(request, environment.runner), project, result);
  } catch (error) {
    if (!(error instanceof InvalidProject)) throw error;
    Object.assign(result, { verdict: "invalid_project", diagnostics: error.diagnostics });
  }
  if (environment.signal.aborted) Object.assign(result, { verdict: "cancelled", limit: undefined });
  const workMs = performance.now() - started;
  const { runMs } = result.timing;
  return {
    ...result,
    timing: { queueMs, buildMs: rounded(workMs - runMs), runMs, totalMs: rounded(queueMs + workMs) },
  };
}
