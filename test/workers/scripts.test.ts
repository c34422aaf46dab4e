import { describe, expect, it } from "vitest";
import { COMPILERS } from "../support/compilers.ts";
import { lines, module, program, verdicts } from "../support/fortran.ts";
import { errorsOf, service } from "../support/service.ts";

describe("CMake", () => {
  const lists = (...rest) =>
    lines("cmake_minimum_required(VERSION 3.18)", "project(p Fortran)", "enable_testing()", ...rest);
  const tool = program(
    "tool",
    "character(20) :: a, e",
    "call get_command_argument(1, a)",
    "call get_environment_variable('E', e)",
    "print '(2a)', trim(a), trim(e)",
    "if (a == 'fail') error stop 7",
  );

  it("gives each test a run, judged by its properties", async () => {
    const test = (name, argument, properties = "LABELS x") =>
      `add_test(NAME ${name} COMMAND tool ${argument})\nset_tests_properties(${name} PROPERTIES ${properties})`;
    const files = {
      "tool.f90": tool,
      "CMakeLists.txt": lists(
        "add_executable(tool EXCLUDE_FROM_ALL tool.f90)",
        test("passes", "a", 'ENVIRONMENT "E=b"'),
        test("fails", "fail"),
        test("meant_to_fail", "fail", "WILL_FAIL ON"),
        test("fails_to_fail", "a", "WILL_FAIL ON"),
        test("by_pattern", "fail", 'PASS_REGULAR_EXPRESSION "^f.il"'),
        test("no_pattern", "a", 'PASS_REGULAR_EXPRESSION "^b"'),
        test("bad_pattern", "ERROR", 'FAIL_REGULAR_EXPRESSION "ERR"'),
        test("skips", "fail", "SKIP_RETURN_CODE 7"),
        test("disabled", "fail", "DISABLED ON"),
        "add_test(NAME needs_fixture COMMAND cat made)\nset_tests_properties(needs_fixture PROPERTIES FIXTURES_REQUIRED F)",
        "add_test(NAME fixture COMMAND touch made)\nset_tests_properties(fixture PROPERTIES FIXTURES_SETUP F)",
        "add_test(NAME in_source COMMAND cat tool.f90 WORKING_DIRECTORY $ENV{HOME}/project)",
        "add_test(NAME slow COMMAND sleep 9)\nset_tests_properties(slow PROPERTIES TIMEOUT 1)",
        "add_test(NAME absent COMMAND no_such_program)",
      ),
    };
    const result = await service.submit({ files, action: "test" });
    expect([result.kind, result.verdict, result.build.compiled]).toEqual(["cmake", "test_failed", 1]);
    expect(verdicts(result)).toEqual({
      ...{ passes: "ok", fails: "runtime_error", meant_to_fail: "ok", fails_to_fail: "test_failed", by_pattern: "ok" },
      ...{ no_pattern: "test_failed", bad_pattern: "test_failed", skips: "ok", disabled: "ok", fixture: "ok" },
      ...{ needs_fixture: "ok", in_source: "ok", slow: "time_limit", absent: "runtime_error" },
    });
    expect(result.runs.slice(0, 2)).toMatchObject([{ stdout: "ab\n" }, { fault: { file: "tool.f90", line: 6 } }]);
    expect(result.runs.filter(({ skipped }) => skipped).map(({ name }) => name)).toEqual(["skips", "disabled"]);
    expect(verdicts(await service.submit({ files, action: "test", target: "needs_fixture" }))).toEqual({
      fixture: "ok",
      needs_fixture: "ok",
    });
  });

  it("runs a target, with the request's variables and flags", async () => {
    const files = {
      "CMakeLists.txt": lists(
        "add_executable(one a.f90)",
        "add_executable(two broken.f90)",
        "target_compile_options(one PRIVATE -cpp -DN=$CACHE{N})",
      ),
      "a.f90": program("a", "print '(i0, 1x, i0)', N, kind(1.0)"),
      "broken.f90": "x = = 1\n",
    };
    const { runs } = await service.submit({ files, target: "one", variables: { N: "5" }, flags: ["-fdefault-real-8"] });
    expect(runs).toMatchObject([{ name: "one", stdout: "5 8\n" }]);
    expect(await service.submit({ files })).toMatchObject({
      verdict: "invalid_project",
      diagnostics: [{ message: expect.stringContaining("one, two") }],
    });
  });

  it.each(COMPILERS)("places %s's errors in the submitted files", async (compiler) => {
    const files = {
      "CMakeLists.txt": lists("add_subdirectory(src)"),
      "src/CMakeLists.txt": "add_executable(a a.f90)\n",
      "a.f90": "",
    };
    const built = (source) => service.submit({ files: { ...files, "src/a.f90": source }, action: "build", compiler });
    const [compiling, linking] = await Promise.all([
      built(program("a", "implicit none", "z = 1")),
      built(program("a", "call gone")),
    ]);
    expect([compiling.verdict, errorsOf(compiling)]).toMatchObject(["compile_error", [{ file: "src/a.f90", line: 3 }]]);
    expect([linking.verdict, errorsOf(linking)]).toMatchObject(["link_error", [{ symbol: "gone" }]]);
  });

  it("falls back on the project's own build type when it refuses the usual one", async () => {
    const picky = [
      'if(CMAKE_BUILD_TYPE AND NOT CMAKE_BUILD_TYPE STREQUAL "FAST")',
      'message(FATAL_ERROR "Unknown build type")',
      "endif()",
    ];
    const files = { "CMakeLists.txt": lists(...picky, "add_executable(a a.f90)"), "a.f90": program("a") };
    expect(await service.submit({ files })).toMatchObject({ verdict: "ok", diagnostics: [{ severity: "note" }] });
    expect((await service.submit({ files, variables: { CMAKE_BUILD_TYPE: "Debug" } })).verdict).toBe("invalid_project");
  });

  it("lists its tests though its hooks print around them", async () => {
    const hooks = ["PRE", "POST"].map((when) => `set(CTEST_CUSTOM_${when}_TEST "echo {${when}}")`);
    const files = {
      "CMakeLists.txt": lists("configure_file(hooks CTestCustom.cmake)", "add_test(NAME t COMMAND true)"),
      hooks: lines(...hooks),
    };
    expect(verdicts(await service.submit({ files, action: "test" }))).toEqual({ t: "ok" });
  });

  it("shows what a failed command printed, and nothing of those beside it", async () => {
    const target = (name) => `add_custom_target(${name} ALL COMMAND sh $ENV{HOME}/project/${name}.sh)`;
    const files = {
      "CMakeLists.txt": lists(target("early"), target("failing"), target("late")),
      "early.sh": "echo unrelated\n",
      "failing.sh": "sleep 0.2; echo no column named mass >&2; exit 3\n",
      "late.sh": "sleep 0.6; for i in 1 2 3 4 5 6; do echo unrelated; done\n",
    };
    const result = await service.submit({ files, action: "build" });
    expect(errorsOf(result)).toMatchObject([
      { message: "Making CMakeFiles/failing failed (Error 3):\nno column named mass" },
    ]);
    expect(result.build.log).not.toContain("Entering");
  });

  it("says when a check of ours fails a test, and adds nothing under the profile project", async () => {
    const files = {
      "CMakeLists.txt": lists(
        'message("type=$CACHE{CMAKE_BUILD_TYPE} flags=$CACHE{CMAKE_Fortran_FLAGS}.")',
        "add_executable(a a.f90)",
        "add_test(NAME a COMMAND a)",
      ),
      "a.f90": program("a", "real :: x(2) = 0", "n = 3", "print *, loc(x(n)) > 0"),
    };
    const [debug, own] = await Promise.all(
      ["debug", "project"].map((profile) => service.submit({ files, profile, action: "test" })),
    );
    expect(debug.runs[0].fault.hint).toMatch(/debug profile added.*--profile project/);
    expect(own).toMatchObject({ verdict: "ok", build: { log: expect.stringContaining("type= flags=.") } });
  });

  it("places its own errors", async () => {
    expect(
      await service.submit({ files: { "CMakeLists.txt": lists('message(FATAL_ERROR "needs HDF5")') } }),
    ).toMatchObject({
      verdict: "invalid_project",
      diagnostics: [{ file: "CMakeLists.txt", line: 4, message: "CMake: needs HDF5" }],
    });
  });
});

