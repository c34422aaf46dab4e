import { posix } from "node:path";
import { BUILD_FOLDER } from "../../fortran/layout.ts";
import { InvalidProject, projectError, projectNote } from "../../fortran/plan/plan.ts";
import { inRunningOrder, parseExecutableTarget, parseTests } from "../../fortran/scripts/ctest.ts";
import { joinWords } from "../../fortran/shell-words.ts";
import { signInCMake } from "../../fortran/testing/cmake-switch.ts";
import type { ToolCommand } from "../build/tools.ts";
import { type Built, type JobContext, type Runnable, wantsOneProgram } from "../job-context.ts";
import { ctestRunnable } from "./ctest.ts";
import { chooseExecutable, ScriptBuild, splitFlags } from "./script-build.ts";

const FILE_API = `${BUILD_FOLDER}/.cmake/api/v1`;
const MAX_TARGETS = 5000;

const BUILD_TYPES = { debug: "Debug", release: "Release", project: "" };

function configureCommand(job: JobContext, flags: string[], buildType: string): ToolCommand {
  const { request, runner } = job;
  const { dialect, commands } = runner.toolchain;
  const { options, libraries } = splitFlags(job, flags);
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
      BUILD_FOLDER,
      "-Wno-dev",
      ...definitions.map(([name, value]) => `-D${name}=${value}`),
    ],
    environment: { FC: commands.fortran, ...(added && { FFLAGS: added }) },
  };
}

/** Some projects have build types of their own, and refuse CMake's usual ones. */
async function configure(build: ScriptBuild, flags: string[]): Promise<void> {
  const { job, report } = build;
  const attempt = (buildType: string) => {
    job.stage.add([{ path: `${FILE_API}/query/codemodel-v2`, bytes: Buffer.alloc(0) }]);
    return build.start("cmake", configureCommand(job, flags, buildType));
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
    await job.stage.workspace.remove(BUILD_FOLDER);
    run = await attempt("");
  }
  build.record(run);
}

async function executableTargets({ stage: { workspace } }: JobContext): Promise<{ name: string; path: string }[]> {
  const replies = (await workspace.list(`${FILE_API}/reply`)).filter(({ path }) => path.startsWith("target-"));
  const targets = [];
  for (const { path } of replies.slice(0, MAX_TARGETS)) {
    const target = parseExecutableTarget(String(await workspace.read(`${FILE_API}/reply/${path}`, 8 << 20)));
    if (target)
      targets.push({ ...target, path: target.path.startsWith("/") ? target.path : `${BUILD_FOLDER}/${target.path}` });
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
    BUILD_FOLDER,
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
  const { log } = await build.ask({ argv: ["ctest", "--show-only=json-v1"], directory: BUILD_FOLDER });
  const tests = parseTests(log);
  if (tests) return tests;
  throw new InvalidProject([projectError(`CTest could not list the tests: ${log.slice(0, 500)}`)]);
}

/** Projects often keep their tests out of the default target. Those that a test names are then built as well. */
async function buildTests(build: ScriptBuild): Promise<Runnable[]> {
  const { job } = build;
  let tests = await listTests(build);
  const scripts = await build.ask({
    argv: ["grep", "-rh", "--include=CTestTestfile.cmake", "^ *add_test", BUILD_FOLDER],
  });
  const named = new Set(scripts.log.split(/[\s"/()=;]+/));
  const present = new Set((await job.stage.workspace.list(BUILD_FOLDER)).map(({ path }) => `${BUILD_FOLDER}/${path}`));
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
  if (tests.length === 0) {
    const cache = await job.stage.workspace.read(`${BUILD_FOLDER}/CMakeCache.txt`, 2 << 20);
    build.sign = signInCMake(job.project, String(cache ?? ""));
  }
  const { target } = job.request;
  const chosen = new Set(tests.filter(({ name }) => target === undefined || name === target));
  if (target !== undefined && chosen.size === 0)
    throw new InvalidProject([projectError(`CTest has no test named ${JSON.stringify(target)}.`)]);
  for (const test of chosen)
    for (const other of tests) if (test.properties.DEPENDS.includes(other.name)) chosen.add(other);
  return inRunningOrder(tests.filter((test) => chosen.has(test))).map((test) => ctestRunnable(job, test));
}

export function buildWithCMake(job: JobContext, flags: string[]): Promise<Built> {
  const { request } = job;
  const build = new ScriptBuild(job);
  return build.carryOut(async () => {
    await configure(build, flags);
    if (wantsOneProgram(request)) {
      const program = chooseExecutable(await executableTargets(job), request.target);
      await compile(build, [...request.targets, program.name]);
      return [program];
    }
    const testing = request.action === "test";
    await compile(build, testing || !request.target ? request.targets : [...request.targets, request.target]);
    return testing ? buildTests(build) : [];
  });
}
