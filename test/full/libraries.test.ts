import { describe, expect, it } from "vitest";
import { libraryCalled } from "../../fortran/libraries/catalogue.ts";
import { heldEngine, removeImagesOf } from "../infra/engine.ts";
import { folderWith, fortyard } from "../support/command.ts";
import { lines, module, program } from "../support/fortran.ts";
import { errorsOf, ownHome, service } from "../support/service.ts";

const using = (name) => program("p", ...libraryCalled(name).trial.statements);
const printing = (name) => [{ stdout: `${libraryCalled(name).trial.prints}\n` }];

it("lists each compiler's libraries", async () => {
  const listed = Object.fromEntries(
    (await service.client.compilers()).map(({ id, libraries }) => [id, libraries.join(" ")]),
  );
  const all = "blas coarrays fftw hdf5 lapack mpi netcdf openmp stdlib";
  expect(listed).toMatchObject({
    gfortran: all,
    "gfortran-12": all,
    "gfortran-15": all,
    "gfortran-16": all,
    flang: "blas fftw lapack openmp",
    ifx: "",
  });
});

it("names the compilers that have a library which this one lacks", async () => {
  const result = await service.run(using("netcdf"), { compiler: "flang" });
  expect(errorsOf(result)[0].hint).toMatch(/lacks NetCDF.*gfortran, gfortran-12, .*gfortran-16\./);
});

it("lets a project's own module, header and procedure win", async () => {
  const files = {
    "n.f90": module("netcdf", "integer :: k = 1"),
    "inc/mpif.h": "      integer :: j = 2\n",
    "s.f90": "subroutine dgesv(i)\ni = 3\nend\n",
  };
  const source = program("p", "use netcdf", "include 'mpif.h'", "call dgesv(i)", "print '(3i1)', k, j, i");
  expect(await service.run(source, { files })).toMatchObject({ diagnostics: [], run: { stdout: "123\n" } });
});

it("takes mpif.h with buffers of several types", async () => {
  const send = (name, type) => `call mpi_bcast(${name}, 1, ${type}, 0, mpi_comm_world, k)`;
  const source = program(
    "p",
    "include 'mpif.h'",
    "call mpi_init(k)",
    send("i", "mpi_integer"),
    send("x", "mpi_real"),
    "call mpi_finalize(k)",
  );
  expect((await service.run(source, { ranks: 2 })).verdict).toBe("ok");
});

describe("fpm", () => {
  const packageUsing = (name) => ({
    "fpm.toml": `name = "a"\n[fortran]\nimplicit-typing = true\n[dependencies]\n${name} = "*"\n`,
    "app/main.f90": using(name),
  });

  it.each(["hdf5", "netcdf"])("has the metapackage %s", async (name) => {
    expect((await service.submit({ files: packageUsing(name) })).runs).toMatchObject(printing(name));
  });

  it("finds a library that a manifest only links", async () => {
    const files = { "fpm.toml": 'name = "a"\nbuild.link = ["hdf5_fortran"]\n', "app/main.f90": program("p") };
    expect((await service.submit({ files })).verdict).toBe("ok");
  });

  it("takes the prebuilt stdlib, and says which version", async () => {
    const { runs, diagnostics, build } = await service.submit({ files: packageUsing("stdlib") });
    expect([runs, build.compiled + build.cached]).toMatchObject([printing("stdlib"), 1]);
    expect(diagnostics).toMatchObject([
      { severity: "note", message: expect.stringMatching(/^Linked with stdlib \d+\.\d+/) },
    ]);
  });

  it("has the command fetch nothing for it", async () => {
    const { code, stderr } = await fortyard(["run", folderWith(packageUsing("stdlib"))], { input: "" });
    expect([code, stderr]).toEqual([0, expect.not.stringContaining("Fetching")]);
  });
});

