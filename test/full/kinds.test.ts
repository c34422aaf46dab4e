import { describe, expect, it } from "vitest";
import { lines, module, program, verdicts } from "../support/fortran.ts";
import { errorsOf, service } from "../support/service.ts";

const test = (files, request = {}) => service.submit({ files, action: "test", ...request });
const skipped = ({ runs }) => runs.filter((run) => run.skipped).map(({ name }) => name);

describe("Meson", () => {
  const files = {
    "meson.build": lines(
      "project('p', 'fortran')",
      "tool = executable('tool', 'tool.f90', link_with: shared_library('m', 'm.f90'), build_by_default: false)",
      "test('passes', tool, args: get_option('code'), suite: 'unit')",
      "test('fails', tool, args: '1', suite: 'unit')",
      "test('meant_to_fail', tool, args: '1', should_fail: true)",
      "test('fails_to_fail', tool, args: '0', should_fail: true)",
      "test('skips', tool, args: '77')",
      "test('placed', find_program('sh'), args: ['-c', 'cat $F'], env: {'F': 'm.f90'}, workdir: meson.current_source_dir())",
      "test('tap', find_program('echo'), args: 'not ok 1', protocol: 'tap')",
    ),
    "meson_options.txt": "option('code', type: 'string', value: '9')\n",
    "m.f90": module("m", "integer :: code"),
    "tool.f90": program(
      "tool",
      "use m",
      "character(9) :: a",
      "call get_command_argument(1, a)",
      "read (a, *) code",
      "if (code /= 0) error stop code",
    ),
  };

  it("gives each test a run, judged as meson test does", async () => {
    const result = await test(files, { variables: { code: "0" } });
    expect([result.kind, result.verdict, result.build.compiled, skipped(result)]).toEqual([
      "meson",
      "test_failed",
      2,
      ["skips"],
    ]);
    expect(verdicts(result)).toEqual({
      ...{ passes: "ok", fails: "runtime_error", meant_to_fail: "ok", fails_to_fail: "test_failed" },
      ...{ skips: "ok", placed: "ok", tap: "test_failed" },
    });
    expect(result.runs[1].fault).toMatchObject({ file: "tool.f90", line: 6 });
  });

  it("takes a suite as a label", async () => {
    expect(Object.keys(verdicts(await test(files, { tests: { labels: ["unit"] } })))).toEqual(["passes", "fails"]);
  });

  it("turns on the option that hides its tests", async () => {
    const hidden = {
      "meson.build": lines("project('p')", "if get_option('tests')", "test('t', find_program('false'))", "endif"),
      "meson_options.txt": "option('tests', type: 'boolean', value: false)\n",
    };
    expect(verdicts(await test(hidden))).toEqual({ t: "runtime_error" });
  });

  it("runs its program", async () => {
    expect((await service.submit({ files, args: ["0"] })).runs).toMatchObject([{ name: "tool", verdict: "ok" }]);
  });

  it.each([
    [{ "m.f90": module("m", "x = = 1") }, "compile_error", { file: "m.f90", line: 2 }],
    [
      { "meson.build": "project('p')\ndependency('gone')\n" },
      "invalid_project",
      { file: "meson.build", line: 2, hint: expect.stringContaining("gone") },
    ],
  ])("places a fault (%#)", async (changed, verdict, error) => {
    const result = await test({ ...files, ...changed });
    expect([result.verdict, errorsOf(result)]).toMatchObject([verdict, [error]]);
  });
});

describe("Automake", () => {
  const configuring = (folders) =>
    lines(
      "AC_INIT([p], [1])",
      "AM_INIT_AUTOMAKE([foreign])",
      "AC_PROG_FC",
      `AC_CONFIG_FILES([${folders}])`,
      "AC_OUTPUT",
    );

  it("gives a run to each test of each folder", async () => {
    const result = await test({
      "configure.ac": configuring("Makefile t/Makefile"),
      "Makefile.am": "SUBDIRS = . t\ncheck-local:\n\ttrue\n",
      "t/Makefile.am": "check_PROGRAMS = a\na_SOURCES = a.f90\nTESTS = a skips.sh known.sh\nXFAIL_TESTS = known.sh\n",
      "t/a.f90": program("a", "real :: x(2)", "n = 3", "x(n) = 0"),
      "t/skips.sh": "#!/bin/sh\nexit 77\n",
      "t/known.sh": "#!/bin/sh\nexit 1\n",
    });
    expect([result.kind, skipped(result)]).toEqual(["autotools", ["t/skips.sh"]]);
    expect(verdicts(result)).toEqual({
      "check-local": "ok",
      "t/a": "runtime_error",
      "t/skips.sh": "ok",
      "t/known.sh": "ok",
    });
    expect(result.runs[1]).toMatchObject({
      stdout: expect.stringMatching(/^At line 4/),
      fault: { file: "t/a.f90", line: 4 },
    });
  });

  it("is not green when make check would run nothing", async () => {
    const result = await test({ "configure.ac": configuring("Makefile"), "Makefile.am": "TESTS =\n" });
    expect(errorsOf(result)).toMatchObject([{ message: expect.stringMatching(/^No test ran/) }]);
  });
});

it("gives mpifort to a CMake project that requires MPI and does not link it", async () => {
  const files = {
    "CMakeLists.txt": lines(
      "cmake_minimum_required(VERSION 3.18)",
      "project(p Fortran)",
      "find_package(MPI REQUIRED)",
      "add_executable(a a.f90)",
    ),
    "a.f90": program("a", "use mpi", "call mpi_init(k)", "call mpi_finalize(k)"),
  };
  expect((await service.submit({ files })).verdict).toBe("ok");
});

it("lets an fpm test call fpm itself", async () => {
  const files = {
    "fpm.toml": 'name = "a"\n',
    "example/halt.f90": program("halt", "error stop 3"),
    "test/t.f90": program(
      "t",
      "integer :: k",
      "call execute_command_line('fpm run --example halt', exitstat=k)",
      "if (k /= 3) error stop",
    ),
  };
  expect(verdicts(await test(files))).toEqual({ t: "ok" });
});
