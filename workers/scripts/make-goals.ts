/** Asking about a makefile's goals, making them, and running one as a test. */
import { posix } from "node:path";
import type { Diagnostic } from "../../core/job.ts";
import { runsBesideMake, workOf } from "../../fortran/scripts/goals.ts";
import { makefilesOf } from "../../fortran/scripts/makefile.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import type { Make } from "./make-compiler.ts";
import { diagnosticsIn, type ScriptBuild, verdictOf } from "./script-build.ts";

export const makeGoals = (build: ScriptBuild, make: Make, goals: string[]) =>
  build.step("make", { ...make, argv: [...make.argv, "--output-sync=target", "--", ...goals] });

export const askMake = (build: ScriptBuild, make: Make, args: string[]) =>
  build.ask({ ...make, argv: [...make.argv, ...args] });

/** Beside a file or folder of the same name, a goal that is not marked phony is "up to date" and tests nothing. */
export function goalArguments({ project }: JobContext, { directory }: Make, goal: string): string[] {
  const namesake = posix.join(directory, goal);
  const shadowed = project.paths.some((path) => path === namesake || path.startsWith(`${namesake}/`));
  return [...(shadowed ? [`--eval=.PHONY: ${goal}`] : []), goal];
}

function ignoredFailures(stderr: string): Diagnostic[] {
  const ignored = stderr.match(/^g?make(?:\[\d+\])?: (\[.{0,300}\] Error \d+) \(ignored\)$/m)?.[1];
  const message = `A command failed, and the makefile tells make to ignore that: ${ignored}.`;
  return ignored ? [{ severity: "warning", message, origin: "project" }] : [];
}

/** A test's name starts with its makefile's folder, unless that is the root. */
export const nameIn = ({ root }: JobContext, { directory }: Make, name: string) =>
  directory === root ? name : `${posix.relative(root, directory)}/${name}`;

export function goalRun(job: JobContext, make: Make, goal: string): Runnable & Required<Pick<Runnable, "review">> {
  const { argv, environment, directory } = make;
  return {
    name: nameIn(job, make, goal),
    executable: { path: "make", sources: [] },
    args: [...argv.slice(1), ...goalArguments(job, make, goal)],
    environment,
    directory,
    isSerial: true,
    // The goal often compiles its tests first.
    memoryMiB: job.maxima.buildMemoryMiB,
    async review(run) {
      const diagnostics = diagnosticsIn(`${run.stdout}\n${run.stderr}`, job, { directory });
      const verdict = run.verdict === "runtime_error" ? verdictOf(diagnostics) : undefined;
      const fromTools = diagnostics.filter(({ origin, file }) => origin !== "project" && (file || origin === "linker"));
      return {
        run: verdict ? { ...run, verdict, fault: undefined } : run,
        diagnostics: [...fromTools.map((each) => job.hints.diagnostic(each)), ...ignoredFailures(run.stderr)],
      };
    },
  };
}

/** Asked before anything is built, so that every command is listed. In any doubt, the goal is taken to run tests. */
export async function workOfGoal(build: ScriptBuild, make: Make, goal: string) {
  if (makefilesOf(build.job.project).some(runsBesideMake)) return "runs";
  const dry = await askMake(build, make, ["--dry-run", ...goalArguments(build.job, make, goal)]);
  return dry.succeeded ? workOf(dry.log) : "runs";
}
