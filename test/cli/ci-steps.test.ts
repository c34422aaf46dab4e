import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { packageRoot } from "../../core/installation.ts";
import { folderWith, outcomeOf, plainEnvironment } from "../support/command.ts";
import { program } from "../support/fortran.ts";
import { startProxy } from "../support/proxy.ts";
import { readJunit, readSarif, workflowCommands } from "../support/reports.ts";

const KEY = "a-key-that-must-stay-unseen";
/** A shell would split this name, and run a part of it. */
const FOLDER = "a $(touch ran) `touch ran`; b";
const project = {
  [`${FOLDER}/test/good.f90`]: program("good", "integer :: unused"),
  [`${FOLDER}/test/bad.f90`]: program("bad", "print *, 'clue'", "error stop 'wrong'"),
};

const read = (...path) => readFileSync(join(...path), "utf8");

/** Stands for the check of the key, which the tests' own service has never issued. */
function demandKey() {
  return startProxy(({ headers, refuse }) => {
    const isRight = headers.authorization === `Bearer ${KEY}`;
    delete headers.authorization;
    return !isRight && refuse(401, 0);
  });
}

describe("the GitHub Action", () => {
  const action = parse(read(packageRoot, "infra/github-action/action.yml"));

  /** As the runner does it: each declared input is a variable, and the entry point starts in the workspace. */
  function runAction(inputs, workspace) {
    const variables = Object.entries(action.inputs).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      inputs[name] ?? input.default ?? "",
    ]);
    const env = {
      ...{ PATH: process.env.PATH, CI: "true", GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: workspace },
      ...{ GITHUB_STEP_SUMMARY: join(workspace, "summary"), ...Object.fromEntries(variables) },
    };
    const main = join(packageRoot, "infra/github-action", action.runs.main);
    return outcomeOf(spawn(process.execPath, [main], { cwd: workspace, env }));
  }

  it("tests a project on two compilers, annotates it, and keeps the key to itself", async () => {
    const workspace = folderWith(project);
    const inputs = {
      url: (await demandKey()).url,
      "api-key": `${KEY}\n`,
      path: FOLDER,
      compiler: "gfortran, gfortran-14",
    };
    const reports = {
      flags: "-Wall -Wextra",
      junit: "$HOME.xml",
      sarif: "s.sarif",
      options: "--code-quality 'q 1.json'",
    };
    const { code, stdout, stderr } = await runAction({ ...inputs, ...reports }, workspace);
    expect(code).toBe(1);
    expect(workflowCommands(stdout + stderr)).toMatchObject([
      { command: "error", file: `${FOLDER}/test/bad.f90`, line: "3", title: "runtime-error (gfortran, gfortran-14)" },
      { command: "warning", file: `${FOLDER}/test/good.f90`, line: "2" },
    ]);
    const written = ["$HOME.xml", "q 1.json", "s.sarif", "summary"];
    expect(readdirSync(workspace).sort()).toEqual([...written, FOLDER].sort());
    expect(await readJunit(read(workspace, "$HOME.xml"))).toMatchObject({ tests: 4, failures: 2 });
    expect(readSarif(read(workspace, "s.sarif")).runs).toHaveLength(2);
    expect(read(workspace, "summary")).toContain("clue");
    expect(stdout + stderr + written.map((name) => read(workspace, name))).not.toContain(KEY);
  });

  it("passes with nothing but an address", async () => {
    const workspace = folderWith({ "test/a.f90": program("a") });
    expect((await runAction({ url: plainEnvironment().FORTYARD_URL }, workspace)).code).toBe(0);
    expect(read(workspace, "summary")).toContain("Fortyard: passed");
  });

  it("writes coverage, and sums it up", async () => {
    const workspace = folderWith({ "lib/test/a.f90": program("a", "if (iargc() > 0) then", "print *, 1", "end if") });
    const inputs = { url: plainEnvironment().FORTYARD_URL, path: "lib", kind: "plain", coverage: "out/lcov.info" };
    expect((await runAction(inputs, workspace)).code).toBe(0);
    expect(read(workspace, "out/lcov.info")).toMatch(/^SF:lib\/test\/a.f90$.*^DA:3,0$/ms);
    expect(read(workspace, "summary")).toContain("#### Coverage: 75.0% of lines (3 of 4, in 1 file)");
    expect(read(workspace, "summary")).toContain("| `lib/test/a.f90` | `75.0%` | `3 of 4` | `3` |");
  });

  it("takes a root, and filters with a value on each line", async () => {
    const tests = ["unit_a", "unit_slow", "io", "other"].map((name) => [`app/test/${name}.f90`, program(name)]);
    const workspace = folderWith({ ...Object.fromEntries(tests), "app/test/unit_broken.f90": "not Fortran\n" });
    const inputs = { url: plainEnvironment().FORTYARD_URL, root: "app", exclude: "**/*broken*", junit: "j.xml" };
    const { code } = await runAction({ ...inputs, tests: "unit_*\n  io\n", "exclude-tests": "*slow" }, workspace);
    const [{ testcase }] = (await readJunit(read(workspace, "j.xml"))).testsuite;
    expect([code, testcase.map(({ name }) => name)]).toEqual([0, ["io", "unit_a"]]);
  });

  it("can require tests of a project that shows no sign of any", async () => {
    const inputs = { url: plainEnvironment().FORTYARD_URL, "require-tests": "true" };
    const { code, stderr } = await runAction(inputs, folderWith({ "a.f90": program("a") }));
    expect([code, stderr]).toEqual([1, expect.stringContaining("invalid project")]);
  });

  it.each([
    [{ "require-tests": "maybe" }, 'The input "require-tests" must be true or false'],
    [{ url: "" }, 'The input "url" must be'],
    [{ command: "serve" }, 'The input "command" must be one of'],
    [{ "fail-on-slowdown": "yes" }, "must be true or false"],
    [{ "fail-on-slowdown": "true", baseline: "old.json" }, "old.json: it does not exist"],
    [{ "api-key": `${KEY}\n${KEY}` }, "The API key holds a character"],
  ])("fails with an annotation for %j", async (inputs, message) => {
    const { code, stdout, stderr } = await runAction({ url: plainEnvironment().FORTYARD_URL, ...inputs }, folderWith());
    expect([code, workflowCommands(stderr)]).toMatchObject([2, [{ message: expect.stringContaining(message) }]]);
    expect(stdout + stderr).not.toContain(KEY);
  });
});

