import { expect, it } from "vitest";
import { flagFault, joinFlags } from "../../core/flags.ts";
import { service } from "../support/service.ts";

const faultsOf = (words) => [...joinFlags(words.split(" "))].flatMap(({ flag }) => flagFault(flag) ?? []);

const ordinary = [
  "-O0 -O3 -Os -Og -Ofast -g -g3 -ggdb -gdwarf-4 -march=native -mtune=generic -mcmodel=medium -funroll-loops",
  "-Wall -Wextra -Wpedantic -Werror=line-truncation -Wno-unused-variable -Wconversion-extra -pedantic -std=f2018",
  "-fcheck=bounds,pointer -fbounds-check -fbacktrace -ffpe-trap=invalid,zero -finit-real=snan -finit-integer=-99",
  "-ffree-line-length-none -ffixed-line-length-132 -fdefault-real-8 -fimplicit-none -fno-range-check -fmax-errors=3",
  "-cpp -DN=3 -D DEBUG -DNAME='a/b' -UX -I. -Iinclude -I src/inc -L. -lm -llapack -l blas -pthread -fopenmp",
  "-std=legacy -fallow-argument-mismatch -fdec -fno-automatic -fconvert=big-endian -w -pipe -fPIC -ffast-math",
  "-O2 -flto -static-libgfortran -Wl,--gc-sections -Wl,-z,noexecstack --param max-unroll-times=4",
  "-fsanitize=address,undefined -fdiagnostics-color=always -fno-diagnostics-show-caret",
  "-static -fuse-ld=bfd",
  "--coverage -fcoarray=single",
];

it.each(ordinary)("passes, and builds with, %s", async (words) => {
  const { verdict, run, diagnostics } = await service.run("print '(i0)', 6 * 7\nend\n", {
    flags: words.split(" "),
    files: { "include/a.h": "", "src/inc/b.h": "" },
  });
  expect({ verdict, diagnostics, stdout: run?.stdout }).toEqual({ verdict: "ok", diagnostics: [], stdout: "42\n" });
});

it.each([
  ["-fplugin=evil", /plug-in/],
  ["-fplugin-arg-x-y=1", /plug-in/],
  ["-fpass-plugin=x", /plug-in/],
  ["-wrapper", /runs another program/],
  ["-B.", /runs another program/],
  ["-specs=x", /runs another program/],
  ["-fuse-ld=evil", /runs another program/],
  ["-Wl,-plugin,x", /not among/],
  ["-Wl,-T,x", /not among/],
  ["-Wl,--gc-sections,-rpath,/x", /outside/],
  ["-Wa,-x", /another tool/],
  ["-Xlinker", /another tool/],
  ["@options", /path/],
  ["-include", /path/],
  ["-fpre-include=x", /path/],
  ["-fprofile-generate=/tmp/x", /outside/],
  ["-fdump-tree-all=..", /not among/],
  ["-I/etc", /outside/],
  ["-I ../..", /outside/],
  ["-I=/etc", /outside/],
  ["-L/lib", /outside/],
  ["-l:x.so", /not among/],
  ["-J/tmp", /written where/],
  ["-oa.out", /written where/],
  ["-I", /needs a value/],
  ["other.f90", /not among/],
  ["-xc", /not among/],
  ["-coarray-config-file=x", /not among/],
  ["-diag-file=x", /not among/],
  ["-diag-error", /needs a value/],
  ["-qmkl=/opt", /outside/],
  ["-heap-arrays other", /not among/],
  ["-check a/b", /several words/],
])("refuses %s", (words, cause) => {
  expect(faultsOf(words)).toEqual([expect.stringMatching(cause)]);
});

it("takes Intel's flags, with a second word only where one is meant", () => {
  const flags = [
    ...["-check", "-warn", "-coarray=single", "-heap-arrays 32", "-heap-arrays", "-extend-source 132", "-132"],
    ...["-qmkl=sequential", "-xCORE-AVX2", "-axSSE4.2", "-diag-disable=5268,7025", "-check bounds", "-pc64"],
    ...["-reentrancy threaded", "-nogen-interfaces", "-diag-error 10006", "-warn"],
  ];
  expect([...joinFlags(flags.join(" ").split(" "))].map(({ flag }) => flag)).toEqual(flags);
  expect(flags.filter(flagFault)).toEqual([]);
});

it("says how to pass several flags", () => {
  expect(flagFault("-O2 -Wall")).toMatch(/each as its own item/);
});