describe("Make", () => {
  const project = {
    Makefile: lines(
      "F90 = gfortran-5",
      "N = 1",
      "app: main.f90",
      "\t$(MAKE) -C lib",
      "\t$(F90) -cpp -DN=$(N) -Ilib -o $@ $< lib/m.o",
      "test: app",
      "\t./app",
      "\t./test/check.sh",
    ),
    "lib/Makefile": lines("F90 = gfortran-5", "m.o: m.f90", "\t$(F90) -c $<"),
    "lib/m.f90": module("m", "integer :: k = 2"),
    "lib/m.o": "left over",
    "m.f90": "",
    "main.f90": program("p", "use m", "print '(i0)', k * N", "if (N > 5) error stop"),
    "test/check.sh": "#!/bin/sh\necho checked\n",
  };

  it.each(COMPILERS)("builds and runs with %s in place of the makefile's compiler", async (compiler) => {
    const result = await service.submit({ files: project, compiler, variables: { N: "3" } });
    expect(result).toMatchObject({
      kind: "make",
      runs: [{ name: "app", stdout: "6\n" }],
    });
    expect(result.diagnostics[0].message).toContain("F90 = gfortran-5");
  });

  it("judges the test goal by its exit code", async () => {
    expect((await service.submit({ files: project, action: "test" })).runs).toMatchObject([
      { name: "test", verdict: "ok", stdout: expect.stringContaining("checked") },
    ]);
    expect((await service.submit({ files: project, action: "test", variables: { N: "9" } })).verdict).toBe(
      "test_failed",
    );
  });

  it("runs a test goal that a folder of its name would hide, and reads its compile errors", async () => {
    const files = {
      Makefile: "all:\r\ncheck:\r\n\t$(FC) $(FFLAGS) check/t.f90 && ./a.out\r\n",
      "check/t.f90": program("t", "stop 1"),
    };
    expect(verdicts(await service.submit({ files, action: "test" }))).toEqual({ check: "runtime_error" });
    const broken = await service.submit({
      files: { ...files, "check/t.f90": program("t", "x = = 1") },
      action: "test",
    });
    expect([broken.verdict, errorsOf(broken)]).toMatchObject(["compile_error", [{ file: "check/t.f90", line: 2 }]]);
  });

  it("places an error in the folder that a recursive make has entered, with the request's flags", async () => {
    const files = { ...project, "lib/m.f90": module("m", "contains", "subroutine s", "k = 1", "end subroutine") };
    const result = await service.submit({ files, action: "build", flags: ["-fimplicit-none", "-DX='$(a) b'"] });
    expect([result.verdict, errorsOf(result)]).toMatchObject(["compile_error", [{ file: "lib/m.f90", line: 4 }]]);
  });

  it.each([
    [
      { Makefile: "all:\n    echo\n" },
      {},
      { file: "Makefile", line: 2, message: expect.stringContaining("missing separator") },
    ],
    [
      { Makefile: "all:\n" },
      { targets: ["gone"] },
      { message: expect.stringContaining("No rule to make target 'gone'") },
    ],
    [{ Makefile: "all:\n\t@echo out of luck; false\n" }, {}, { message: expect.stringContaining("out of luck") }],
  ])("reports its own faults (%#)", async (files, request, diagnostic) => {
    expect(await service.submit({ files, action: "build", ...request })).toMatchObject({
      verdict: "invalid_project",
      diagnostics: [diagnostic],
    });
  });
});
