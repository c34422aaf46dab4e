import { posix } from "node:path";
import { seeksTests } from "../../fortran/kinds/choice.ts";
import { expectsMpiCompiler } from "../../fortran/kinds/cmake.ts";
import { InvalidProject, projectError, projectNote } from "../../fortran/plan/plan.ts";
import { inRunningOrder, parseExecutableTarget, parseTests } from "../../fortran/scripts/ctest.ts";
import { joinWords } from "../../fortran/shell-words.ts";
import { signInCMake, testSwitches } from "../../fortran/testing/cmake-switch.ts";
import type { ToolCommand } from "../build/tools.ts";
import { type JobContext, type Runnable, wantsOneProgram } from "../job-context.ts";
import { absolute, fromTop } from "../places.ts";
import { buildFolderOf } from "./build-folder.ts";
import { ctestRunnable } from "./ctest.ts";
import { type MadeProgram, type ScriptBuild, splitFlags } from "./script-build.ts";

const FILE_API = ".cmake/api/v1";
const MAX_TARGETS = 5000;
const MOST_SWITCHES = 3;

const BUILD_TYPES = { debug: "Debug", release: "Release", project: "" };

function chooseCompiler({ job, report }: ScriptBuild): string {
  const { request, runner } = job;
  const isOpen =
    runner.libraries.some(({ name }) => name === "mpi") && !("CMAKE_Fortran_COMPILER" in request.variables);
  if (!isOpen || !expectsMpiCompiler(job)) return runner.toolchain.commands.fortran;
  report.add(0, "", [projectNote("The project requires MPI, so its compiler is mpifort.")]);
  return "mpifort";
}

function configureCommand(build: ScriptBuild, buildType: string): ToolCommand {
  const { request, runner } = build.job;
  const { dialect } = runner.toolchain;
  const { options, libraries } = splitFlags(build.plan.flags);
  const checks = request.profile === "debug" ? dialect.profileFlags("debug", "bounds") : [];
  const added = joinWords([...checks, ...options]);
  const own = Object.entries({
    CMAKE_BUILD_TYPE: buildType,
    CMAKE_Fortran_STANDARD_LIBRARIES: libraries.join(" "),
    MPIEXEC_MAX_NUMPROCS: request.ranks,
  });
  // CMake reads FFLAGS only while this variable is unset.
  const withAdded = ([name, value]: [string, string]) => [
    name,
    name === "CMAKE_Fortran_FLAGS" ? `${value} ${joinWords(options)}`.trim() : value,
  ];
  const definitions = [...own.filter(([, value]) => value), ...Object.entries(request.variables).map(withAdded)];
  return {
    argv: [
      "cmake",
      "-S",
      ".",
      "-B",
      absolute(buildFolderOf(build.job)),
      "-Wno-dev",
      ...definitions.map(([name, value]) => `-D${name}=${value}`),
    ],
    environment: { FC: chooseCompiler(build), ...(added && { FFLAGS: added }) },
  };
}

/** Some projects have build types of their own, and refuse CMake's usual ones. */
async function configure(build: ScriptBuild): Promise<void> {
  const { job, report } = build;
  const folder = buildFolderOf(job);
  const attempt = (buildType: string) => {
    job.stage.add([{ path: `${folder}/${FILE_API}/query/codemodel-v2`, bytes: Buffer.alloc(0) }]);
    return build.start("cmake", configureCommand(build, buildType));
  };
  const usual = BUILD_TYPES[job.request.profile];
  let run = await attempt(usual);
  if (
    !run.succeeded &&
    usual &&
    !job.request.variables.CMAKE_BUILD_TYPE &&
    /CMake Error.*\n.*build.?type/i.test(run.log)
  ) {
    report.add(0, "", [
      projectNote(`The project refuses the build type ${usual}, so it is built with its own default.`),
    ]);
    for (const name of ["CMakeCache.txt", "CMakeFiles"]) await job.stage.workspace.remove(`${folder}/${name}`);
    run = await attempt("");
  }
  build.record(run);
}

async function executableTargets(job: JobContext): Promise<MadeProgram[]> {
  const [{ workspace }, folder] = [job.stage, buildFolderOf(job)];
  const replies = `${folder}/${FILE_API}/reply`;
  const files = (await workspace.list(replies)).filter(({ path }) => path.startsWith("target-"));
  const targets = [];
  for (const { path } of files.slice(0, MAX_TARGETS)) {
    const target = parseExecutableTarget(String(await workspace.read(`${replies}/${path}`, 8 << 20)));
    if (target) targets.push({ ...target, path: fromTop(posix.resolve(absolute(folder), target.path)) });
  }
  return targets.sort((a, b) => a.name.localeCompare(b.name));
}

