import { describe, expect, it } from "vitest";
import { COMPILERS, GFORTRANS } from "../support/compilers.ts";
import { lines, module, program } from "../support/fortran.ts";
import { base64, errorsOf, service } from "../support/service.ts";

const cards = (...statements) => lines(...statements.map((statement) => `      ${statement}`));
const sum = (terms) => Array(terms).fill("1").join(" + ");
const cmake = (...rest) => ({
  "CMakeLists.txt": lines("cmake_minimum_required(VERSION 3.18)", "project(p NONE)", ...rest),
});

async function hintOf(files, request = {}) {
  const result = await service.submit({ files, ...request });
  expect(result.verdict).not.toBe("ok");
  return (errorsOf(result)[0] ?? result.runs[0].fault).hint;
}

/** Each with the flag, if the hint names one that must cure it. */
const SOURCES = [
  [
    "a call cut at column 72",
    { "a.f": cards(`PRINT *, MAX(${sum(16)}, 2)`, "END") },
    /column 72, and line 1 /,
    /-ffixed-line\S+(?=\.)/,
  ],
  [
    "a declaration cut at column 72",
    { "a.f": cards("IMPLICIT NONE", `${"INTEGER I".padEnd(66)}, LAST`, "LAST = 1", "END") },
    /column 72, and line 2 /,
    /-ffixed-line\S+(?=\.)/,
  ],
  ["free form named .f", { "a.f": program("p", "  print *, 1") }, /looks like free form.*a\.f90/, /-ffree-form/],
  [
    "fixed form named .f90",
    { "a.f90": `C     ADDS\n${cards("X = 1")}     1 + 2\n${cards("END")}` },
    /looks like fixed form.*a\.f,/,
    /-ffixed-form/,
  ],
  ["a typographic quote", { "a.f90": program("p", "print *, “a”") }, /^Column 10 holds a typographic quote/],
  [
    "a zero-width space",
    { "a.f90": program("p", "x =\u200b 1 ! \u00a0") },
    /^Column 4 holds an invisible character \(U\+200B\)/,
  ],
  ["a library's module", { "a.f90": program("p", "use petscvec") }, /from PETSc/],
  ["a module that was not sent", { "a.f90": program("p", "use mine") }, /Send the file/],
  ["no input", { "a.f90": program("p", "read *, n") }, /none was given/],
  ["a file that was not sent", { "a.f90": program("p", "open(9, file='in.txt', status='old')") }, /Send "in.txt"/],
];

describe.each(COMPILERS)("with %s, a hint names the cure for", (compiler) => {
  it.each(SOURCES)("%s", async (_, files, cure, flag = undefined) => {
    const hint = await hintOf(files, { compiler });
    expect(hint).toMatch(cure);
    if (flag) expect((await service.submit({ files, compiler, flags: [hint.match(flag)[0]] })).verdict).toBe("ok");
  });

  it("input with a byte-order mark", async () => {
    expect(await hintOf({ "a.f90": program("p", "read *, n") }, { compiler, stdin: "\uFEFF3\n" })).toMatch(
      /^The input starts with a byte-order mark/,
    );
  });
});

describe.each(GFORTRANS)("with %s, a hint names the flag for", (compiler) => {
  it.each([
    ["a call that relies on a mismatch", cards("CALL S(1.0)", "END", "SUBROUTINE S(K)", "END"), "-std=legacy"],
    ["a hexadecimal constant", cards("K = X'FF'", "END"), "-fallow-invalid-boz"],
    ["a format with no width", `${cards("WRITE (*, 10) 1")}   10 FORMAT (I)\n${cards("END")}`, "-fdec-format-defaults"],
  ])("%s", async (_, source, flag) => {
    expect(await hintOf({ "a.f": source }, { compiler })).toContain(flag);
    expect((await service.submit({ files: { "a.f": source }, compiler, flags: [flag] })).verdict).toBe("ok");
  });
});

