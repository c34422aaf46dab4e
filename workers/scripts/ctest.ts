import type { Run } from "../../core/job.ts";
import { sha256 } from "../../fortran/project.ts";
import { type CTest, environmentOf, fixturesOf } from "../../fortran/scripts/ctest.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import { fromTop } from "../places.ts";

const MATCH_FOLDER = "../match";
const MATCH_SCRIPT = `file(READ output text)
file(READ pattern pattern)
if(text MATCHES "\${pattern}")
  message("matched")
endif()
`;

/** The patterns are the project's, so CMake matches them in the sandbox: in its own dialect, and within a time limit. */
async function firstMatch(
  { stage, maxima }: JobContext,
  patterns: string[],
  { name, stdout, stderr }: Run,
): Promise<string | undefined> {
  // Tests may end at the same time.
  const directory = `${MATCH_FOLDER}/${sha256(name).slice(0, 16)}`;
  for (const pattern of patterns) {
    const files = { "match.cmake": MATCH_SCRIPT, output: stdout + stderr, pattern };
    stage.add(
      Object.entries(files).map(([file, text]) => ({ path: `${directory}/${file}`, bytes: Buffer.from(text) })),
    );
    const limits = { wallMs: 10_000, memoryMiB: maxima.buildMemoryMiB, outputBytes: 1024 };
    const outcome = await stage.run({
      kind: "tool",
      argv: ["cmake", "-P", "match.cmake"],
      directory,
      ...limits,
    });
    await stage.workspace.remove(directory);
    if (outcome.stdout.toString() === "matched\n") return pattern;
  }
  return undefined;
}

/** Judges a test as CTest does. A signal or a limit fails it, whatever its properties say. */
async function judge(job: JobContext, { properties }: CTest, run: Run): Promise<Run> {
  if (run.exitCode === null || (run.verdict !== "ok" && run.verdict !== "runtime_error")) return run;
  const passed: Run = { ...run, verdict: "ok", fault: undefined };
  const failed = (message: string): Run => ({ ...run, verdict: "test_failed", mismatch: { message } });
  const skipped =
    run.exitCode === properties.SKIP_RETURN_CODE || (await firstMatch(job, properties.SKIP_REGULAR_EXPRESSION, run));
  if (skipped) return { ...passed, skipped: true };

  const required = properties.PASS_REGULAR_EXPRESSION;
  const forbidden = await firstMatch(job, properties.FAIL_REGULAR_EXPRESSION, run);
  let judged = required.length > 0 ? passed : run;
  if (forbidden !== undefined)
    judged = failed(`The output matches the FAIL_REGULAR_EXPRESSION ${JSON.stringify(forbidden)}.`);
  else if (required.length > 0 && (await firstMatch(job, required, run)) === undefined) {
    judged = failed(`The output matches no PASS_REGULAR_EXPRESSION of ${JSON.stringify(required)}.`);
  }
  if (!properties.WILL_FAIL) return judged;
  return judged.verdict === "ok" ? failed("The test is marked WILL_FAIL, but it passed.") : passed;
}

/** Tests are started directly and not by ctest, so that each has its own output, measurements and fault. */
export function ctestRunnable(job: JobContext, folder: string, test: CTest, all: CTest[]): Runnable {
  const {
    WORKING_DIRECTORY,
    TIMEOUT,
    DISABLED,
    LABELS,
    DEPENDS,
    RUN_SERIAL,
    RESOURCE_LOCK,
    PROCESSORS = 1,
  } = test.properties;
  const [path = `${folder}/${test.name} (not built)`, ...args] = test.command;
  return {
    name: test.name,
    executable: { path, sources: [] },
    args,
    directory: WORKING_DIRECTORY ? fromTop(WORKING_DIRECTORY) : folder,
    environment: environmentOf(test),
    seconds: TIMEOUT && TIMEOUT > 0 ? TIMEOUT : undefined,
    disabled: DISABLED,
    labels: LABELS,
    after: DEPENDS,
    fixtures: () => fixturesOf(test, all),
    isSerial: RUN_SERIAL || RESOURCE_LOCK.length > 0 || PROCESSORS > 1,
    review: async (run) => ({ run: await judge(job, test, run) }),
  };
}
