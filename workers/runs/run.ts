import type { Run } from "../../core/job.ts";
import { checksOf } from "../../fortran/checks/checks.ts";
import type { RawFault } from "../../fortran/faults/raw.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import { judgeRunStop, type Stop } from "../limits.ts";
import type { Outcome } from "../sandbox.ts";
import { describeFailure, locateFault } from "./fault.ts";
import { LiveOutput } from "./live-output.ts";
import { faultOfRanks, RANKS_FILE } from "./ranks.ts";

const SCRIPT_TAIL = 16_000;

export interface Invocation extends Runnable {
  args: string[];
  stdin: Buffer;
  seconds: number;
  /** Its output is sent as events. */
  live: boolean;
}

function judgeFailure(job: JobContext, seconds: number, outcome: Outcome, printed: RawFault | undefined): Stop {
  if (outcome.stopped) return judgeRunStop(outcome.stopped, job, seconds);
  const message = describeFailure(outcome, printed);
  if (printed?.outOfMemory || outcome.startError === "ENOMEM")
    return { ...judgeRunStop("memory", job, seconds), message };
  // A program that fills the workspace with a scratch file gives the room back as it fails.
  if (message.includes("No space left on device")) return judgeRunStop("workspace", job, seconds);
  if (!outcome.forksRefused) return { verdict: "runtime_error", message };
  const limited = `${message} (It was refused more than ${job.maxima.processes} processes and threads.)`;
  return { verdict: "runtime_error", limit: "processes", message: limited };
}

export async function executeRun(job: JobContext, invocation: Invocation): Promise<Run> {
  const { name, executable, seconds } = invocation;
  const { limits } = job.request;
  const live = new LiveOutput(name, job.project, invocation.live ? job.emit : () => {});
  const outcome = await job.stage.run({
    kind: "program",
    argv: [...(invocation.launcher ?? []), invocation.command ?? executable.path, ...invocation.args],
    launchesRanks: invocation.launcher !== undefined,
    directory: invocation.directory,
    environment: invocation.environment,
    stdin: invocation.stdin,
    wallMs: seconds * 1000,
    memoryMiB: invocation.memoryMiB ?? limits.memoryMiB,
    poseAsTerminal: job.runner.toolchain.dialect.flushesOnlyToTerminals && executable.sources.length > 0,
    outputBytes: limits.outputKiB * 1024,
    onOutput: (stream, bytes) => live.add(stream, bytes),
  });
  live.end();
  const run = await describeRun(job, invocation, outcome);
  if (outcome.hadRanks) await job.stage.workspace.remove(RANKS_FILE);
  return withChecks(job, run);
}

/** They never change the run's verdict. A case's output is a program's answer, and no report of tests. */
function withChecks({ request, locator }: JobContext, run: Run): Run {
  if (request.action !== "test" || request.cases) return run;
  const checks = checksOf(run).map(({ file, line, ...check }) => ({ ...check, ...locator.place({ file, line }) }));
  return checks.length > 0 ? { ...run, checks } : run;
}

async function describeRun(job: JobContext, invocation: Invocation, outcome: Outcome): Promise<Run> {
  const { name, executable, seconds } = invocation;
  const { exitCode, signal, truncated, wallMs, cpuMs, peakMemoryKiB } = outcome;
  const [stdout, stderr] = [job.project.printable(outcome.stdout), job.project.printable(outcome.stderr)];
  const run: Run = {
    ...{ name, verdict: "ok", exitCode, signal, stdout: stdout.text, stderr: stderr.text },
    ...{ stdoutBase64: stdout.base64, stderrBase64: stderr.base64, truncated, wallMs, cpuMs, peakMemoryKiB },
  };
  if (exitCode === 0 && !outcome.stopped) return run;
  if (outcome.stopped === "cancelled") return { ...run, verdict: "cancelled" };

  const printed = job.runner.toolchain.dialect.parseFault(stderr.text, stdout.text);
  const { message, ...judgement } = judgeFailure(job, seconds, outcome, printed);
  // Under make, a rank's failure may have been that of an earlier test, and expected.
  const asksRanks = outcome.hadRanks && (outcome.stopped ? outcome.stopped === "time" : executable.path !== "make");
  const ofRanks = asksRanks && (await faultOfRanks(job, executable, outcome, printed, outcome.stopped && message));
  const fault = ofRanks || { message, ...(await locateFault(job, executable, outcome, printed)) };
  if (outcome.stopped) return { ...run, ...judgement, fault };
  // A test script often joins its programs' streams.
  const cause = printed
    ? printed.message
    : job.runner.toolchain.dialect.parseFault(stdout.text.slice(-SCRIPT_TAIL))?.message;
  return {
    ...run,
    ...judgement,
    fault: job.hints.fault(fault, { stdin: invocation.stdin, stderr: stderr.text }, cause),
  };
}
