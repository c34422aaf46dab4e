import { describe, expect, it } from "vitest";
import { lines, module, program, verdicts } from "../support/fortran.ts";
import { errorsOf, service } from "../support/service.ts";

const library = { "m.f90": module("m") };
const failing = program("probe", "error stop");
const lists = (...rest) => lines("cmake_minimum_required(VERSION 3.18)", "project(shapes NONE)", ...rest);
const test = (files, request = {}) => service.submit({ files: { ...library, ...files }, action: "test", ...request });

describe("a job in which no test ran", () => {
  it.each([
    [
      "an option of CMake's",
      {
        "CMakeLists.txt": lists(
          `option(\${PROJECT_NAME}_CHECKS "" OFF)`,
          'option(DOCS "" OFF)',
          `if(\${PROJECT_NAME}_CHECKS)`,
          "add_subdirectory(tests)",
          "endif()",
        ),
        "tests/CMakeLists.txt": "add_test(t false)\n",
      },
      "tests/CMakeLists.txt",
      /with --var shapes_CHECKS=ON\./,
    ],
    [
      "a package that was not found",
      { "CMakeLists.txt": lists("enable_testing()", "if(PFUNIT_FOUND)", "add_pfunit_ctest(t)", "endif()") },
      "CMakeLists.txt",
      /if\(PFUNIT_FOUND\)/,
    ],
    ["no enable_testing", { "CMakeLists.txt": lists("add_test(t false)") }, "CMakeLists.txt", /enable_testing\(\)/],
    [
      "tests that are all disabled",
      {
        "CMakeLists.txt": lists(
          "enable_testing()",
          "add_test(t false)",
          "set_tests_properties(t PROPERTIES DISABLED ON)",
        ),
      },
      undefined,
      /Enable one/,
    ],
    [
      "a makefile of their own that makes no program",
      { Makefile: "all:\n", "tests/Makefile": "all:\n" },
      "tests/Makefile",
      /goal named test/,
    ],
    ["a goal of another name", { Makefile: "all:\nunit_tests:\n\tfalse\n" }, "Makefile", /--target/],
    [
      "a goal that is only in .PHONY",
      { Makefile: ".PHONY: test\nall:\n", "test/t.f90": failing },
      "test/t.f90",
      /goal named test/,
    ],
    [
      "a goal that only builds them",
      {
        Makefile: "all:\ntests: probe\nprobe: probe.f90\n\t@echo 'building; wait'\n\t$(FC) $< -o $@\n",
        "probe.f90": failing,
      },
      undefined,
      /run the tests after it builds/,
    ],
    [
      "Meson",
      { "meson.build": "test('t', executable('t', 'probe.f90'))\n", "probe.f90": failing },
      "meson.build",
      /--kind meson.*--target/,
    ],
    ["Automake", { "Makefile.am": "TESTS = probe\n", "probe.f90": failing }, "Makefile.am", /--target/],
    ["scripts", { "test/test_it.py": "" }, "test/test_it.py", /\[\[test\]\] to fortyard.toml/],
    [
      "fpm's discovery turned off",
      { "fpm.toml": 'name = "a"\n[build]\nauto-tests = false\n', "src/m.f90": module("m"), "test/t.f90": failing },
      "test/t.f90",
      /\[\[test\]\]/,
    ],
    [
      "the build system that was not asked for",
      { "fpm.toml": 'name = "a"\n', "src/m.f90": module("m"), "CMakeLists.txt": lists("add_test(t false)") },
      "CMakeLists.txt",
      /--kind cmake/,
      { kind: "fpm" },
    ],
  ])("fails, given %s", async (_, files, file, hint, request) => {
    const result = await test(files, request);
    expect(result.verdict).toBe("invalid_project");
    expect(errorsOf(result).map((error) => [error.file, error.message, error.hint])).toEqual([
      [file, expect.stringMatching(/^No test ran, although /), expect.stringMatching(hint)],
    ]);
  });

  it.each([
    ["a library", {}],
    ["a goal that is only in .PHONY", { Makefile: ".PHONY: all test\nall:\n", "test/data": "" }],
    ["a goal that only prints", { Makefile: "all:\ntest: all\n\t@echo there are none\n" }],
    [
      "tests in a comment or in others' code",
      { "CMakeLists.txt": lists("include(CTest)", "# add_test(t false)"), "third_party/x/test/t.f90": failing },
    ],
  ])("passes with a warning, given only %s", async (_, files) => {
    const diagnostics = [{ severity: "warning", message: expect.stringContaining("No tests") }];
    expect(await test(files)).toMatchObject({ verdict: "ok", runs: [], diagnostics });
  });

  it("is judged by requireTests, if that is given", async () => {
    expect((await test({}, { requireTests: true })).verdict).toBe("invalid_project");
    expect(await test({ "Makefile.am": "TESTS = a\n" }, { requireTests: false })).toMatchObject({
      verdict: "ok",
      diagnostics: [{ severity: "warning", file: "Makefile.am" }],
    });
  });
});