describe.each(["gfortran", "gfortran-16"])("with %s", (compiler) => {
  it("CMake finds the libraries", async () => {
    const files = {
      "CMakeLists.txt": lines(
        "cmake_minimum_required(VERSION 3.28)",
        "project(p C Fortran)",
        "find_package(HDF5 REQUIRED COMPONENTS Fortran HL)",
        "find_package(fortran_stdlib REQUIRED)",
        "find_package(PkgConfig REQUIRED)",
        "pkg_check_modules(OTHERS REQUIRED netcdf-fortran fftw3 mpich)",
        "add_executable(h h.f90)",
        "target_link_libraries(h hdf5::hdf5_hl_fortran hdf5::hdf5_fortran)",
        "add_executable(s s.f90)",
        "target_link_libraries(s fortran_stdlib::fortran_stdlib)",
        "enable_testing()",
        "add_test(NAME h COMMAND h)",
        "add_test(NAME s COMMAND s)",
      ),
      "h.f90": using("hdf5"),
      "s.f90": using("stdlib"),
    };
    const { runs, diagnostics } = await service.submit({ files, compiler, action: "test" });
    expect(runs, JSON.stringify(diagnostics)).toMatchObject([...printing("hdf5"), ...printing("stdlib")]);
  });

  it.each([
    ["netcdf", "$$(nf-config --fflags --flibs)"],
    ["hdf5", "$$(pkg-config --cflags --libs hdf5_hl_fortran)"],
  ])("a makefile finds %s", async (name, flags) => {
    const files = { Makefile: `p: p.f90\n\t$(FC) p.f90 ${flags} -o p\n`, "p.f90": using(name) };
    expect((await service.submit({ files, compiler })).runs).toMatchObject(printing(name));
  });
});

it("has the tools of a hosted runner", async () => {
  const versions = [
    "git",
    "m4",
    "perl",
    "pytest",
    "ninja",
    "meson",
    "autoreconf",
    "automake",
    "libtoolize",
    "fypp",
    "gcovr",
    "fpm",
  ];
  const drawing =
    "python -c 'import numpy, matplotlib.pyplot as p; p.plot(numpy.ones(2)); p.savefig(\"a.png\")' && file a.png";
  const Makefile = lines("test:", ...versions.map((tool) => `\t@${tool} --version >/dev/null`), `\t@${drawing}`);
  expect((await service.submit({ files: { Makefile }, action: "test" })).runs).toMatchObject([
    { verdict: "ok", stdout: expect.stringContaining("PNG image") },
  ]);
});

it.each([
  ["gfortran-13", "13\n13\n13\n"],
  ["gfortran-15", "15\n15\n15\n"],
  ["flang", ""],
])("gives %s's scripts no other gfortran", async (compiler, stdout) => {
  const Makefile =
    "test:\n\t@for c in /usr/bin/gfortran f95 mpifort gfortran-14 gfortran-16; do $$c -dumpversion 2>/dev/null; done | cut -d. -f1\n";
  expect((await service.submit({ files: { Makefile }, compiler, action: "test" })).runs).toMatchObject([{ stdout }]);
});

it("serves on the slim image while the full one is built, says so, and then switches", async () => {
  const home = ownHome({ FORTYARD_IMAGE: "full", FORTYARD_COMPILERS: "test-switch" });
  const toolchain = { id: "test-switch", family: "gfortran", command: "gfortran-14", release: "trixie" };
  home.env.FORTYARD_TOOLCHAINS = `${folderWith({ "own.json": JSON.stringify([toolchain]) })}/own.json`;
  await removeImagesOf(toolchain.id);
  // The engine holds the full image's build until it is let go.
  const engine = await heldEngine((url) => url.includes("-full") && url.includes("/build?"));
  const { run, client, output } = await home.start("serve", { FORTYARD_ENGINE: "auto", DOCKER_HOST: engine.address });
  const request = { compiler: toolchain.id };
  expect(errorsOf(await run(using("netcdf"), request))[0].hint).toMatch(
    /still building its full image, which has NetCDF/,
  );

  const spanning = run("call sleep(8)\nend\n", { ...request, limits: { runSeconds: 60 } });
  engine.letGo();
  const libraries = async () => (await client.compilers()).find(({ id }) => id === toolchain.id).libraries;
  await expect.poll(libraries, { timeout: 90_000 }).toContain("netcdf");
  expect((await run(using("netcdf"), request)).runs).toMatchObject(printing("netcdf"));
  expect((await spanning).verdict).toBe("ok");
  expect(output()).toContain("now serves on its full image");
});