it.each([
  [
    "a long free-form line",
    { "a.f90": program("p", `print *, ${sum(40)}`) },
    { flags: ["-std=f2018"] },
    /132.*-ffree-line-length-none.*14/,
  ],
  [
    "one statement out of its columns",
    { "a.f": `C     NOTE\n${cards("X = 1", "Y = 2")}PRINT *, X\n${cards("END")}` },
    {},
    /column 7/,
  ],
  [
    "fixed form under fpm",
    {
      "fpm.toml": 'name = "a"',
      "app/main.f90": program("p"),
      "src/s.f": `C     NOTE\n${cards("SUBROUTINE S", "END")}`,
    },
    {},
    /source-form = "fixed"/,
  ],
  [
    "implicit typing under fpm",
    { "fpm.toml": 'name = "a"', "app/main.f90": program("p", "x = 1") },
    {},
    /implicit-typing = true/,
  ],
  [
    "LAPACK that is not linked",
    { "fpm.toml": 'name = "a"\nfortran.implicit-external = true', "app/main.f90": program("p", "call dgesv()") },
    {},
    /-llapack/,
  ],
  [
    "a missing library",
    { "a.f90": program("p") },
    { flags: ["-lnowhere"] },
    /library nowhere.*FORTYARD_IMAGE_PACKAGES/,
  ],
  ["a missing package", cmake("find_package(Nowhere REQUIRED)"), {}, /find Nowhere/],
  ["an old CMake", { "CMakeLists.txt": "cmake_minimum_required(VERSION 99.1)\n" }, {}, /older than 99.1/],
  ["a tool that a build lacks", { Makefile: "all:\n\tnowhere > x\n" }, { action: "build" }, /program nowhere/],
  [
    "a tool that a program lacks",
    { "a.f90": program("p", "call execute_command_line('nowhere')") },
    {},
    /program nowhere/,
  ],
  [
    "a script that is not executable",
    { Makefile: "all:\n\t./go\n", go: "true\n" },
    { action: "build" },
    /\.\/go is a script/,
  ],
  ["input that runs out", { "a.f90": program("p", "read *, m", "read *, n") }, { stdin: "1 2\n" }, /more input/],
  [
    "a data file in UTF-16",
    { "a.f90": program("p", "open(9, file='d')", "read (9, *) n"), d: base64(Buffer.from("\uFEFF3\n", "utf16le")) },
    {},
    /^The file d is in UTF-16/,
  ],
  [
    "a file of another case",
    { "a.f90": program("p", "open(9, file='in.txt', status='old')"), "data/IN.TXT": "" },
    {},
    /has "data\/IN.TXT"/,
  ],
  [
    "a check that the profile added",
    { "a.f90": program("p", "real :: x(2)", "n = 3", "x(n) = 1") },
    {},
    /debug profile added/,
  ],
])("names the cure for %s", async (_, files, request, cure) => {
  expect(await hintOf(files, request)).toMatch(cure);
});

it.each([
  [
    "a mismatch with a module procedure",
    {
      "m.f90": module("m", "contains", "subroutine s(k)", "end subroutine"),
      "a.f90": program("p", "use m", "call s(1.0)"),
    },
    {},
  ],
  ["a slip beside a sequence number", { "a.f": `${"      X = = 1".padEnd(72)}DECK0010\n${cards("END")}` }, {}],
  [
    "a slip on a long line that is allowed",
    { "a.f": cards(`X = = ${sum(20)}`, "END") },
    { flags: ["-ffixed-line-length-none"] },
  ],
  ["a slip beside odd characters in a string and a comment", { "a.f90": program("p", "x = = '“' ! \u00a0") }, {}],
  ["a slip in free form that is indented like fixed", { "a.f90": cards("c = = 1", "end") }, {}],
  ["the end of a file that is not stdin", { "a.f90": program("p", "open(9, file='d')", "read (9, *) n"), d: "" }, {}],
  [
    "a check that the request asked for",
    { "a.f90": program("p", "real :: x(2)", "n = 3", "x(n) = 1") },
    { flags: ["-fcheck=bounds"] },
  ],
])("has no hint for %s", async (_, files, request) => {
  expect(await hintOf(files, request)).toBeUndefined();
});
