/** What a green result would otherwise hide: tests that did not run, and checks that were not made. */
import type { Diagnostic, JobResult, Run } from "../core/job.ts";
import { UNCHECKED } from "../core/job.ts";
import { KINDS } from "../fortran/kinds/table.ts";
import { projectError, projectNote } from "../fortran/plan/plan.ts";
import { findSign, type Sign } from "../fortran/testing/signs.ts";
import type { JobContext } from "./job-context.ts";

const NO_TESTS = "No tests were found, so nothing was run.";
const OR_ALLOW = "To pass without tests, use --no-require-tests.";

const hasStarted = ({ skipped, exitCode }: Run) => !skipped || exitCode !== null;

const warning = (message: string, { file, line, hint }: Partial<Sign> = {}): Diagnostic => ({
  ...projectError(message, { file, line }),
  severity: "warning",
  hint,
});

/** For a test job that is `ok` so far. `known` is a sign that its build has come upon. */
export function judgeTesting(job: JobContext, result: JobResult, known?: Sign): void {
  const { request, recipe } = job;
  const { kind = "plain", runs, diagnostics } = result;
  if (runs.some(hasStarted)) {
    const mayMiss = KINDS[kind].markers.length === 0 && !request.target && recipe.tests.length === 0;
    const other = known ?? (mayMiss && findSign(job, kind, { onlyForeign: true }));
    if (other) diagnostics.push(warning(`These may not be all of the tests: ${other.message}.`, other));
    return;
  }
  const disabled = runs.length > 0 ? { message: "every test is disabled", hint: "Enable one." } : undefined;
  const sign: Sign | undefined = disabled ?? known ?? findSign(job, kind);
  const message = sign ? `No test ran, although ${sign.message}.` : NO_TESTS;
  if (!(request.requireTests ?? sign)) {
    diagnostics.push(warning(message, sign));
    return;
  }
  const hint =
    request.requireTests && !sign
      ? "The request requires tests. Add one, or leave requireTests out."
      : `${sign?.hint} ${OR_ALLOW}`;
  diagnostics.push({ ...warning(message, sign), severity: "error", hint });
  result.verdict = "invalid_project";
}

/** For a job whose programs ran. */
export function uncheckedNote({ request, runner }: JobContext): Diagnostic[] {
  const { id, dialect } = runner.toolchain;
  if (request.profile !== "debug" || !dialect.unchecked) return [];
  const note = projectNote(
    `${dialect.unchecked} went unchecked, because ${id} lacks the debug profile's run-time checks.`,
  );
  return [{ ...note, code: UNCHECKED, hint: "Run it with gfortran to have them checked." }];
}
