import { expect, it } from "vitest";
import { GFORTRANS } from "../support/compilers.ts";
import { lines, program } from "../support/fortran.ts";
import { service } from "../support/service.ts";

it.each(GFORTRANS)("counts lines with the gcov of %s, beside C from the image's own gcc", async (compiler) => {
  const files = {
    "main.f90": program("main", "call greet()", "if (iargc() > 0) then", "print *, 1", "end if"),
    "greet.c": "void greet_(void) {}\n",
  };
  const result = await service.submit({ files, compiler, coverage: true });
  expect(result).toMatchObject({ verdict: "ok", diagnostics: [], runs: [{ stderr: "" }] });
  expect(result.coverage.files).toMatchObject([{ file: "main.f90" }]);
  expect(Object.fromEntries(result.coverage.files[0].hits)).toMatchObject({ 2: 1, 4: 0 });
});

const BRANCHING = program("t", "if (iargc() > 0) then", "print *, 1", "end if");

it.each([
  ["meson", { "meson.build": lines("project('p', 'fortran')", "test('t', executable('t', 'src/t.f90'))") }],
  [
    "autotools",
    {
      "configure.ac": lines(
        ...["AC_INIT([p], [1])", "AM_INIT_AUTOMAKE([foreign subdir-objects])", "AC_PROG_FC"],
        ...["AC_CONFIG_FILES([Makefile])", "AC_OUTPUT"],
      ),
      "Makefile.am": lines("check_PROGRAMS = t", "t_SOURCES = src/t.f90", "TESTS = t"),
    },
  ],
])("counts the lines of a project that is built with %s", async (kind, build) => {
  const result = await service.submit({ files: { "src/t.f90": BRANCHING, ...build }, action: "test", coverage: true });
  expect(result).toMatchObject({ verdict: "ok", kind, coverage: { files: [{ file: "src/t.f90" }] } });
  expect(Object.fromEntries(result.coverage.files[0].hits)).toMatchObject({ 2: 1, 3: 0 });
});
