import { describe, expect, it } from "vitest";
import { COVERAGE_FLAGS } from "../../fortran/coverage/gcov.ts";
import { lines, module, program } from "../support/fortran.ts";
import { errorsOf, service, unique } from "../support/service.ts";

/** Line 6 is for a positive argument, and line 8 for any other. */
const SIGNS = module(
  "signs",
  ...["contains", "integer function sign_of(n) bind(c)", "integer, value :: n"],
  ...["if (n > 0) then", "sign_of = 1", "else", "sign_of = -1", "end if", "end function"],
);
const calling = (name, argument, ...rest) => program(name, "use signs", `print *, sign_of(${argument})`, ...rest);
const sources = { "src/signs.f90": SIGNS, "test/up.f90": calling("up", 1) };

const measure = (files, request = {}) => service.submit({ files, action: "test", coverage: true, ...request });
const hitsIn = ({ coverage }, name) => Object.fromEntries(coverage.files.find(({ file }) => file === name).hits);
const measured = ({ coverage }) => coverage.files.map(({ file }) => file);

const SCRIPT = lines(
  ...['kind = "script"', 'build = ["$FC -c src/signs.f90"]'],
  ...["[[test]]", 'name = "up"', 'run = "$FC test/up.f90 signs.o -o up && ./up"'],
);
const CMAKE = ["cmake_minimum_required(VERSION 3.20)", "project(p C Fortran)", "enable_testing()"];

describe("a project", () => {
  it.each([
    ["plain", {}],
    ["fpm", { "fpm.toml": 'name = "signs"\n' }],
    ["make", { Makefile: "test:\n\tmkdir -p o && cd o && $(FC) ../src/signs.f90 ../test/up.f90 -o up && ./up\n" }],
    ["script", { "fortyard.toml": SCRIPT }],
  ])("has its lines counted: %s", async (kind, build) => {
    const result = await measure({ ...sources, ...build });
    expect(result).toMatchObject({ verdict: "ok", kind, diagnostics: [] });
    expect(measured(result)).toEqual(["src/signs.f90", "test/up.f90"]);
    expect(hitsIn(result, "src/signs.f90")).toMatchObject({ 5: 1, 6: 1, 8: 0 });
    expect(result.coverage.lines - result.coverage.covered).toBe(1);
  });
});

it("counts Fortran that CMake links into a C program", async () => {
  const result = await measure({
    "signs.f90": SIGNS,
    "up.c": "int sign_of(int);\nint main(void) { return sign_of(1) - 1; }\n",
    "CMakeLists.txt": lines(
      ...[...CMAKE, "add_library(signs signs.f90)", "add_executable(up up.c)"],
      ...["target_link_libraries(up signs)", "add_test(up up)"],
    ),
  });
  expect([result.verdict, measured(result)]).toEqual(["ok", ["signs.f90"]]);
});

it("gives the same counts from the cache, whatever was cached without notes", async () => {
  const files = { "src/signs.f90": SIGNS + unique(), "test/up.f90": calling("up", 1) + unique() };
  await service.submit({ files, action: "test", flags: COVERAGE_FLAGS });
  const [first, second] = [await measure(files), await measure(files)];
  expect([first.build.cached, second.build.cached]).toEqual([0, 2]);
  expect(second.coverage).toEqual(first.coverage);

  const changed = await measure({ ...files, "test/up.f90": calling("up", -1) + unique() });
  expect(changed.build).toMatchObject({ compiled: 1, cached: 1 });
  expect(hitsIn(changed, "src/signs.f90")).toMatchObject({ 6: 0, 8: 1 });
});

it("caches no notes that a program has changed, and says when it cannot read some", async () => {
  const spoil = "if (iargc() > 0) call system('for notes in ../build/*.gcno; do echo spoilt > $notes; done')";
  const files = { "src/signs.f90": SIGNS + unique(), "test/up.f90": calling("up", 1, spoil) + unique() };
  const spoilt = await measure(files, { args: ["spoil"] });
  expect([spoilt.verdict, spoilt.coverage]).toEqual(["ok", undefined]);
  expect(spoilt.diagnostics).toMatchObject([{ severity: "warning", message: expect.stringMatching(/^Coverage /) }]);
  expect(hitsIn(await measure(files), "src/signs.f90")).toMatchObject({ 6: 1, 8: 0 });
});

it("counts a test that fails, and names one that is killed", async () => {
  const result = await measure({
    "src/signs.f90": SIGNS,
    "test/fails.f90": calling("fails", 1, "error stop"),
    "test/aborts.f90": calling("aborts", -1, "call kill(getpid(), 9)"),
  });
  expect([result.verdict, hitsIn(result, "src/signs.f90")]).toMatchObject(["test_failed", { 6: 1, 8: 0 }]);
  expect(result.diagnostics).toMatchObject([{ message: expect.stringContaining("lines that aborts reached") }]);
});

it("names files from the top when the build starts in a folder", async () => {
  const files = { "app/fpm.toml": 'name = "signs"\n', "app/src/signs.f90": SIGNS, "app/test/up.f90": calling("up", 1) };
  expect(measured(await measure(files, { root: "app" }))).toEqual(["app/src/signs.f90", "app/test/up.f90"]);
});

it("lays the lines that fypp writes on their template", async () => {
  const repeated = ["#:for n in range(9)", "print *, 0", "#:endfor"];
  const template = program("up", ...repeated, "if (iargc() > 0) then", "print *, 1", "end if");
  const result = await measure({ "test/up.fypp": template });
  expect([measured(result), hitsIn(result, "test/up.fypp")]).toMatchObject([["test/up.fypp"], { 5: 1, 6: 0 }]);
});

it("adds up cases", async () => {
  const files = { "signs.f90": SIGNS, "main.f90": program("main", "use signs", "read *, n", "print *, sign_of(n)") };
  const result = await measure(files, { cases: [{ stdin: "1" }, { stdin: "2" }, { stdin: "-1" }] });
  expect(hitsIn(result, "signs.f90")).toMatchObject({ 5: 3, 6: 2, 8: 1 });
});

it("counts included files, and neither dependencies nor gfortran's own procedures", async () => {
  const result = await measure({
    "fpm.toml": 'name = "own"\n[dependencies]\nsigns.git = "https://example.org/signs"\n',
    "build/dependencies/signs/fpm.toml": 'name = "signs"\n',
    "build/dependencies/signs/src/signs.f90": SIGNS,
    "src/own.f90": module("own", "type t", "real, allocatable :: a(:)", "end type"),
    "test/up.f90": calling("up", 1, "include 'more.inc'").replace("use signs", "use signs\nuse own"),
    "test/more.inc": "print *, 2\n",
  });
  expect([result.diagnostics, measured(result)]).toEqual([[], ["test/more.inc", "test/up.f90"]]);
});

it("does not take a generated source for a submitted one of the same name", async () => {
  const Makefile = "test:\n\t(echo; cat src/signs.f90) > signs.f90\n\t$(FC) signs.f90 test/up.f90 -o up && ./up\n";
  expect(measured(await measure({ ...sources, Makefile }))).toEqual(["test/up.f90"]);
});

it("refuses another compiler, and names the one to use", async () => {
  const result = await measure(sources, { compiler: "wasm" });
  expect([result.verdict, errorsOf(result)]).toMatchObject([
    "invalid_project",
    [{ message: expect.stringContaining("only with gfortran"), hint: expect.stringContaining("--compiler gfortran") }],
  ]);
});
