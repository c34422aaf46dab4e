import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandPath } from "../../infra/scratch.ts";
import { folderWith, fortyard, plainEnvironment } from "../support/command.ts";
import { module, program } from "../support/fortran.ts";
import { startProxy } from "../support/proxy.ts";
import { readJunit, readSarif, workflowCommands } from "../support/reports.ts";

const ALL_REPORTS = ["--junit", "out/j.xml", "--sarif", "out/s.sarif", "--code-quality", "out/q.json"];

const noisy = program(
  "noisy",
  "print '(a)', '::set-output name=a::b', '  ::stop-commands::c', 'x ##[error]d', ']]></system-out>'",
  "print '(*(a))', achar(27), '[31mred', achar(27), '[0m', achar(0), achar(13), '::error::e', char(233)",
  "error stop '<b>##[group]f'",
);

function reportsIn(folder) {
  const read = (name) => readFileSync(join(folder, "out", name), "utf8");
  return { junit: read("j.xml"), sarif: readSarif(read("s.sarif")), quality: JSON.parse(read("q.json")) };
}

describe("a project in a subfolder, under GitHub Actions", () => {
  it("has its warnings, errors and failed tests on the right lines in every report", async () => {
    const workspace = folderWith({
      "summary.md": "earlier\n",
      "my lib/test/good.f90": program("good", "integer :: i", "goto 1", "1 assign 1 to i"),
      "my lib/test/noisy.f90": noisy,
      "my lib/test/broken.f90": program("broken", "implicit none", "print *, 'é', z"),
    });
    const [cwd, summary] = [join(workspace, "my lib"), join(workspace, "summary.md")];
    const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: workspace, GITHUB_STEP_SUMMARY: summary };
    const args = ["test", ".", "-c", "gfortran,gfortran-14", ...ALL_REPORTS];
    const { code, stdout, stderr } = await fortyard(args, { cwd, env });
    expect(code).toBe(1);
    expect(stderr).toMatch(/^gfortran-14 {2}queued as job [\w-]+$/m);
    expect(stderr).toMatch(/^gfortran +runtime error +noisy [\d.]+ m?s$/m);
    expect(stderr).toContain("  │ x ##\\[error]d\n");
    expect(stdout).toMatch(/^\(build\)( +compile error [\d.]+ m?s){2}\ngood( +ok [\d.]+ m?s){2}\nnoisy/m);

    expect(workflowCommands(stderr)).toEqual([]);
    expect(workflowCommands(stdout)).toMatchObject([
      {
        command: "error",
        file: "my lib/test/broken.f90",
        line: "3",
        col: "15",
        title: "compiler-error (gfortran, gfortran-14)",
      },
      { command: "error", file: "my lib/test/noisy.f90", line: "4", message: "noisy: ERROR STOP <b>##\\[group]f" },
      { command: "warning", file: "my lib/test/good.f90", line: "4", message: expect.stringContaining("ASSIGN") },
    ]);
    expect(readFileSync(summary, "utf8")).toMatch(/^earlier\n\n### ❌ Fortyard: failed[\s\S]*\| `good` \| ✅ `ok /);

    const { junit, sarif, quality } = reportsIn(cwd);
    const suites = await readJunit(junit);
    expect(suites).toMatchObject({ tests: 6, failures: 4, testsuite: [{ name: "gfortran" }, { name: "gfortran-14" }] });
    expect(suites.testsuite[1].testcase).toMatchObject([
      {
        name: "(build)",
        failure: [{ type: "compile_error", inner: expect.stringContaining("broken.f90:3:15: error") }],
      },
      { name: "good", classname: "gfortran-14" },
      {
        failure: [{ type: "runtime_error", inner: expect.stringMatching(/^my lib.test.noisy.f90:4: error/) }],
        "system-out": [expect.stringContaining("]]></system-out>\nred\uFFFD\uFFFD::error::e\uFFFD")],
      },
    ]);
    expect(sarif.runs.map(({ automationDetails }) => automationDetails.id)).toEqual([
      "fortyard/gfortran/",
      "fortyard/gfortran-14/",
    ]);
    expect(
      sarif.runs[0].results.find(({ ruleId }) => ruleId === "compiler-error").locations[0].physicalLocation,
    ).toMatchObject({
      artifactLocation: { uri: "my%20lib/test/broken.f90" },
      region: { startLine: 3, startColumn: 15 },
    });
    expect(quality.map(({ severity, location }) => [severity, location.path, location.lines.begin])).toEqual([
      ["critical", "my lib/test/broken.f90", 3],
      ["critical", "my lib/test/noisy.f90", 4],
      ["minor", "my lib/test/good.f90", 4],
    ]);
  });

  it("names a path dependency's file where it lies", async () => {
    const workspace = folderWith({
      "app/fpm.toml": 'name = "app"\n[dependencies]\nlib.path = "../lib"\n',
      "app/app/main.f90": program("main", "use lib"),
      "lib/fpm.toml": 'name = "lib"\n',
      "lib/src/lib.f90": module("lib", "integer :: = 1"),
    });
    const env = { GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: workspace };
    const { stdout, stderr } = await fortyard(["build", "app"], { cwd: workspace, env });
    expect(workflowCommands(stdout + stderr)).toMatchObject([{ file: "lib/src/lib.f90", line: "2" }]);
  });
});

