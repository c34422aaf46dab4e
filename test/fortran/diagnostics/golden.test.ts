import { describe, expect, it } from "vitest";
import { COMPILERS, UNFINISHED } from "../../support/compilers.ts";
import { lines, module, program } from "../../support/fortran.ts";
import { service } from "../../support/service.ts";

const samples = {
  "several-errors": {
    files: {
      "src/a.f90": program(
        "p",
        "implicit none",
        "integer :: i",
        "integer :: i",
        "\tprint *, 'héé', z",
        "do i = 1, 3",
        "  i = 2",
        "end do",
      ),
    },
  },
  syntax: { files: { "a.f90": program("p", "x = (1 +") } },
  included: { files: { "a.f90": program("p", "include 'b.inc'"), "inc/b.inc": lines("integer :: q", "q = 'a'") } },
  preprocessor: { files: { "a.F90": lines("#warning careful", "#error stop here", "end") } },
  "missing-module": { files: { "a.f90": program("p", "use nope") } },
  "fixed-form": { files: { "a.f": lines("\tprint *, 1,", "\t1 'a' + 1", "\tend") } },
  warning: { files: { "a.f90": program("p", "real*8 x", "x = 1") }, flags: ["-pedantic"] },
  "unknown-flag": { files: { "a.f90": program("p") }, flags: ["-fzzzzzzzz"] },
  link: {
    files: {
      "a.f90": program("p", "use m", "call s", "call t"),
      "m.f90": module("m", "interface", "module subroutine s", "end subroutine", "end interface"),
    },
  },
  "run-time": {
    files: {
      "a.f90": program(
        "p",
        "call inner",
        "contains",
        "subroutine inner",
        "open (1, file='no', status='old')",
        "end subroutine",
      ),
    },
  },
};

/** Each golden file holds a compiler's real output beside what is read from it. `npm test -- -u` writes them anew. */
describe.each([...COMPILERS, ...UNFINISHED])("%s", (compiler) => {
  it.each(Object.keys(samples))("%s", async (name) => {
    const { verdict, build, diagnostics, runs } = await service.submit({ ...samples[name], compiler });
    const read = JSON.stringify({ verdict, diagnostics, fault: runs[0]?.fault }, null, 2);
    const stderr = runs[0]?.stderr.replace(/^#\d+ .*\n(\tat .*\n)?/gm, "") ?? "";
    await expect(`${build.log}${stderr}\n---\n${read}\n`).toMatchFileSnapshot(`golden/${compiler}/${name}.txt`);
  });
});
