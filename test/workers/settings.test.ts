import { describe, expect, it } from "vitest";
import { lines, module, program, verdicts } from "../support/fortran.ts";
import { errorsOf, service, unique } from "../support/service.ts";

const lists = (...rest) =>
  lines("cmake_minimum_required(VERSION 3.18)", "project(p NONE)", "enable_testing()", ...rest);
const test = (files, toml, request = {}) =>
  service.submit({ files: { ...files, ...(toml && { "fortyard.toml": lines(...toml) }) }, action: "test", ...request });
const reading = (name) => program("t", `open (7, file='${name}', status='old')`);

describe("root", () => {
  it.each(["gfortran", "wasm"])("is where a plain tree's programs start, under %s", async (compiler) => {
    const files = { "a/b/test/t.f90": reading("data"), "a/b/data": "", "test/broken.f90": "x = = 1\n" };
    expect(verdicts(await test(files, undefined, { root: "a/b", compiler }))).toEqual({ t: "ok" });
  });

  it("is found in a subfolder, and errors keep their paths from the top", async () => {
    const files = {
      "src/Makefile": "all:\n\t$(FC) a.f90\ntest:\n\t./a.out\n",
      "src/a.f90": "x = = 1\nend\n",
      "a.f90": "",
    };
    const result = await test(files);
    expect([result.kind, result.diagnostics[0].message]).toEqual(["make", expect.stringContaining("src/Makefile")]);
    expect(errorsOf(result)).toMatchObject([{ file: "src/a.f90", line: 1 }]);
  });
});

it("gives an fpm program its cases", async () => {
  const files = { "fpm.toml": 'name = "a"\n', "app/main.f90": program("a", "print *, 1") };
  expect((await test(files, undefined, { cases: [{ expect: { stdout: "1" } }] })).verdict).toBe("ok");
});

describe("CMake's build folder", () => {
  const files = {
    "CMakeLists.txt": lists("add_test(NAME t COMMAND pwd)"),
    "build/CMakeCache.txt": "CMAKE_HOME_DIRECTORY:INTERNAL=/home/a\n",
  };

  it.each([
    [files, undefined, "/tmp/project/build\n"],
    [files, ['build-folder = "."'], "/tmp/project\n"],
    [{ "CMakeLists.txt": files["CMakeLists.txt"], build: "a script" }, undefined, "/tmp/build\n"],
  ])("is where tests start (%#)", async (all, toml, stdout) => {
    expect((await test(all, toml)).runs).toMatchObject([{ stdout }]);
  });
});

describe("filters", () => {
  const files = {
    "CMakeLists.txt": lists(
      ...["unit_a", "unit_b", "soak", "fixture"].map((name) => `add_test(NAME ${name} COMMAND true)`),
      "set_tests_properties(unit_b soak PROPERTIES LABELS nightly)",
      "set_tests_properties(unit_a PROPERTIES FIXTURES_REQUIRED F)",
      "set_tests_properties(fixture PROPERTIES FIXTURES_SETUP F)",
    ),
  };

  it("choose by name and label, and keep fixtures", async () => {
    const result = await test(files, ['exclude-label = "nightly"'], { tests: { include: ["unit_*"] } });
    expect(result.runs.map(({ name }) => name)).toEqual(["fixture", "unit_a"]);
  });

  it("fail a job if they match nothing", async () => {
    expect(errorsOf(await test(files, undefined, { tests: { labels: ["gone"] } }))).toMatchObject([
      { hint: expect.stringContaining("The labels are nightly") },
    ]);
  });

  it("keep a plain tree's other tests from being built", async () => {
    const tree = { "test/a.f90": program("a"), "test/b.f90": program("b", "x = = 1") };
    expect(await test(tree, ['exclude-tests = "b"'])).toMatchObject({ verdict: "ok", runs: [{ name: "a" }] });
  });
});

it("runs tests side by side when asked, and a serial one alone", async () => {
  const meeting = (own, other) =>
    `add_test(NAME ${own} COMMAND sh -c "touch ${own}; until [ -e ${other} ]; do sleep 0.05; done; touch ${own}.end")`;
  const files = {
    "CMakeLists.txt": lists(
      ...[meeting("a", "b.end"), meeting("b", "a"), "add_test(NAME c COMMAND cat a.end)"],
      "set_tests_properties(c PROPERTIES RUN_SERIAL ON)",
    ),
  };
  const { runs } = await test(files, ["parallel = 2", "run-seconds = 20"]);
  expect(runs).toMatchObject(["a", "b", "c"].map((name) => ({ name, verdict: "ok" })));
});

