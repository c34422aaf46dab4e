import pLimit, { type LimitFunction } from "p-limit";
import type { Diagnostic, Place } from "../../core/job.ts";
import type { JobContext } from "../job-context.ts";
import { judgeBuildStop } from "../limits.ts";
import type { Command, Outcome, StopReason } from "../sandbox.ts";
import type { BuildReport } from "./report.ts";

const LOG_BYTES = 1 << 20;
const LAST = Number.MAX_SAFE_INTEGER;

export type ToolCommand = Pick<Command, "argv" | "directory" | "environment" | "product"> & { outputBytes?: number };

export interface ToolRun {
  log: string;
  succeeded: boolean;
  /** Stands in when a tool fails without a message that can be parsed. */
  lastResort: Diagnostic;
}

function lastResort(tool: string, outcome: Outcome, log: string, place: Place): Diagnostic {
  const ending = outcome.signal ? `was ended by ${outcome.signal}` : `failed with exit code ${outcome.exitCode}`;
  const lastLines = log.trim().split("\n").slice(-5).join("\n").slice(-1000);
  const message = `${tool} ${ending}${lastLines ? `: ${lastLines}` : "."}`;
  return { severity: "error", ...place, message, origin: outcome.signal ? "crash" : "compiler" };
}

/** Runs a build's commands, a few at a time and within the build's limits. */
export class BuildTools {
  private readonly slots: LimitFunction;
  private stopped = false;

  constructor(
    private readonly job: JobContext,
    private readonly report: BuildReport,
  ) {
    this.slots = pLimit(job.stage.workspace.parallelism);
  }

  /** Nothing comes back once the build has been stopped; the report then has the reason. */
  run(command: ToolCommand, place: Place = {}): Promise<ToolRun | undefined> {
    return this.slots(async () => {
      const wallMs = this.job.buildDeadline - performance.now();
      if (this.job.signal.aborted) this.stop("cancelled", place);
      if (wallMs <= 0) this.stop("time", place);
      if (this.stopped) return undefined;
      const memoryMiB = this.job.maxima.buildMemoryMiB;
      const outcome = await this.job.stage.run({ outputBytes: LOG_BYTES, ...command, kind: "tool", wallMs, memoryMiB });
      const [tool = ""] = command.argv;
      const log = this.job.project.printable(outcome.stdout).text;
      // A tool that fills the workspace removes its partial output before it exits.
      const full = outcome.exitCode !== 0 && /^\S.*: '?No space left on device'?$/m.test(log);
      const stopped = outcome.stopped ?? (full ? "workspace" : undefined);
      if (stopped) {
        this.report.add(LAST, log, []);
        this.stop(stopped, place);
        return undefined;
      }
      if (outcome.startError) throw new Error(`could not start ${tool}: ${outcome.startError}`);
      return { log, succeeded: outcome.exitCode === 0, lastResort: lastResort(tool, outcome, log, place) };
    });
  }

  private stop(reason: StopReason, place: Place): void {
    if (this.stopped) return;
    this.stopped = true;
    this.job.stage.workspace.cancel();
    const { message, ...judgement } = judgeBuildStop(reason, this.job);
    this.report.fail(judgement);
    if (reason !== "cancelled") this.report.add(LAST, "", [{ severity: "error", ...place, message, origin: "limit" }]);
  }
}

/** A failure always has an error to show for it. */
export function explained(run: Pick<ToolRun, "log"> & Partial<ToolRun>, diagnostics: Diagnostic[]): Diagnostic[] {
  const silent = run.succeeded === false && !diagnostics.some(({ severity }) => severity === "error");
  return silent && run.lastResort ? [...diagnostics, run.lastResort] : diagnostics;
}
