import type { JobEvent, StreamName } from "../../core/events.ts";
import type { Diagnostic, Job, Run } from "../../core/job.ts";
import { VERDICTS } from "../words.ts";

/** A run that has not ended has only a name and output. */
export type RunSoFar = Pick<Run, "name" | StreamName> & Partial<Run>;

/** One compiler's job, as far as it has come. */
export interface Attempt {
  compiler?: string;
  id?: string;
  /** What is happening, while it is neither done nor failed. */
  activity?: string;
  diagnostics: Diagnostic[];
  runs: RunSoFar[];
  job?: Job;
  /** Why there will be no result. */
  failure?: unknown;
}

const PHASES = { compile: "Compiled", link: "Linked", script: "Building with", run: "Running" };

export const newAttempt = (compiler?: string): Attempt => ({
  compiler,
  activity: "Sending",
  diagnostics: [],
  runs: [],
});

/** An event is about a run that is going on, of which there may be several, or about a new one. Names can repeat. */
function withRun(runs: RunSoFar[], name: string, change: (run: RunSoFar) => Partial<Run>): RunSoFar[] {
  const index = runs.findLastIndex((each) => each.name === name && !each.verdict);
  const run = runs[index] ?? { name, stdout: "", stderr: "" };
  const changed = { ...run, ...change(run) };
  return index < 0 ? [...runs, changed] : runs.with(index, changed);
}

export function advanced(attempt: Attempt, event: JobEvent): Attempt {
  switch (event.type) {
    case "state":
      if (event.state === "done") return attempt;
      // A job that has lost its worker starts over.
      return { ...attempt, activity: event.state === "queued" ? "Queued" : "Building", diagnostics: [], runs: [] };
    case "progress": {
      const { phase, name, done, total } = event;
      const steps = total > 1 && phase !== "script" ? ` (${phase === "run" ? done + 1 : done} of ${total})` : "";
      const runs = phase === "run" ? withRun(attempt.runs, name, () => ({})) : attempt.runs;
      return { ...attempt, activity: `${PHASES[phase]} ${name}${steps}`, runs };
    }
    case "diagnostics":
      return { ...attempt, diagnostics: [...attempt.diagnostics, ...event.diagnostics] };
    case "output": {
      const { run, stream, text } = event;
      return { ...attempt, runs: withRun(attempt.runs, run, (before) => ({ [stream]: before[stream] + text })) };
    }
    case "run":
      return {
        ...attempt,
        runs: withRun(attempt.runs, event.name, () => ({ verdict: event.verdict, wallMs: event.wallMs })),
      };
    case "done": {
      const { id, result } = event.job;
      const { diagnostics = [], runs = [], compiler } = result ?? {};
      return { id, compiler: compiler?.id, job: event.job, diagnostics, runs };
    }
  }
}

export function outcomeOf({ job, activity }: Attempt) {
  if (activity) return { words: activity, tone: undefined };
  return job?.result ? VERDICTS[job.result.verdict] : { words: "No result", tone: "warn" as const };
}