async function compile(build: ScriptBuild, targets: string[]): Promise<void> {
  const jobs = String(build.job.stage.workspace.parallelism);
  const chosen = targets.length > 0 ? ["--target", ...targets] : [];
  // Each target's output comes in one piece, between lines that name its folder, so a failure's own lines can be told.
  const argv = [
    "cmake",
    "--build",
    absolute(buildFolderOf(build.job)),
    "--parallel",
    jobs,
    ...chosen,
    "--",
    "--output-sync=target",
    "--print-directory",
  ];
  const log = await build.step("cmake --build", { argv });
  build.report.compiled += log.match(/ Building \w+ object /g)?.length ?? 0;
}

async function listTests(build: ScriptBuild) {
  const { log } = await build.ask({ argv: ["ctest", "--show-only=json-v1"], directory: buildFolderOf(build.job) });
  const tests = parseTests(log);
  if (tests) return tests;
  throw new InvalidProject([projectError(`CTest could not list the tests: ${log.slice(0, 500)}`)]);
}

const readCache = async (job: JobContext) =>
  String((await job.stage.workspace.read(`${buildFolderOf(job)}/CMakeCache.txt`, 2 << 20)) ?? "");

/** Many projects build their tests only when an option says so, as their own CI does. */
async function turnTestsOn(build: ScriptBuild): Promise<void> {
  const { job, report } = build;
  const tried = new Set(Object.keys(job.request.variables));
  for (let left = MOST_SWITCHES; left > 0; left--) {
    const [name, value] = testSwitches(job, await readCache(job)).find(([each]) => !tried.has(each)) ?? [];
    if (!name || (await listTests(build)).length > 0) return;
    tried.add(name);
    report.add(0, "", [projectNote(`The project has no tests by default, so it is configured with ${name}=${value}.`)]);
    await build.step("cmake", { argv: ["cmake", "-Wno-dev", `-D${name}=${value}`, absolute(buildFolderOf(job))] });
  }
}

/** Projects often keep their tests out of the default target. Those that a test names are then built as well. */
async function buildTests(build: ScriptBuild): Promise<Runnable[]> {
  const { job } = build;
  const folder = buildFolderOf(job);
  let tests = await listTests(build);
  const scripts = await build.ask({
    argv: ["grep", "-rh", "--include=CTestTestfile.cmake", "^ *add_test", absolute(folder)],
  });
  const named = new Set(scripts.log.split(/[\s"/()=;]+/));
  const present = new Set((await job.stage.workspace.list(folder)).map(({ path }) => posix.join(folder, path)));
  const unbuilt = (await executableTargets(job)).filter(
    ({ path }) => named.has(posix.basename(path)) && !present.has(path),
  );
  if (unbuilt.length > 0 && job.request.targets.length === 0) {
    await compile(
      build,
      unbuilt.map(({ name }) => name),
    );
    tests = await listTests(build);
  }
  if (tests.length === 0) build.sign = signInCMake(job, await readCache(job));
  const { target } = job.request;
  const chosen = new Set(tests.filter(({ name }) => target === undefined || name === target));
  if (target !== undefined && chosen.size === 0)
    throw new InvalidProject([projectError(`CTest has no test named ${JSON.stringify(target)}.`)]);
  for (const test of chosen)
    for (const other of tests) if (test.properties.DEPENDS.includes(other.name)) chosen.add(other);
  return inRunningOrder(tests.filter((test) => chosen.has(test))).map((test) =>
    ctestRunnable(job, folder, test, tests),
  );
}

export async function buildWithCMake(build: ScriptBuild): Promise<Runnable[]> {
  const { job } = build;
  const { request } = job;
  await configure(build);
  if (wantsOneProgram(request)) {
    const program = build.chooseProgram(await executableTargets(job));
    await compile(build, [...request.targets, program.name]);
    return [program];
  }
  if (seeksTests(job)) await turnTestsOn(build);
  const testing = request.action === "test";
  await compile(build, testing || !request.target ? request.targets : [...request.targets, request.target]);
  return testing ? buildTests(build) : [];
}
