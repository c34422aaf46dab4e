import { expect, it } from "vitest";
import { libraryTrials } from "../../workers/library-trials.ts";
import { lines, program } from "../support/fortran.ts";
import { ask, block } from "../support/posts.ts";
import { errorsOf, service } from "../support/service.ts";

const compiler = "lfortran";
const UNBUILT = ["type t(k)", "integer, len :: k", "real :: a(k)", "end type"];

it("has each library that it lists", async () => {
  const { libraries } = (await service.client.compilers()).find(({ id }) => id === compiler);
  expect(libraries).toContain("lapack");
  for (const { name, request, observe, expected } of libraryTrials(libraries)) {
    const result = await service.submit({ ...request, compiler });
    expect(observe(result), `${name}: ${errorsOf(result)[0]?.message}`).toEqual(expected);
  }
});

it.each([
  ["a feature", program("p", ...UNBUILT), []],
  ["a flag", program("p"), ["-fdefault-real-8"]],
])("says that %s which it lacks is its own limit", async (_, source, flags) => {
  const errors = errorsOf(await service.run(source, { compiler, flags }));
  expect(errors[0]).toMatchObject({
    code: "compiler_limit",
    message: expect.stringContaining("limit of LFortran"),
    hint: expect.stringContaining("gfortran"),
  });
});

it("casts doubt on its other errors, since it refuses some valid code", async () => {
  const { diagnostics } = await service.run(program("p", "implicit none", "z = 1"), { compiler });
  expect(diagnostics).toMatchObject([
    { severity: "error", line: 3 },
    { severity: "note", code: "compiler_limit" },
  ]);
});

it("is not taken by the bot for the asker's fault", async () => {
  expect((await ask(block(`program p|${UNBUILT.join("|")}|end`), [compiler])).outcome).toBe("incomplete");
});

it("builds for a makefile", async () => {
  const files = {
    Makefile: lines("p: p.f90", "\t$(FC) $(FFLAGS) p.f90 -o p"),
    "p.f90": program("p", "use iso_fortran_env", "print '(i0)', int32"),
  };
  expect((await service.submit({ files, compiler })).runs).toMatchObject([{ stdout: "4\n" }]);
});
