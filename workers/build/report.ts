import type { Diagnostic } from "../../core/job.ts";
import type { BuildResult, JobContext, Judgement } from "../job-context.ts";

const MAX_LOG_CHARACTERS = 1 << 20;
/** Errors and others are counted apart, so that a flood of warnings cannot hide an error. */
const MAX_DIAGNOSTICS = 500;

/** The first of these that occurred is the build's verdict. */
const PRECEDENCE = [
  "cancelled",
  "compile_error",
  "link_error",
  "invalid_project",
  "time_limit",
  "memory_limit",
  "output_limit",
];

/** Gathers what the steps of a build say. They finish in any order, but the result lists them by `rank`. */
export class BuildReport {
  compiled = 0;
  cached = 0;
  private readonly sections: { rank: number; log: string; diagnostics: Diagnostic[] }[] = [];
  private readonly failures: Judgement[] = [];
  private readonly seen = new Set<string>();
  private readonly counts = { errors: 0, others: 0 };
  private logCharacters = 0;

  constructor(private readonly job: Pick<JobContext, "emit" | "hints">) {}

  get failed(): boolean {
    return this.failures.length > 0;
  }

  /** It was cut short, and not only refused in places. */
  get stopped(): boolean {
    return this.failures.some(({ verdict }) => verdict !== "compile_error" && verdict !== "link_error");
  }

  add(rank: number, log: string, found: Diagnostic[]): void {
    const diagnostics = found
      .filter((diagnostic) => this.admit(diagnostic))
      .map((each) => this.job.hints.diagnostic(each));
    const room = Math.max(0, MAX_LOG_CHARACTERS - this.logCharacters);
    this.logCharacters += log.length;
    if (log || diagnostics.length > 0) this.sections.push({ rank, log: log.slice(0, room), diagnostics });
    if (diagnostics.length > 0) this.job.emit({ type: "diagnostics", diagnostics });
  }

  fail(judgement: Judgement): void {
    this.failures.push(judgement);
  }

  result(): BuildResult {
    const sections = this.sections.toSorted((a, b) => a.rank - b.rank);
    const diagnostics = sections.flatMap((section) => section.diagnostics);
    const { errors, others } = this.counts;
    const dropped = Math.max(0, errors - MAX_DIAGNOSTICS) + Math.max(0, others - MAX_DIAGNOSTICS);
    if (dropped > 0) diagnostics.push({ severity: "note", message: `${dropped} more are left out.`, origin: "limit" });
    const cut = this.logCharacters > MAX_LOG_CHARACTERS ? "\n[the rest of the log is left out]\n" : "";
    const log = sections.map((section) => section.log).join("") + cut;
    const [worst] = this.failures.toSorted((a, b) => PRECEDENCE.indexOf(a.verdict) - PRECEDENCE.indexOf(b.verdict));
    return { verdict: "ok", ...worst, diagnostics, build: { log, compiled: this.compiled, cached: this.cached } };
  }

  /** A fault in an included file is met once for each source that includes it, but is reported once. */
  private admit(diagnostic: Diagnostic): boolean {
    const key = JSON.stringify(diagnostic);
    if (this.seen.has(key)) return false;
    if (++this.counts[diagnostic.severity === "error" ? "errors" : "others"] > MAX_DIAGNOSTICS) return false;
    this.seen.add(key);
    return true;
  }
}
