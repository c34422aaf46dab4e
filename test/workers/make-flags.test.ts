import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { GFORTRANS } from "../support/compilers.ts";
import { lines, program } from "../support/fortran.ts";
import { base64, service } from "../support/service.ts";

const source = program("p", "use iso_fortran_env", "print '(i0, 1x, a)', kind(1.0), compiler_options()");
const rule = ["p: p.f90", "\t$(FC) $(FFLAGS) $(OPTS) p.f90 -o p"];

async function printed(makefile, request = {}) {
  const result = await service.submit({
    ...request,
    files: { Makefile: lines(...makefile), "p.f90": source, ...request.files },
  });
  expect(result.verdict, result.build.log).toBe("ok");
  return result.runs[0].stdout;
}

describe("a makefile decides as it does by hand", () => {
  it.each([
    ["a default for FFLAGS", ["FFLAGS ?= -fdefault-real-8"]],
    ["a test for FFLAGS", ["ifndef FFLAGS", "OPTS = -fdefault-real-8", "endif"]],
    ["a test of FC", ["FC = gfortran", "ifeq ($(FC),gfortran)", "OPTS = -fdefault-real-8", "endif"]],
    ["a test of a version's name", ["FC = gfortran-9", "ifeq ($(FC),gfortran-9)", "OPTS = -fdefault-real-8", "endif"]],
    [
      "options in one branch of FC",
      ["ifdef INTEL", "FC = ifort -r8", "else", "FC = gfortran -fdefault-real-8", "endif"],
    ],
  ])("with %s, and still gets the request's flags", async (_, head) => {
    for (const compiler of GFORTRANS)
      expect(await printed([...head, ...rule], { compiler, flags: ["-Wall"] })).toMatch(/^8 .*-Wall/);
  });

  it("and passes nothing to an inner make that it would not", async () => {
    const files = { "inner.mk": lines(...rule) };
    expect(await printed(["FFLAGS += -fdefault-real-8", "all:", "\t$(MAKE) -f inner.mk"], { files })).toMatch(/^4 /);
  });
});

it("adds the profile's checks only where the makefile has no flags of its own", async () => {
  expect(await printed(rule)).toContain("-fbounds-check");
  expect(await printed(["FFLAGS = -O1", ...rule])).not.toContain("check");
  expect(await printed(rule, { profile: "project" })).not.toMatch(/check| -g| -O/);
});

it("gives flags and libraries to a compiler that a recipe spells out", async () => {
  const files = { "p.f90": program("p", "external sdot", "print '(i0)', nint(sdot(1, [2.], 1, [3.], 1)) * N") };
  const makefile = ["p: p.f90", "\tgfortran -v", "\tgfortran -c p.f90", "\tgfortran p.o -o p"];
  expect(await printed(makefile, { files, flags: ["-cpp", "-DN=(1 + 1)", "-lblas"] })).toBe("12\n");
});

it("builds a program again although an old one was sent", async () => {
  const files = { zz: base64(readFileSync("/bin/true")) };
  const makefile = ["zz: p.f90", "\t$(FC) p.f90 -o zz"];
  expect(await printed(makefile, { files, executables: ["zz"] })).toMatch(/^4 /);
});

it("adds no flag to a plain tree under the profile project", async () => {
  const { run } = await service.run(source, { profile: "project" });
  expect(run.stdout).toMatch(/^4 /);
  expect(run.stdout).not.toMatch(/check|-fcoarray|-fbacktrace| -g| -O/);
});