it.each([
  ["SKIP_TESTS=OFF", ['option(SKIP_TESTS "" ON)', "if(NOT SKIP_TESTS)"]],
  ["BUILD_TESTING=ON", ["if(BUILD_TESTING)"]],
])("turns CMake's tests on with %s, unless the request has set it", async (setting, guard) => {
  const files = { "CMakeLists.txt": lists(...guard, "enable_testing()", "add_test(t false)", "endif()") };
  expect(await test(files)).toMatchObject({
    verdict: "test_failed",
    diagnostics: [{ severity: "note", message: expect.stringContaining(setting) }],
  });
  const [name, value] = setting.split("=");
  const refused = await test(files, { variables: { [name]: value === "ON" ? "OFF" : "ON" } });
  expect(errorsOf(refused)).toMatchObject([{ hint: expect.stringContaining(`--var ${setting}`) }]);
});

describe("tests in a makefile of their own", () => {
  const rule = "probe: probe.f90\n\t$(FC) $< -o $@\n";

  it.each([
    ["its goal run", `${rule}run: probe\n\t./probe\n`, "tests/run"],
    ["its default goal", `all: probe\n\t./probe\n${rule}`, "tests/all"],
    ["the programs that it makes", rule, "tests/probe"],
  ])("are %s", async (_, makefile, name) => {
    const result = await test({ Makefile: "all:\n", "tests/Makefile": makefile, "tests/probe.f90": failing });
    expect(verdicts(result)).toEqual({ [name]: "runtime_error" });
  });
});

describe("make's test goal", () => {
  const build = "probe: probe.f90\n\t$(FC) $< -o $@\n";

  it.each([
    [
      "the one that runs them, not the one that builds them",
      `all:\ntest: probe\ncheck: test\n\t@./probe\n${build}`,
      "check",
    ],
    [
      "one that runs them through a prerequisite",
      `all:\ntest: probe.out\nprobe.out: probe\n\t./probe > $@\n${build}`,
      "test",
    ],
    ["one that runs them in an inner make", `all:\ntest:\n\t$(MAKE) run\nrun: probe\n\t./probe\n${build}`, "test"],
  ])("is %s", async (_, Makefile, goal) => {
    expect(verdicts(await test({ Makefile, "probe.f90": failing }))).toEqual({ [goal]: "runtime_error" });
  });

  it("draws a warning when make is told to ignore a failure", async () => {
    expect((await test({ Makefile: "test:\n\t-false\n" })).diagnostics).toMatchObject([
      { message: expect.stringContaining("ignore") },
    ]);
  });
});

it("warns that the tests of a plain tree may not be all that its own build system has", async () => {
  const result = await test({ "meson.build": "test('t', t)\n", "test/a.f90": program("a") });
  expect(result).toMatchObject({
    verdict: "ok",
    diagnostics: expect.arrayContaining([expect.objectContaining({ severity: "warning", file: "meson.build" })]),
  });
});

it.each([
  ["gfortran", "debug", []],
  ["wasm", "debug", ["unchecked"]],
  ["wasm", "release", []],
])("says what %s left unchecked of the profile %s", async (compiler, profile, codes) => {
  const { diagnostics } = await service.run(program("p"), { compiler, profile });
  expect(diagnostics.map(({ code }) => code)).toEqual(codes);
  for (const { message } of diagnostics) expect(message).toMatch(/bounds.*unchecked/);
});
