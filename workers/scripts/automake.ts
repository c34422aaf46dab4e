/** A run for each of Automake's tests. `make check` would pass with none, and would hide which one failed. */
import { posix } from "node:path";
import type { Run } from "../../core/job.ts";
import { InvalidProject, projectError } from "../../fortran/plan/plan.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import type { Make } from "./make-compiler.ts";
import { askMake, goalRun, makeGoals, nameIn } from "./make-goals.ts";
import { buildMakeTests } from "./make-tests.ts";
import type { ScriptBuild } from "./script-build.ts";

const MOST_FOLDERS = 500;
const LISTS = {
  tests: "$(TESTS)",
  needs: "$(check_LIBRARIES) $(check_LTLIBRARIES) $(check_PROGRAMS) $(check_SCRIPTS) $(check_DATA)",
  folders: "$(SUBDIRS)",
};
const QUERY = Object.entries(LISTS).map(([name, value]) => `$(info fortyard-${name} ${value})`);

/** A rule with a prerequisite or a recipe. */
const ruleFor = (goals: string) => new RegExp(`^(${goals})[ \\t]*:(?=[ \\t]*\\S|[ \\t]*\\n\\t)`, "m");

async function listsIn(build: ScriptBuild, make: Make) {
  const { log } = await askMake(build, make, [`--eval=fortyard-lists: ; @: ${QUERY.join("")}`, "fortyard-lists"]);
  const list = (name: keyof typeof LISTS) =>
    log.match(new RegExp(`^fortyard-${name} (.*)`, "m"))?.[1]?.match(/\S+/g) ?? [];
  return { tests: list("tests"), needs: list("needs"), folders: list("folders") };
}

/** The harness prints a failed test's log, and that holds what the runtime said. */
function withOwnFault({ runner, locator }: JobContext, run: Run): Run {
  const printed = run.verdict === "runtime_error" ? runner.toolchain.dialect.parseFault(run.stdout) : undefined;
  if (!printed) return run;
  const { file, line } = [printed, ...printed.frames].map((raw) => locator.place(raw)).find((each) => each.file) ?? {};
  return { ...run, fault: { ...run.fault, message: printed.message, file, line, backtrace: [] } };
}

/** What the test itself printed, in place of the harness's summary. The serial harness keeps no log. */
async function withOwnOutput({ stage, project, request }: JobContext, test: string, run: Run): Promise<Run> {
  const read = (stem: string) => stage.workspace.read(`${stem}.log`, request.limits.outputKiB * 1024);
  const hasRun = !/^\/|^\.\./.test(test) && /^(X?PASS|X?FAIL|SKIP|ERROR): /m.test(run.stdout);
  const log = hasRun ? ((await read(test)) ?? (await read(test.replace(/\.\w+$/, "")))) : undefined;
  if (!log) return run;
  const { text, base64 } = project.printable(log);
  return { ...run, stdout: text, stdoutBase64: base64, stderr: "", stderrBase64: undefined };
}

function testRun(job: JobContext, make: Make, test: string): Runnable {
  const whole = goalRun(job, { ...make, argv: [...make.argv, `TESTS=${test}`, "VERBOSE=1"] }, "check-TESTS");
  return {
    ...whole,
    name: nameIn(job, make, test),
    async review(ran) {
      const { run, diagnostics } = await whole.review(ran);
      const isSkipped = run.verdict === "ok" && /^SKIP: /m.test(run.stdout) && !/^(PASS|XFAIL): /m.test(run.stdout);
      const judged = isSkipped ? { ...run, skipped: true } : withOwnFault(job, run);
      return { run: await withOwnOutput(job, posix.join(make.directory, test), judged), diagnostics };
    },
  };
}

/** Builds the tests of one folder. It gives them, and the folders that `make check` would enter from there. */
async function visit(build: ScriptBuild, make: Make): Promise<{ runnables: Runnable[]; folders: string[] }> {
  const { job } = build;
  const read = async (name: string) =>
    String((await job.stage.workspace.read(posix.join(make.directory, name), 8 << 20)) ?? "");
  const [written, generated] = [await read("Makefile.am"), await read("Makefile")];
  // Only `make check` knows what a rule of the project's own adds.
  if (ruleFor("check").test(written)) return { runnables: [goalRun(job, make, "check")], folders: [] };
  if (!/^check-am:/m.test(generated)) {
    const hasTests = /^check[ \t]*:.*\n\t/m.test(generated);
    return { runnables: hasTests ? [goalRun(job, make, "check")] : [], folders: [] };
  }
  const { tests, needs, folders } = await listsIn(build, make);
  if (needs.length > 0) await makeGoals(build, make, needs);
  const local = ruleFor("check-local").test(generated) ? [goalRun(job, make, "check-local")] : [];
  const own = /^(tests?)[ \t]*:.*\n\t/m.exec(written)?.[1];
  const runnables = [...tests.map((test) => testRun(job, make, test)), ...local];
  const isAlone = own && runnables.length === 0 && folders.length === 0;
  return { runnables: isAlone ? [goalRun(job, make, own)] : runnables, folders };
}

export async function buildAutomakeTests(build: ScriptBuild, make: Make): Promise<Runnable[]> {
  const { target, targets } = build.job.request;
  await makeGoals(build, make, targets);
  const all: Runnable[] = [];
  const directories = new Set([make.directory]);
  for (const directory of directories) {
    const { runnables, folders } = await visit(build, { ...make, directory });
    all.push(...runnables);
    for (const folder of folders) directories.add(posix.join(directory, folder, "."));
    if (directories.size > MOST_FOLDERS)
      throw new InvalidProject([projectError(`SUBDIRS leads to more than ${MOST_FOLDERS} folders.`)]);
  }
  if (target === undefined || target === "check") return all;
  const named = all.filter(({ name }) => name === target);
  return named.length > 0 ? named : buildMakeTests(build, make);
}
