import { describe, expect, it } from "vitest";
import { conformance, runTrial, trialFor } from "../../workers/conformance.ts";
import { libraryTrials } from "../../workers/library-trials.ts";
import { ALL_COMPILERS, COMPILERS, UNFINISHED } from "../support/compilers.ts";
import { lines, program } from "../support/fortran.ts";
import { service } from "../support/service.ts";

describe.each([...ALL_COMPILERS, ...UNFINISHED])("%s", (compiler) => {
  it.each(conformance.map((trial) => trialFor(trial, compiler)))("$name", async ({ request, observe, expected }) => {
    const result = await service.submit({ ...request, compiler });
    expect([result.compiler.id, ...observe(result)]).toEqual([compiler, ...expected]);
  });
});

describe.each(COMPILERS)("%s", (compiler) => {
  it("does not take a wild pointer below the stack for a stack overflow", async () => {
    const source = `recursive subroutine poke()
use iso_c_binding
integer, target :: local
integer, pointer :: wild
call c_f_pointer(transfer(transfer(c_loc(local), 0_c_intptr_t) - 2_c_intptr_t**26, c_null_ptr), wild)
wild = 1
end
call poke()
end
`;
    const { run } = await service.run(source, { compiler });
    expect([run.signal, /overflow/i.test(run.fault.message)]).toEqual(["SIGSEGV", false]);
  });

  it("has each library that it lists, with no flags", async () => {
    const { libraries } = (await service.client.compilers()).find(({ id }) => id === compiler);
    expect(libraries).toEqual(expect.arrayContaining(["blas", "lapack"]));
    for (const trial of libraryTrials(libraries))
      await runTrial(trial, (request) => service.submit({ ...request, compiler })).catch((error) =>
        expect.fail(`${trial.name}: ${error.message}`),
      );
  });
});

it("offers the versions that the ids promise", async () => {
  const versions = Object.fromEntries(
    (await service.client.compilers()).map(({ id, version }) => [id, version?.split(".")[0] ?? null]),
  );
  const promised = (id) => ({ gfortran: "14", flang: "22", lfortran: "0" })[id] ?? id.slice(-2);
  expect(versions).toMatchObject({ ...Object.fromEntries(COMPILERS.map((id) => [id, promised(id)])), ifx: null });
});

it("gfortran has single-image coarrays and fypp", async () => {
  expect(
    (await service.run(program("p", "integer :: a[*]", "a = 4", "sync all", "print '(2i2)', a[1], num_images()"))).run
      .stdout,
  ).toBe(" 4 1\n");
  const files = {
    Makefile: lines("app: a.fypp", "\tfypp $< a.f90 && $(FC) a.f90 -o $@"),
    "a.fypp": lines("#:for n in range(2)", "print '(i0)', $" + "{n}$", "#:endfor", "end"),
  };
  expect((await service.submit({ files })).runs[0].stdout).toBe("0\n1\n");
});

it("refuses an absent compiler at once, and says how to get it", async () => {
  const response = await service.post({ files: { "a.f90": "end\n" }, compiler: "ifx" });
  expect(await response.json()).toMatchObject({
    status: 422,
    field: "compiler",
    detail: expect.stringMatching(/not installed.*gfortran.*images build ifx/),
  });
});
