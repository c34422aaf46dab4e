import { expect, it } from "vitest";
import { GFORTRANS } from "../support/compilers.ts";
import { program } from "../support/fortran.ts";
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
