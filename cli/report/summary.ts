import type { JobResult, Run, Verdict } from "../../core/job.ts";
import { checksThatCount, tallyChecks } from "../../fortran/checks/tally.ts";
import { colours, counted, duration, inert } from "./text.ts";

export const verdictWords = (verdict: Verdict) => verdict.replace("_", " ");

export function paintVerdict(verdict: Verdict, text = verdictWords(verdict)): string {
  return colours.bold(verdict === "ok" ? colours.green(text) : colours.red(text));
}

function describeRepeat({ name, repeat }: Run): string {
  if (!repeat) return "";
  const { min, median, spread } = repeat.wallMs;
  return `${inert(name)}: ${repeat.count} runs, minimum ${duration(min)}, median ${duration(median)}, spread ${duration(spread)}\n`;
}

function tallyRuns(runs: Run[]): string {
  const skipped = runs.filter((run) => run.skipped).length;
  const failed = runs.filter(({ verdict }) => verdict !== "ok").length;
  return `${runs.length - failed - skipped} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`;
}

function describeRun({ exitCode, signal, wallMs, cpuMs, peakMemoryKiB }: Run): string {
  const ending = signal ? `, ${signal}` : exitCode ? `, exit code ${exitCode}` : "";
  return `run ${duration(wallMs)} (CPU ${duration(cpuMs)}, ${(peakMemoryKiB / 1024).toFixed(1)} MiB${ending})`;
}

/** The end of a report. */
export function summarise(
  { verdict, compiler, fallback, diagnostics, build, runs, timing }: JobResult,
  testing: boolean,
): string {
  const tally = (["error", "warning"] as const).flatMap((kind) => {
    const count = diagnostics.filter(({ severity }) => severity === kind).length;
    return count > 0 ? counted(count, kind) : [];
  });
  const checks = runs.flatMap(checksThatCount);
  const parts = [
    ...(tally.length > 0 ? [tally.join(", ")] : []),
    inert(`${compiler.id} ${compiler.version}${fallback ? " (fallback: no worker has Docker)" : ""}`),
    `build ${duration(timing.buildMs)} (${build.compiled} compiled, ${build.cached} cached)`,
    ...(testing ? [tallyRuns(runs)] : runs.map(describeRun)),
    ...(checks.length > 0 ? [`checks: ${tallyChecks(checks)}`] : []),
    `total ${duration(timing.totalMs)}`,
  ];
  return `${runs.map(describeRepeat).join("")}${paintVerdict(verdict)}${colours.dim(` · ${parts.join(" · ")}`)}\n`;
}
