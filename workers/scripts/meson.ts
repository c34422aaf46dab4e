import type { Run } from "../../core/job.ts";
import { seeksTests } from "../../fortran/kinds/choice.ts";
import { InvalidProject, projectError, projectNote } from "../../fortran/plan/plan.ts";
import {
  endingOf,
  labelsOf,
  type MesonTest,
  parseMesonExecutables,
  parseMesonTests,
  secondsOf,
  TEST_LISTER,
  testOptionIn,
} from "../../fortran/scripts/meson.ts";
import { type Runnable, wantsOneProgram } from "../job-context.ts";
import { absolute, fromTop } from "../places.ts";
import { buildFolderOf } from "./build-folder.ts";
import type { ScriptBuild } from "./script-build.ts";
import { wrapCompiler } from "./wrappers.ts";

const LISTER = "../meson/tests.py";
const LISTED = "../meson/tests.json";
const REPORT_BYTES = 32 << 20;

/** How to call Meson's tools, in the build folder. */
interface Configured {
  directory: string;
  environment: Record<string, string>;
}

async function configure(build: ScriptBuild): Promise<Configured> {
  const { profile, variables } = build.job.request;
  const checks = profile === "debug" ? build.job.runner.toolchain.dialect.profileFlags(profile, "bounds") : [];
  const [directory, environment] = [buildFolderOf(build.job), await wrapCompiler(build, checks)];
  const options = { ...(profile !== "project" && { buildtype: profile }), b_colorout: "never", ...variables };
  const definitions = Object.entries(options).map(([name, value]) => `-D${name}=${value}`);
  await build.configure("meson setup", { argv: ["meson", "setup", absolute(directory), ...definitions], environment });
  return { directory, environment };
}

const introspect = async ({ job }: ScriptBuild, { directory }: Configured, subject: string) =>
  String(await job.stage.workspace.read(`${directory}/meson-info/intro-${subject}.json`, REPORT_BYTES));

/** Many projects build their tests only when an option says so, as their own CI does. */
async function turnTestsOn(build: ScriptBuild, meson: Configured): Promise<void> {
  if ((await introspect(build, meson, "tests")).trim() !== "[]") return;
  const { name, value } = testOptionIn(await introspect(build, meson, "buildoptions")) ?? {};
  if (!name || name in build.job.request.variables) return;
  build.report.add(0, "", [
    projectNote(`The project has no tests by default, so it is configured with ${name}=${value}.`),
  ]);
  const argv = ["meson", "setup", "--reconfigure", absolute(meson.directory), `-D${name}=${value}`];
  await build.configure("meson setup", { argv, environment: meson.environment });
}

/** Meson knows its targets by name, and Ninja starts faster. */
async function compile(
  build: ScriptBuild,
  meson: Configured,
  targets: string[],
  ninjaTargets = ["all"],
): Promise<void> {
  const jobs = `-j${build.job.stage.workspace.parallelism}`;
  const argv = targets.length > 0 ? ["meson", "compile", jobs, ...targets] : ["ninja", jobs, ...ninjaTargets];
  const log = await build.step("meson compile", { ...meson, argv });
  build.report.compiled += log.match(/\] Compiling \S+ object /g)?.length ?? 0;
}

/** A limit fails a test, whatever it is marked. */
function judge(test: MesonTest, run: Run): Run {
  const hasEnded = run.exitCode !== null || run.signal !== null;
  if (!hasEnded || (run.verdict !== "ok" && run.verdict !== "runtime_error")) return run;
  const { outcome, reason } = endingOf(test, run.exitCode, run.stdout);
  if (outcome === "failed") return reason ? { ...run, verdict: "test_failed", mismatch: { message: reason } } : run;
  return { ...run, verdict: "ok", fault: undefined, ...(outcome === "skipped" && { skipped: true }) };
}

/** Tests are started directly, so that each has its own output, measurements and fault. */
function testRun(test: MesonTest): Runnable {
  const [path = "", ...args] = test.command;
  return {
    name: test.name,
    executable: { path, sources: [] },
    args,
    directory: fromTop(test.directory),
    environment: test.environment,
    seconds: secondsOf(test),
    labels: labelsOf(test),
    isSerial: !test.isParallel,
    review: async (run) => ({ run: judge(test, run) }),
  };
}

async function listTests(build: ScriptBuild, meson: Configured): Promise<Runnable[]> {
  const { stage, request } = build.job;
  stage.add([{ path: LISTER, bytes: Buffer.from(TEST_LISTER) }]);
  const argv = ["meson", "runpython", ...[LISTER, meson.directory, LISTED].map(absolute)];
  const { log } = await build.ask({ ...meson, argv });
  const listed = parseMesonTests(String(await stage.workspace.read(LISTED, REPORT_BYTES)));
  if (!listed) throw new InvalidProject([projectError(`Meson could not list the tests: ${log.slice(-500)}`)]);

  const { target, tests: { labels: asked = [] } = {} } = request;
  const excluded = listed.excluded.filter((suite) => !asked.includes(suite));
  const isWanted = ({ name, labels = [] }: Runnable) =>
    target === undefined ? !labels.some((label) => excluded.includes(label)) : name === target;
  const tests = listed.tests.map(testRun).filter(isWanted);
  if (target === undefined || tests.length > 0) return tests;
  throw new InvalidProject([projectError(`Meson has no test named ${JSON.stringify(target)}.`)]);
}

export async function buildWithMeson(build: ScriptBuild): Promise<Runnable[]> {
  const { request } = build.job;
  const { target, targets } = request;
  const meson = await configure(build);
  if (wantsOneProgram(request)) {
    const listed = parseMesonExecutables(await introspect(build, meson, "targets"));
    const program = build.chooseProgram(listed.map((each) => ({ ...each, path: fromTop(each.path) })));
    if (targets.length > 0) await compile(build, meson, targets);
    await compile(build, meson, [], [absolute(program.executable.path).replace(`${absolute(meson.directory)}/`, "./")]);
    return [program];
  }
  if (request.action !== "test") {
    await compile(build, meson, target ? [...targets, target] : targets);
    return [];
  }
  if (seeksTests(build.job)) await turnTestsOn(build, meson);
  await compile(build, meson, targets, ["all", "meson-test-prereq"]);
  return listTests(build, meson);
}
