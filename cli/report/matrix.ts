import type { JobEvent } from "../../core/events.ts";
import type { JobResult, Run } from "../../core/job.ts";
import { failedChecks } from "../../fortran/checks/tally.ts";
import { compareOutput } from "../../fortran/compare-output.ts";
import { isUnjudged } from "../exit-codes.ts";
import type { LocalProject } from "../local-files.ts";
import { Excerpts } from "./excerpts.ts";
import { explainFailure, hasFailed, heading, quoteStreams, runLine } from "./runs.ts";
import { describeProgress, onTerminal, StatusLine } from "./status.ts";
import { print } from "./streams.ts";
import { summarise, verdictWords } from "./summary.ts";
import { buildVerdict, layOut, resultRows, runNamed, runNames, runWords } from "./table.ts";
import { colours, inert } from "./text.ts";

/** Compilers print single-precision numbers to different lengths, which is no disagreement. */
const DEFAULT_TOLERANCE = 1e-6;

/** Where compilers differ: in whether it builds, in a run's verdict, or else in what a run prints. */
function disagreements(results: JobResult[], tolerance = DEFAULT_TOLERANCE): string[] {
  const differing = (subject: string, among: JobResult[], wordsOf: (result: JobResult) => string) =>
    new Set(among.map(wordsOf)).size > 1
      ? [`${subject}: ${among.map((each) => `${wordsOf(each)} with ${each.compiler.id}`).join(", ")}`]
      : [];
  const ofRun = (name: string) => {
    const ran = results.filter((result) => runNamed(result, name));
    const verdicts = differing(name, ran, (result) => runWords(runNamed(result, name)));
    const [first, ...others] = ran;
    if (verdicts.length > 0 || !first) return verdicts;
    return others.flatMap((other) => {
      const mismatch = compareOutput(runNamed(first, name)?.stdout ?? "", runNamed(other, name)?.stdout ?? "", {
        tolerance,
      });
      const show = (token?: string | null) => (token ? JSON.stringify(token) : "nothing more");
      if (!mismatch) return [];
      return `${name}: at line ${mismatch.line} of the output, ${first.compiler.id} prints ${show(mismatch.expected)} and ${other.compiler.id} ${show(mismatch.actual)}`;
    });
  };
  return [
    ...differing("the build", results, (result) => verdictWords(buildVerdict(result))),
    ...runNames(results).flatMap(ofRun),
  ];
}

/** Nothing, unless two compilers had their say. */
function agreement(results: JobResult[], tolerance?: number): string {
  const judged = results.filter(({ verdict }) => !isUnjudged(verdict));
  if (judged.length < 2) return "";
  const differences = disagreements(judged, tolerance).map((line) => `  ${inert(line)}\n`);
  return differences.length > 0 ? `\nThe compilers disagree:\n${differences.join("")}` : "\nThe compilers agree.\n";
}

/** Shows one request on several compilers: each one's details on standard error, then the comparison on standard output. */
export class MatrixReport {
  private readonly excerpts: Excerpts;
  private readonly status = new StatusLine({ logged: true });
  private readonly states = new Map<string, string>();

  constructor(
    project: LocalProject,
    private readonly options: { compilers: string[]; testing: boolean; verbose?: boolean; tolerance?: number },
  ) {
    this.excerpts = new Excerpts(project);
    for (const compiler of options.compilers) this.states.set(compiler, "waiting");
  }

  progress(event: JobEvent, { id, compiler = "" }: { id: string; compiler?: string }): void {
    const width = Math.max(...this.options.compilers.map(({ length }) => length));
    const say = (line: string) => print("stderr", `${inert(compiler.padEnd(width))}  ${line}`);
    if (event.type === "run") say(runLine(event));
    if (event.type === "state" && (event.attempt ?? 1) > 1) say("the sandbox was lost; starting over\n");
    else if (event.type === "state" && event.state !== "done" && !onTerminal)
      say(event.state === "queued" ? `queued as job ${inert(id)}\n` : "building\n");
    const state = event.type === "done" ? "done" : describeProgress(event);
    if (state) this.states.set(compiler, state);
    if (state || event.type === "run") this.status.set([...this.states].map((pair) => pair.join(": ")).join(" · "));
  }

  show(results: JobResult[]): void {
    const { testing, tolerance } = this.options;
    for (const result of results) {
      const parts = [
        colours.bold(`\n━━ ${inert(result.compiler.id)}\n`),
        ...result.diagnostics.map((diagnostic) => this.excerpts.diagnostic(diagnostic)),
        ...result.runs.map((run) => this.describe(run)),
        summarise(result, testing),
      ];
      print("stderr", parts.join(""));
    }
    print("stderr", "\n");
    print("stdout", layOut(resultRows(results), process.stdout.isTTY) + agreement(results, tolerance));
  }

  private describe(run: Run): string {
    const { testing, verbose } = this.options;
    const isNotable = hasFailed(run) || failedChecks(run).length > 0;
    if (!verbose && !isNotable) return testing ? "" : quoteStreams({ stdout: run.stdout, stderr: "" });
    return heading(run.name) + quoteStreams(run, verbose ? Infinity : undefined) + explainFailure(run, this.excerpts);
  }
}
