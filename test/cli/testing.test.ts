import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { quoteStreams } from "../../cli/report/runs.ts";
import { zip } from "../support/archives.ts";
import { folderWith, fortyard } from "../support/command.ts";
import { program } from "../support/fortran.ts";

describe("the examples", () => {
  it("package passes its tests on every compiler, and runs", async () => {
    const { code, stdout } = await fortyard(["test", "examples/package", "--compiler", "gfortran,gfortran-14,wasm"]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/^cubic( +ok [\d.]+ m?s){3}\nsine .*\n\nThe compilers agree.\n$/m),
    ]);
    expect((await fortyard(["run", "examples/package"])).stdout).toBe("3.14159265\n");
  });

  it("cases passes its cases", async () => {
    const { code, stderr } = await fortyard([
      "test",
      "examples/cases",
      "--cases",
      "examples/cases/cases.json",
      "--repeat",
      "3",
    ]);
    expect([code, stderr]).toEqual([
      0,
      expect.stringMatching(/negative: 3 runs, minimum .* median .* spread .*\nok .*3 passed, 0 failed/),
    ]);
  });
});

describe("fortyard test", () => {
  const tests = {
    "test/good.f90": program("good", "print *, 'quiet'"),
    "test/bad.f90": program("bad", "print *, 'clue'", "error stop 'wrong'"),
  };

  it("gives each test a line, and shows the output of those that fail", async () => {
    const { code, stderr } = await fortyard(["test", "."], {
      cwd: folderWith({ ...tests, ".gitignore": "test/old.f90\n", "test/old.f90": program("old", "x = = 1") }),
    });
    expect(code).toBe(1);
    expect(stderr).toMatch(
      /^runtime error +bad .*\n(.*\n)?ok +good .*\n\n── bad\n {2}│ {2}clue\n[\s\S]*test\/bad.f90:3: runtime error: ERROR STOP wrong[\s\S]*1 passed, 1 failed/m,
    );
    expect(stderr).not.toContain("quiet");
  });

  it("picks the failed check out of a long output, without its colours", () => {
    const checks = ["a [EXPECTED FAIL]", "why a", "b [\x1b[1;31mFAILED\x1b[0m]", "why b", "c [PASSED]", "end"];
    expect(quoteStreams({ stdout: checks.join("\r\n"), stderr: "" }, 1).split("  │ ")).toEqual([
      "",
      "… 5 earlier lines, among them:\n",
      "b [FAILED]\n",
      "why b\n",
      "…\n",
      "end\n",
    ]);
  });

  it("takes an archive", async () => {
    const cwd = folderWith({
      "p.zip": await zip(Object.entries(tests).map(([path, text]) => [`p-main/${path}`, text])),
    });
    expect((await fortyard(["test", "p.zip", "--target", "good"], { cwd })).code).toBe(0);
  });

  it("downloads what was written", async () => {
    const cwd = folderWith({ "a.f90": program("a", "open (1, file='r.csv')", "write (1, '(a)') 'x,y'") });
    await fortyard(["run", "a.f90", "--output", "*.csv"], { cwd });
    expect(readFileSync(join(cwd, "fortyard-output/r.csv"), "utf8")).toBe("x,y\n");
  });
});

describe("several compilers", () => {
  const compare = (...body) =>
    fortyard(["run", ".", "-c", "gfortran,wasm"], { cwd: folderWith({ "a.f90": program("a", ...body) }) });

  it("agree despite their spacing", async () => {
    expect(await compare("print *, 1, sqrt(2.0), (1.0, 2.0), .true.")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("The compilers agree."),
    });
  });

  it.each([
    [["integer :: v(2) = 0", "i = 3", "print *, v(i)"], "a: runtime error with gfortran, ok with wasm"],
    [
      ["use iso_fortran_env", "character(99) :: s", "s = compiler_version()", "print *, 1, s(1:3) == 'GCC'"],
      'gfortran prints "T" and wasm "F"',
    ],
    [["integer :: c[*]", "sync all"], "the build: ok with gfortran, compile error with wasm"],
  ])("show where they disagree (%#)", async (body, difference) => {
    expect((await compare(...body)).stdout).toContain(difference);
  });

  it("give a list with --json, and exit 2 if one is absent", async () => {
    const { stdout } = await fortyard(["run", "examples/hello", "-c", "wasm,gfortran", "--json"]);
    expect(JSON.parse(stdout).map(({ result }) => result.compiler.id)).toEqual(["wasm", "gfortran"]);
    expect(await fortyard(["run", "examples/hello", "-c", "gfortran,ifx"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("not installed"),
    });
  });
});
