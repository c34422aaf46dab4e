import { DEFAULT_COMPILER } from "../core/fleet.ts";
import { bareResult, type JobResult, type Run } from "../core/job.ts";
import type { AdmittedRequest } from "../core/request.ts";
import { Locator } from "../fortran/diagnostics/locator.ts";
import { Hints } from "../fortran/hints/hints.ts";
import { type BuildPlan, InvalidProject } from "../fortran/plan/plan.ts";
import type { Project } from "../fortran/project.ts";
import { runsTests, settle } from "../fortran/settings/settle.ts";
import { NO_CACHE } from "./build/cache.ts";
import { build } from "./builders.ts";
import { cachingNotes, withCoverageFlags } from "./coverage/instrument.ts";
import { measureCoverage } from "./coverage/measure.ts";
import {
  type BuildResult,
  type JobContext,
  type JobEnvironment,
  type Judgement,
  type Runnable,
  stockOf,
} from "./job-context.ts";
import { judgeBuildStop } from "./limits.ts";
import { planJob, planPreparation, type Submission } from "./planning/planning.ts";
import { caseRunnables } from "./runs/cases.ts";
import { Runs } from "./runs/runs.ts";
import { selectTests } from "./runs/selection.ts";
import { WorkspaceFull } from "./sandbox.ts";
import { furtherTests } from "./scripts/commands.ts";
import { applyEnvironment } from "./scripts/environment.ts";
import { prepare } from "./scripts/preparation.ts";
import { ScriptBuild } from "./scripts/script-build.ts";
import { assembleProject } from "./sources.ts";
import { Stage } from "./stage.ts";
import { judgeTesting, uncheckedNote } from "./untested.ts";

const rounded = (milliseconds: number) => Math.round(milliseconds * 10) / 10;

function judgeRuns({ action, cases }: AdmittedRequest, runs: Run[]): Judgement {
  const failed = runs.find(({ verdict }) => verdict !== "ok");
  if (!failed) return { verdict: "ok" };
  // A test goal of make's may fail while it is still compiling.
  const isBuildFault = failed.verdict === "compile_error" || failed.verdict === "link_error";
  return (action === "test" || cases) && !isBuildFault
    ? { verdict: "test_failed" }
    : { verdict: failed.verdict, limit: failed.limit };
}

/** A job may be built in two parts. */
function addBuild(result: JobResult, { verdict, limit, diagnostics, build }: BuildResult): void {
  Object.assign(result, { verdict, limit, build: { ...build, log: result.build.log + build.log } });
  result.diagnostics.push(...diagnostics);
}

/** Fills `result` in as it goes, so that what is known survives a full workspace. */
async function buildAndRun(job: JobContext, plan: BuildPlan, result: JobResult): Promise<void> {
  const { request, stage } = job;
  const built = await build(job, plan);
  addBuild(result, built);
  // Not before, or a project's variables would reach compilers whose work is cached.
  if (!stage.holdsProject && !job.signal.aborted) await applyEnvironment(job);
  // A script's tests start their own ranks.
  const isLaunched = "steps" in plan || !runsTests(request);
  const own = isLaunched ? built.runnables.map((each) => ({ ...each, launcher: plan.launcher })) : built.runnables;
  const all = [...own, ...(built.verdict === "ok" ? furtherTests(job) : [])];
  const { selected, sign } = selectTests(all, runsTests(request) ? request.tests : undefined);
  await runAll(job, selected, result);
  if (result.runs.length > 0) result.diagnostics.push(...uncheckedNote(job));
  if (request.action === "test" && result.verdict === "ok") judgeTesting(job, result, built.sign ?? sign);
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

async function inWorkspace(environment: JobEnvironment, submission: Submission, result: JobResult): Promise<void> {
  const { runner, signal, maxima } = environment;
  const { request } = submission;
  const preparation = planPreparation(submission, environment);
  let plan = preparation ?? planJob(submission, environment);
  if (!preparation) result.kind = plan.kind;
  const workspace = await runner.sandbox.open({ reserved: environment.reserved });
  const stage = new Stage(workspace, environment.spent);
  const buildDeadline = performance.now() + request.limits.buildSeconds * 1000;
  // Once submitted code has run, nothing in the workspace can be trusted.
  const cache = preparation ? NO_CACHE : environment.cache;
  const contextFor = (project: Project): JobContext => {
    const locator = new Locator(project, workspace.root);
    const hints = new Hints(project, request, plan, runner.toolchain.dialect, stockOf(environment), locator);
    return cachingNotes({
      ...environment,
      ...submission,
      project,
      root: plan.root,
      cache,
      stage,
      buildDeadline,
      locator,
      hints,
    });
  };
  const cancel = () => workspace.cancel();
  signal.addEventListener("abort", cancel);
  try {
    let job = contextFor(submission.project);
    if (preparation) {
      const { project, ...prepared } = await prepare(new ScriptBuild(job, preparation));
      addBuild(result, prepared);
      if (prepared.verdict !== "ok") return;
      plan = planJob({ ...submission, project }, environment);
      result.kind = plan.kind;
      job = contextFor(project);
    }
    await buildAndRun(job, plan, result);
    await measureCoverage(job, result);
  } catch (error) {
    if (!(error instanceof WorkspaceFull)) throw error;
    const { message, ...judgement } = judgeBuildStop("workspace", { request, maxima });
    Object.assign(result, judgement).diagnostics.push({ severity: "error", message, origin: "limit" });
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
    const { notes, ...settled } = settle(await assembleProject(request, environment), request, result.compiler.id);
    result.diagnostics.push(...notes);
    await inWorkspace(
      environment,
      { ...settled, request: withCoverageFlags(settled.request, environment.runner) },
      result,
    );
  } catch (error) {
    if (!(error instanceof InvalidProject)) throw error;
    Object.assign(result, { verdict: "invalid_project", diagnostics: [...error.diagnostics, ...result.diagnostics] });
  }
  if (environment.signal.aborted) Object.assign(result, { verdict: "cancelled", limit: undefined });
  const workMs = performance.now() - started;
  const { runMs } = result.timing;
  return {
    ...result,
    timing: { queueMs, buildMs: rounded(workMs - runMs), runMs, totalMs: rounded(queueMs + workMs) },
  };
}
