/** What every report format is written from. */
import type { Diagnostic, JobResult, Place, Run } from "../../core/job.ts";
import { failedChecks } from "../../fortran/checks/tally.ts";
import { type Comparison, describeSlowdown } from "../baseline/comparison.ts";
import { describeCheck, overruledChecks } from "../report/checks.ts";
import { hasFailed } from "../report/runs.ts";
import { verdictWords } from "../report/summary.ts";
import { buildVerdict } from "../report/table.ts";
import { inert } from "../report/text.ts";

const LONGEST_MESSAGE = 4000;
const MOST_CHECKS_OF_A_RUN = 50;

export interface Location {
  /** From the top of the workspace, with forward slashes. */
  path: string;
  line?: number;
  column?: number;
}

export interface Outcome {
  results: JobResult[];
  comparisons: Comparison[];
  /** Nothing for a place outside the workspace. */
  locate(place: Place): Location | undefined;
}

/** A diagnostic, a failed run or check, or a slowdown. Its messages are `inert`. */
export interface Finding {
  compilers: string[];
  severity: Diagnostic["severity"];
  rule: string;
  message: string;
  location?: Location;
  related: { message: string; location: Location }[];
  /** The name of the run that it is about. */
  run?: string;
}

const RANK = { error: 0, warning: 1, note: 2 };

const brief = (text: string) => inert(text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text);

export const describeLocation = ({ path, line, column }: Location) => [path, line, column].filter(Boolean).join(":");

/** The hint goes into the words, and so does a place that no report can point to. */
function placed(message: string, place: Place & { hint?: string }, location: Location | undefined) {
  const where = !location && place.file ? `${describeLocation({ ...place, path: place.file })}: ` : "";
  return { message: brief(where + message) + (place.hint ? `\nHint: ${brief(place.hint)}` : ""), location };
}

function ofDiagnostic(diagnostic: Diagnostic, { locate }: Outcome): Omit<Finding, "compilers"> {
  const { severity, code, origin, message, related = [] } = diagnostic;
  return {
    severity,
    rule: inert(code ?? `${origin}-${severity}`),
    ...placed(message, diagnostic, locate(diagnostic)),
    related: related.flatMap((note) => {
      const location = locate(note);
      return location ? { message: brief(note.message), location } : [];
    }),
  };
}

/** A fault in a fetched library is laid at the project's own call into it. */
function ofRun({ name, verdict, fault, mismatch }: Run, { locate }: Outcome): Omit<Finding, "compilers"> {
  const calls = (fault?.backtrace ?? []).flatMap((frame) => {
    const location = locate(frame);
    return location ? { message: brief(`in ${frame.procedure ?? "?"}`), location } : [];
  });
  const message = `${name}: ${mismatch?.message ?? fault?.message ?? verdictWords(verdict)}`;
  return {
    severity: "error",
    rule: verdict.replace("_", "-"),
    ...placed(message, fault ?? {}, locate(fault ?? {}) ?? calls[0]?.location),
    related: calls.length > 1 ? calls : [],
    run: name,
  };
}

/** They are errors only if the run has failed. */
function ofChecks(run: Run, { locate }: Outcome): Omit<Finding, "compilers">[] {
  const severity: Finding["severity"] = hasFailed(run) ? "error" : "warning";
  const common = { severity, rule: "check-failed", related: [], run: run.name };
  const overruled = overruledChecks(run);
  return [
    ...(overruled ? [{ ...common, message: brief(overruled) }] : []),
    ...failedChecks(run)
      .slice(0, MOST_CHECKS_OF_A_RUN)
      .map((check) => ({ ...common, ...placed(`${run.name}: ${describeCheck(check)}`, check, locate(check)) })),
  ];
}

export function findingsOf(result: JobResult, outcome: Outcome): Finding[] {
  const { compiler, diagnostics, runs } = result;
  const findings = [
    ...diagnostics.map((diagnostic) => ofDiagnostic(diagnostic, outcome)),
    ...runs.filter(hasFailed).map((run) => ofRun(run, outcome)),
    ...runs.flatMap((run) => ofChecks(run, outcome)),
  ];
  const verdict = buildVerdict(result);
  if (verdict !== "ok" && !diagnostics.some(({ severity }) => severity === "error")) {
    const message = `The job ended as "${verdictWords(verdict)}".`;
    findings.push({ severity: "error", rule: verdict.replace("_", "-"), message, related: [] });
  }
  for (const comparison of outcome.comparisons) {
    const { name, change, fails } = comparison;
    if (comparison.compiler !== compiler.id || change !== "slower") continue;
    const message = brief(`${name}: ${describeSlowdown(comparison)}`);
    findings.push({ severity: fails ? "error" : "warning", rule: "slowdown", message, related: [], run: name });
  }
  return findings.map((finding) => ({ ...finding, compilers: [compiler.id] }));
}

/** Errors come first, and what several compilers say alike is said once. */
export function mergedFindings(outcome: Outcome): Finding[] {
  const merged = new Map<string, Finding>();
  for (const finding of outcome.results.flatMap((result) => findingsOf(result, outcome))) {
    const key = JSON.stringify([finding.severity, finding.location, finding.message]);
    const compilers = [...new Set([...(merged.get(key)?.compilers ?? []), ...finding.compilers])];
    merged.set(key, { ...finding, compilers });
  }
  return [...merged.values()].sort((a, b) => RANK[a.severity] - RANK[b.severity]);
}

/** In the form that compilers use. */
export function describeFinding({ severity, message, location, related }: Finding): string {
  const where = location ? `${describeLocation(location)}: ` : "";
  const notes = related.map((note) => `\n  ${describeLocation(note.location)}: ${note.message}`);
  return inert(`${where}${severity}: ${message}${notes.join("")}`);
}