describe("a program's live output, under GitHub Actions", () => {
  const env = { GITHUB_ACTIONS: "true" };

  it("gives the runner no order, and nor does the JSON of it", async () => {
    const cwd = folderWith({ "a.f90": noisy });
    const [live, json] = await Promise.all(
      [[], ["--json"]].map((more) => fortyard(["run", ".", ...more], { cwd, env })),
    );
    expect(live.stdout).toMatch(/^:\\:set-output name=a::b\n {2}:\\:stop-commands::c\n/);
    expect(JSON.parse(json.stdout).result.runs[0].stdout).toContain("x ##[error]d");
    for (const { stdout, stderr } of [live, json])
      expect(workflowCommands(`${stdout}\n${stderr}`)).toMatchObject([{ command: "error", file: "a.f90", line: "4" }]);
  });

  it("reaches a file byte for byte", async () => {
    const cwd = folderWith({ "a.f90": noisy });
    const file = openSync(join(cwd, "out"), "w");
    const options = { cwd, env: { ...plainEnvironment(), ...env }, stdio: ["ignore", file, "ignore"] };
    await once(spawn(process.execPath, [commandPath, "run", "a.f90"], options), "close");
    closeSync(file);
    expect(readFileSync(join(cwd, "out"), "latin1")).toMatch(/^::set-output[\s\S]*\r::error::e\xe9\n$/);
  });
});

describe("report files", () => {
  it("keep cases of one name apart, and tell of a fault that has no file", async () => {
    const cases = ["1", "2"].map((stdout) => ({ name: "same", expect: { stdout } }));
    const cwd = folderWith({ "a.f90": program("a", "print *, 1"), "cases.json": JSON.stringify(cases) });
    await fortyard(["test", "a.f90", "--cases", "cases.json", ...ALL_REPORTS], { cwd });
    const { junit, sarif, quality } = reportsIn(cwd);
    const { testcase } = (await readJunit(junit)).testsuite[0];
    expect(testcase.map(({ name, failure }) => [name, failure?.[0].type])).toEqual([
      ["same", undefined],
      ["same (2)", "test_failed"],
    ]);
    expect([quality, sarif.runs[0].results]).toEqual([[], []]);
    expect(sarif.runs[0].invocations[0].toolExecutionNotifications[0].message.text).toMatch(/^same \(2\): /);
  });

  it("give like warnings different fingerprints, which outlast a move, and paths from the repository's top", async () => {
    const source = program("a", "assign 1 to i", "1 assign 1 to i");
    const cwd = join(folderWith({ ".git/config": "", "p/a.f90": source }), "p");
    const check = async () => {
      await fortyard(["check", "a.f90", ...ALL_REPORTS], { cwd });
      return reportsIn(cwd).quality.map(({ fingerprint, location }) => [
        fingerprint,
        location.path,
        location.lines.begin,
      ]);
    };
    const [[first], [second]] = await check();
    writeFileSync(join(cwd, "a.f90"), `\n\n${source}`);
    expect(await check()).toEqual([
      [first, "p/a.f90", 4],
      [second, "p/a.f90", 5],
    ]);
    expect(first).not.toBe(second);
  });

  it.each([
    [["--junit", "."], "Cannot write .: it is a folder"],
    [["--sarif", "a.f90/s"], "Cannot write a.f90/s: ENOTDIR"],
    [["--junit", "r", "--sarif", "./r"], "./r is named for two different reports"],
  ])("are checked before anything is submitted: %j", async (args, message) => {
    const { url, seen } = await startProxy(() => false);
    const { code, stderr } = await fortyard(["test", ".", "--url", url, ...args], {
      cwd: folderWith({ "a.f90": "end" }),
    });
    expect([code, stderr, seen]).toEqual([2, expect.stringContaining(message), []]);
  });
});
