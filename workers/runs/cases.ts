import { posix } from "node:path";
import { bytesOf } from "../../core/content.ts";
import type { Run } from "../../core/job.ts";
import type { Case } from "../../core/request.ts";
import { compareOutput } from "../../fortran/compare-output.ts";
import { kindOf } from "../../fortran/source/kinds.ts";
import { projectFiles } from "../build/build.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import { startingIn } from "../places.ts";

const CASE_FOLDER = "../case";

function judge({ expect = {} }: Case, run: Run, isDecoded: boolean): Run {
  const { exitCode = 0, stdout } = expect;
  const endedByItself = run.verdict === "ok" || (run.verdict === "runtime_error" && run.exitCode !== null);
  if (!endedByItself || (run.exitCode !== 0 && expect.exitCode === undefined)) return run;
  if (run.exitCode !== exitCode) {
    const mismatch = {
      message: `Expected exit code ${exitCode}, but got ${run.exitCode}.`,
      expected: String(exitCode),
      actual: String(run.exitCode),
    };
    return { ...run, verdict: run.verdict === "ok" ? "test_failed" : run.verdict, mismatch };
  }
  const passed: Run = { ...run, verdict: "ok", limit: undefined, fault: undefined };
  if (stdout === undefined) return passed;
  // Bytes that are not UTF-8 would all look alike as text, unless the source has shown their code page.
  const asText = isDecoded && typeof stdout === "string" && !expect.exact;
  const [wanted, got] =
    run.stdoutBase64 && !asText
      ? [bytesOf(stdout).toString("latin1"), Buffer.from(run.stdoutBase64, "base64").toString("latin1")]
      : [bytesOf(stdout).toString(), run.stdout];
  const mismatch = compareOutput(wanted, got, expect);
  return mismatch ? { ...passed, verdict: "test_failed", mismatch } : passed;
}

/** One run of the program for each case, each in a new folder that holds the project's data files. */
export function caseRunnables(
  { project, stage, request, root }: JobContext,
  program: Runnable,
  cases: Case[],
): Runnable[] {
  const data = projectFiles(project)
    .filter(({ path }) => !kindOf(path))
    .map((file) => ({ ...file, path: `${CASE_FOLDER}/${file.path}` }));
  const folder = posix.join(CASE_FOLDER, root);
  const { command, directory } = startingIn(folder, program);
  return cases.map((each, index) => ({
    name: each.name ?? `case ${index + 1}`,
    executable: program.executable,
    launcher: program.launcher,
    args: each.args ?? request.args,
    stdin: bytesOf(each.stdin ?? request.stdin),
    command,
    directory,
    async prepare() {
      await stage.workspace.remove(CASE_FOLDER);
      stage.addFolder(folder);
      stage.add(data);
    },
    review: async (run) => ({ run: judge(each, run, project.codePage() !== undefined) }),
  }));
}