describe("the GitLab template", () => {
  const job = parse(read(packageRoot, "infra/gitlab/fortyard.yml"))[".fortyard"];

  /** The runner joins the lines into one script, which ends at the first failure. */
  function runJob(variables, folder) {
    const env = { PATH: process.env.PATH, GITLAB_CI: "true", CI_PROJECT_DIR: folder, ...job.variables, ...variables };
    return outcomeOf(spawn("sh", ["-e", "-c", job.script.join("\n")], { cwd: folder, env }));
  }

  /** Its links lead to this checkout, which is set up already. */
  function repositoryOfFortyard() {
    const folder = folderWith();
    for (const name of ["infra", "dist"]) symlinkSync(join(packageRoot, name), join(folder, name));
    const git = (...args) =>
      execFileSync("git", ["-c", "user.name=a", "-c", "user.email=a@b", ...args], { cwd: folder });
    for (const step of ["init -q", "add .", "commit -qm a", "tag v1", "rm -qr .", "commit -qm b"])
      git(...step.split(" "));
    return `file://${folder}`;
  }

  it("fetches Fortyard at a tag, and leaves the reports where its artifacts say", async () => {
    const [folder, TMPDIR] = [folderWith(project), folderWith()];
    const source = { FORTYARD_SOURCE: repositoryOfFortyard(), FORTYARD_REF: "v1", TMPDIR };
    const settings = { FORTYARD_URL: (await demandKey()).url, FORTYARD_API_KEY: KEY, FORTYARD_PATH: FOLDER };
    const { code, stdout, stderr } = await runJob({ ...source, ...settings }, folder);
    expect([code, stderr]).toEqual([1, expect.stringContaining("1 passed, 1 failed")]);
    const artifact = (kind) => read(folder, job.variables[job.artifacts.reports[kind].slice(1)]);
    expect(await readJunit(artifact("junit"))).toMatchObject({ tests: 2, failures: 1 });
    expect(JSON.parse(artifact("codequality"))).toMatchObject([
      { check_name: "runtime-error", location: { path: `${FOLDER}/test/bad.f90`, lines: { begin: 3 } } },
    ]);
    expect([readdirSync(TMPDIR), existsSync(join(folder, "ran"))]).toEqual([[], false]);
    expect(stdout + stderr).not.toContain(KEY);
  });

  it("prints the total of coverage where its pattern finds it", async () => {
    const folder = folderWith({ "test/a.f90": program("a") });
    const settings = { FORTYARD_URL: plainEnvironment().FORTYARD_URL, FORTYARD_COVERAGE: "lcov.info" };
    const { stderr } = await runJob({ FORTYARD_SOURCE: packageRoot, ...settings }, folder);
    expect(stderr.match(new RegExp(job.coverage.slice(1, -1), "gm"))).toEqual(["Coverage: 100.0%"]);
    expect(read(folder, "lcov.info")).toContain("SF:test/a.f90\n");
  });

  it("offers the job's token to its own GitLab, and to no other host", async () => {
    const offered = [];
    const server = createServer(({ headers }, response) => {
      if (headers.authorization) offered.push(atob(headers.authorization.replace("Basic ", "")));
      response.writeHead(401, { "www-authenticate": 'Basic realm="GitLab"' }).end();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}`;
    const offersWith = async (CI_SERVER_URL) => {
      const variables = { CI_SERVER_URL, CI_JOB_TOKEN: KEY, FORTYARD_SOURCE: `${url}/group/fortyard.git` };
      const { stdout, stderr } = await runJob(variables, folderWith());
      expect(stdout + stderr).not.toContain(KEY);
      return offered.splice(0);
    };
    expect([await offersWith(url), await offersWith("http://127.0.0.1:1")]).toEqual([[`gitlab-ci-token:${KEY}`], []]);
  });

  it.each([
    [{}, "FORTYARD_SOURCE: must be the git address"],
    [{ FORTYARD_SOURCE: packageRoot }, "FORTYARD_URL must be the address"],
  ])("names the variable that is missing (%#)", async (variables, message) => {
    const { code, stderr } = await runJob(variables, folderWith());
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
  });
});
