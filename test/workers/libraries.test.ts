import { expect, it } from "vitest";
import { program } from "../support/fortran.ts";
import { errorsOf, service } from "../support/service.ts";

it("links LAPACK for a call, with a note, and not for an array that has a name of its sort", async () => {
  const solving = program(
    "p",
    "real :: a(1) = 2, b(1) = 8",
    "call sgesv(1, 1, a, 1, i, b, 1, k)",
    "print '(i0)', nint(b)",
  );
  expect(await service.run(solving)).toMatchObject({
    diagnostics: [{ message: expect.stringMatching(/^Linked with LAPACK 3\./) }],
    run: { stdout: "4\n" },
  });
  expect(
    (await service.run(program("p", "real :: strain(2), sgesvs(2)", "strain(1) = sgesvs(1)"))).diagnostics,
  ).toEqual([]);
});

it("turns OpenMP on for its module, but not for a line that only OpenMP would read", async () => {
  const source = (use) => program("p", use, "k = 1", "!$ k = 2", "print '(i0)', k");
  expect((await service.run(source("use omp_lib"))).run.stdout).toBe("2\n");
  expect((await service.run(source("!$ use omp_lib"))).run.stdout).toBe("1\n");
  expect((await service.run(source("use omp_lib"), { flags: ["-fno-openmp"] })).run.stdout).toBe("1\n");
});

it.each([
  ["a module", { "a.f90": program("p", "use mpi_f08") }, {}, /full image has MPI.*FORTYARD_IMAGE/],
  [
    "a metapackage",
    { "fpm.toml": 'name = "a"\ndependencies.hdf5 = "*"', "app/main.f90": program("p") },
    {},
    /full image has HDF5/,
  ],
  ["ranks", { "a.f90": program("p") }, { ranks: 2 }, /full image has coarrays/],
  ["a tool", { Makefile: "all:\n\tm4 a > b\n" }, {}, /full image has the program m4/],
  ["LAPACK under Wasm", { "a.f90": program("p", "call dgesv()") }, { compiler: "wasm" }, /lacks LAPACK.*gfortran/],
])("says where to get %s that the slim image lacks", async (_, files, request, hint) => {
  expect(errorsOf(await service.submit({ files, ...request }))[0].hint).toMatch(hint);
});
