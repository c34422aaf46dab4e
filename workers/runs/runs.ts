import { bytesOf } from "../../core/content.ts";
import type { Diagnostic, Run, Spread } from "../../core/job.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import { executeRun } from "./run.ts";
import { inTurns, placesFor } from "./turns.ts";
import { WrittenFiles } from "./written-files.ts";

/** Output that one result may hold in all. Past it, runs are still judged on all that they print, but keep only its end. */
const RESULT_MIB = 32;
const KEPT_END_CHARACTERS = 1024;

const warning = (message: string): Diagnostic => ({ severity: "warning", message, origin: "limit" });

function spreadOf(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (index: number) => sorted[index] ?? 0;
  const [min, max] = [at(0), at(sorted.length - 1)];
  const median = (at((sorted.length - 1) >> 1) + at(sorted.length >> 1)) / 2;
  const rounded = (value: number) => Math.round(value * 1000) / 1000;
  return { min, median: rounded(median), max, spread: rounded(max - min) };
}

function notRun(name: string, details: Partial<Run>): Run {
  const nothing = { stdout: "", stderr: "", truncated: false, wallMs: 0, cpuMs: 0, peakMemoryKiB: 0 };
  return { name, verdict: "ok", exitCode: null, signal: null, ...nothing, ...details };
}

/** A job's runs, one after another unless asked, so that none disturbs another's timing. All run, even after a failure. */
export class Runs {
  readonly runs: Run[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly written: WrittenFiles;
  private readonly deadline: number;
  private outputLeft: number;

  constructor(private readonly job: JobContext) {
    this.outputLeft = (job.resultMiB ?? RESULT_MIB) * 2 ** 20;
    this.written = new WrittenFiles(job);
    this.deadline = performance.now() + job.maxima.totalRunSeconds * 1000;
  }

  async execute(runnables: Runnable[]): Promise<void> {
    const { emit, signal, maxima } = this.job;
    const turns = new Map<Run, number>();
    let started = 0;
    await inTurns(runnables, placesFor(this.job), async (runnable) => {
      if (signal.aborted) return;
      const turn = started++;
      emit({ type: "progress", phase: "run", name: runnable.name, done: this.runs.length, total: runnables.length });
      const run = this.withinBudget(
        runnable.disabled ? notRun(runnable.name, { skipped: true }) : await this.repeat(runnable),
      );
      turns.set(run, turn);
      this.runs.push(run);
      emit({ type: "run", name: run.name, verdict: run.verdict, wallMs: run.wallMs, skipped: run.skipped });
    });
    this.runs.sort((a, b) => (turns.get(a) ?? 0) - (turns.get(b) ?? 0));
    if (runnables.length === 0 || signal.aborted) return;
    const { missed, overBudget } = this.written;
    if (missed.length > 0)
      this.diagnostics.push(warning(`No run wrote a file that matches the outputs ${missed.join(", ")}.`));
    if (overBudget || this.runs.some(({ files }) => files?.some(({ url }) => !url))) {
      this.diagnostics.push(
        warning(`Some written files are not kept: a job keeps ${maxima.downloadMiB} MiB, in 1000 files.`),
      );
    }
  }

  /** The first repetition is the one reported, unless a later one fails. */
  private async repeat(runnable: Runnable): Promise<Run> {
    const first = await this.once(runnable, true);
    const { repeat = 1 } = this.job.request;
    if (repeat === 1 || first.verdict !== "ok") return first;
    const [wallMs, cpuMs] = [[first.wallMs], [first.cpuMs]];
    while (wallMs.length < repeat) {
      const run = await this.once(runnable, false);
      if (run.verdict !== "ok") return { ...run, files: first.files };
      wallMs.push(run.wallMs);
      cpuMs.push(run.cpuMs);
    }
    return { ...first, repeat: { count: repeat, wallMs: spreadOf(wallMs), cpuMs: spreadOf(cpuMs) } };
  }

  private async once(runnable: Runnable, isFirst: boolean): Promise<Run> {
    const { request, maxima, signal } = this.job;
    const secondsLeft = Math.floor(this.deadline - performance.now()) / 1000;
    if (secondsLeft <= 0) {
      const fault = { message: `Not run: the job's runs have had their ${maxima.totalRunSeconds} s.`, backtrace: [] };
      return notRun(runnable.name, { verdict: "time_limit", limit: "totalRunSeconds", fault });
    }
    await runnable.prepare?.();
    const keepFiles = isFirst ? await this.written.watch(runnable.directory ?? ".") : undefined;
    if (signal.aborted) return notRun(runnable.name, { verdict: "cancelled" });
    const ran = await executeRun(this.job, {
      ...runnable,
      args: runnable.args ?? request.args,
      stdin: runnable.stdin ?? bytesOf(request.stdin),
      seconds: Math.min(request.limits.runSeconds, runnable.seconds ?? secondsLeft, secondsLeft),
      live: isFirst && this.outputLeft > 0,
    });
    const { run, diagnostics = [] } = (await runnable.review?.(ran)) ?? { run: ran };
    if (isFirst) this.diagnostics.push(...diagnostics.slice(0, 500));
    return { ...run, files: await keepFiles?.(this.runs.length) };
  }

  private withinBudget(run: Run): Run {
    const hadRoom = this.outputLeft > 0;
    // As it is stored: a control character takes six bytes in JSON.
    const { stdout, stderr, stdoutBase64, stderrBase64, checks } = run;
    this.outputLeft -= Buffer.byteLength(JSON.stringify([stdout, stderr, stdoutBase64, stderrBase64, checks]));
    if (hadRoom) return run;
    if (Math.max(stdout.length, stderr.length) <= KEPT_END_CHARACTERS) return { ...run, checks: undefined };
    const endOf = (text: string) => Buffer.from(text.slice(-KEPT_END_CHARACTERS)).toString();
    return {
      ...run,
      stdout: endOf(run.stdout),
      stderr: endOf(run.stderr),
      stdoutBase64: undefined,
      stderrBase64: undefined,
      checks: undefined,
      truncated: true,
    };
  }
}