describe("fortyard.toml", () => {
  const overrun = { "test/t.f90": program("t", "real :: x(2) = 0", "n = 3", "print *, loc(x(n)) > 0") };

  it("sets the profile, unless the request names one", async () => {
    const toml = ['profile = "project"'];
    const results = await Promise.all([test(overrun, toml), test(overrun, toml, { profile: "debug" })]);
    expect(results.map(({ verdict }) => verdict)).toEqual(["ok", "test_failed"]);
  });

  it("with a mistake is an invalid project", async () => {
    expect(await test(overrun, ["", "profiles = 1"])).toMatchObject({
      verdict: "invalid_project",
      diagnostics: [{ file: "fortyard.toml", line: 2, hint: "Did you mean profile?" }],
    });
  });

  it("builds a script's project, with the request's flags, and runs each test", async () => {
    const toml = [
      'build = ["$FC -cpp a.f90 -o $PREFIX/a"]',
      ...["[[test]]", 'name = "prints"', `run = '[ "$($PREFIX/a)" = "$WANTED" ]'`],
      ...["[[test]]", 'name = "piped"', 'run = "false | cat"'],
      ...["[environment]", "WANTED = 5"],
    ];
    const result = await test({ "a.f90": program("a", "print '(i0)', N") }, toml, { flags: ["-DN=5"] });
    expect([result.kind, verdicts(result)]).toEqual(["script", { prints: "ok", piped: "runtime_error" }]);
  });

  it("plans after its setup, which installs a library, and caches nothing", async () => {
    const files = {
      "lib/m.txt": module("m", "integer :: k = 7"),
      "test/t.txt": unique() + program("t", "use m", "print '(i0)', k"),
    };
    const toml = [
      'flags = "-lm7"',
      `setup = ["cp test/t.txt test/t.f90", "mkdir $PREFIX/lib; $FC -x f95 -ffree-form -c lib/m.txt -J $PREFIX/include; ar rc $PREFIX/lib/libm7.a m.o"]`,
    ];
    await test(files, toml);
    expect(await test(files, toml)).toMatchObject({ kind: "plain", build: { cached: 0 }, runs: [{ stdout: "7\n" }] });
  });

  it("places a failed command on its line", async () => {
    expect(await test(overrun, ["", 'setup = "echo no table; exit 3"'])).toMatchObject({
      verdict: "invalid_project",
      diagnostics: [{ file: "fortyard.toml", line: 2, message: expect.stringMatching(/exit code 3: no table/) }],
      runs: [],
    });
  });

  it("puts a plain tree's application on the PATH of a further test", async () => {
    const toml = ["[[test]]", 'name = "says"', 'run = "hello | grep hi"'];
    expect(verdicts(await test({ "a.f90": program("hello", "print *, 'hi'") }, toml))).toEqual({ says: "ok" });
    expect((await test({ "a.f90": program("hello") }, toml, { compiler: "wasm" })).verdict).toBe("invalid_project");
  });

  it("keeps its environment from the compiler", async () => {
    const files = {
      "test/t.f90":
        unique() + program("t", "call get_environment_variable('GCC_EXEC_PREFIX', length=n)", "print '(i0)', n"),
    };
    expect((await test(files, ["[environment]", 'GCC_EXEC_PREFIX = "/no/"'])).runs).toMatchObject([{ stdout: "4\n" }]);
  });
});

describe("templates in a plain tree", () => {
  const files = {
    "include/common.fypp": "#:set ANSWER = 42\n",
    "src/m.fypp": `#:include "common.fypp"\n${module("m", "integer :: k = $" + "{ANSWER}$")}`,
    "test/t.f90": program("t", "use m", "print '(i0)', k"),
  };

  it("go through fypp, and a broken one that nothing needs is a warning", async () => {
    expect(await test({ ...files, "old.fypp": "#:if\n" })).toMatchObject({
      runs: [{ stdout: "42\n" }],
      diagnostics: [{ severity: "warning", file: "old.fypp" }],
    });
  });

  it.each([["integer :: k = = 1"], ["integer :: k = $" + "{GONE}$"]])(
    "have the error in %s on their own line",
    async (line) => {
      const result = await test({
        ...files,
        "src/m.fypp": `#:include "common.fypp"\n#:set A = 1\n${module("m", line)}`,
      });
      expect([result.verdict, errorsOf(result)]).toMatchObject(["compile_error", [{ file: "src/m.fypp", line: 4 }]]);
    },
  );
});

it("runs a hand-written configure script with the request's variables", async () => {
  const files = {
    configure:
      '#!/bin/sh\n[ "$1" = --with-mass ] || { echo "configure: error: no mass"; exit 1; }\necho "COMPILER = $FC" > make.inc\n',
    Makefile: "include make.inc\nall:\n\t$(COMPILER) t.f90\ncheck:\n\t./a.out\n",
    "t.f90": program("t", "error stop"),
  };
  const result = await test(files, undefined, { variables: { "with-mass": "" } });
  expect([result.kind, verdicts(result)]).toEqual(["autotools", { check: "runtime_error" }]);
  expect(errorsOf(await test(files))).toMatchObject([{ message: "configure: no mass" }]);
});

it("says that Meson is in the full image, and builds the plain tree meanwhile", async () => {
  const files = { "meson.build": "project('p')\n", "test/t.f90": program("t") };
  const hint = expect.stringContaining("full image has the program meson");
  expect(await test(files)).toMatchObject({
    verdict: "ok",
    kind: "plain",
    diagnostics: [{ severity: "warning", hint }],
  });
  expect(await test(files, undefined, { kind: "meson" })).toMatchObject({
    verdict: "invalid_project",
    diagnostics: [{ hint }],
  });
});
