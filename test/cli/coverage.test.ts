import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, fortyard } from "../support/command.ts";
import { program } from "../support/fortran.ts";

it("writes the sum of several compilers' counts, with paths from the top of the checkout", async () => {
  const source = program("a", "if (iargc() > 0) then", "print *, 1", "! no code", "print *, 2", "end if");
  const cwd = join(folderWith({ ".git/HEAD": "", "my lib/test/a.f90": source }), "my lib");
  const { code, stderr } = await fortyard(["test", ".", "-c", "gfortran,gfortran-14", "--coverage", "c.info"], { cwd });
  expect(code).toBe(0);
  expect(stderr).toMatch(
    /^Coverage: 60.0% of lines \(3 of 5, in 1 file\)\n.*\n {2}my lib\/test\/a.f90 +60.0% +3 of 5 +3-5$/m,
  );
  expect(readFileSync(join(cwd, "c.info"), "utf8")).toBe(
    "TN:\nSF:my lib/test/a.f90\nDA:1,2\nDA:2,2\nDA:3,0\nDA:5,0\nDA:7,2\nLF:5\nLH:3\nend_of_record\n",
  );
});

it("leaves no earlier file standing when nothing is measured", async () => {
  const cwd = folderWith({ "test/a.f90": "not Fortran\n", "c.info": "SF:stale\n" });
  const { code, stderr } = await fortyard(["test", ".", "--coverage", "c.info"], { cwd });
  expect([code, stderr]).toEqual([1, expect.stringContaining("no coverage was measured, so c.info is empty")]);
  expect(readFileSync(join(cwd, "c.info"), "utf8")).toBe("");
});
