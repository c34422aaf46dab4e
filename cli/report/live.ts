import type { JobEvent } from "../../core/events.ts";
import type { Diagnostic, JobResult } from "../../core/job.ts";
import { failedChecks } from "../../fortran/checks/tally.ts";
import type { LocalProject } from "../local-files.ts";
import { Excerpts, identityOf } from "./excerpts.ts";
import { explainFailure, hasFailed, heading, quoteStreams, runLine } from "./runs.ts";
import { describeProgress, StatusLine } from "./status.ts";
import { print, relay } from "./streams.ts";
import { summarise } from "./summary.ts";

/**
 * Shows one job as it happens, on standard error. A program's own streams pass through byte for byte;
 * tests get a line each, and their output is shown only if they fail.
 */
export class LiveReport {
  private readonly excerpts: Excerpts;
  private readonly status: StatusLine;
  private readonly shown = new Set<string>();
  private readonly passesOutput: boolean;
  private midLine = false;

  constructor(
    project: LocalProject,
    private readonly options: { testing: boolean; verbose?: boolean },
  ) {
    this.excerpts = new Excerpts(project);
    this.passesOutput = !options.testing || Boolean(options.verbose);
    this.status = new StatusLine({ logged: !this.passesOutput });
  }

  show(event: JobEvent): void {
    const progress = describeProgress(event);
    const programSpeaks = event.type === "output" || (event.type === "progress" && event.phase === "run");
    if (programSpeaks && this.passesOutput) this.status.set("");
    else if (progress) this.status.set(progress);
    if (event.type === "state" && (event.attempt ?? 1) > 1) this.say("fortyard: the sandbox was lost; starting over\n");
    if (event.type === "diagnostics") this.showDiagnostics(event.diagnostics);
    if (event.type === "run" && this.options.testing) this.say(runLine(event));
    if (event.type === "done" && event.job.result) this.showResult(event.job.result);
    if (event.type === "output" && this.passesOutput) {
      relay(event);
      if (event.stream === "stderr" || process.stdout.isTTY) this.midLine = !event.text.endsWith("\n");
    }
  }

  private showDiagnostics(diagnostics: Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const key = identityOf(diagnostic);
      if (!this.shown.has(key)) this.say(this.excerpts.diagnostic(diagnostic));
      this.shown.add(key);
    }
  }

  private showResult(result: JobResult): void {
    this.showDiagnostics(result.diagnostics);
    for (const run of result.runs.filter((each) => hasFailed(each) || failedChecks(each).length > 0)) {
      const title = this.options.testing ? heading(run.name) : "\n";
      this.say(
        title + (this.passesOutput || !hasFailed(run) ? "" : quoteStreams(run)) + explainFailure(run, this.excerpts),
      );
    }
    this.say(summarise(result, this.options.testing));
  }

  private say(text: string): void {
    if (!text) return;
    print("stderr", this.midLine ? `\n${text}` : text);
    this.midLine = false;
  }
}
