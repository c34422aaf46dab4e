/** Each of our parsers of text, with the words that mean something to it. */
import { parseJsonBody } from "../../api/json-body.ts";
import { extract } from "../../bot/post/extract.ts";
import { matchesGlob } from "../../core/glob.ts";
import { Refusal } from "../../core/problem.ts";
import { checksOf } from "../../fortran/checks/checks.ts";
import { compareOutput } from "../../fortran/compare-output.ts";
import { parseGcovOutput } from "../../fortran/coverage/gcov.ts";
import { parseLinkerDiagnostics } from "../../fortran/diagnostics/linker.ts";
import { ScanBudget, ScanBudgetSpent } from "../../fortran/scan/budget.ts";
import { scanSource } from "../../fortran/scan/scan.ts";
import { readGoals, workOf } from "../../fortran/scripts/goals.ts";
import { failedCommandIn, parseBuildLog } from "../../fortran/scripts/log.ts";
import { compilerAssignments } from "../../fortran/scripts/makefile.ts";
import { splitWords } from "../../fortran/shell-words.ts";
import { kindOf } from "../../fortran/source/kinds.ts";
import { flang } from "../../fortran/toolchains/flang.ts";
import { gfortran } from "../../fortran/toolchains/gfortran.ts";
import { ifx } from "../../fortran/toolchains/ifx.ts";
import { projectOf } from "../support/planning.ts";

const list = (words) => words.split("¦");

/** That error is the parser's answer to bad input, and any other is a fault. */
const allowing = (kind, read) => (text) => {
  try {
    read(text);
  } catch (error) {
    if (!(error instanceof kind)) throw error;
  }
};

const scanning = (path) =>
  allowing(ScanBudgetSpent, (text) => {
    const project = projectOf({ [path]: text, h: "#define B b\nuse h\n" });
    scanSource({ project, budget: new ScanBudget(8 * text.length), predefined: [] }, path, kindOf(path), { flags: [] });
  });

const FORTRAN = list(
  ` ¦\t¦\n¦      ¦     &¦&¦&\n¦!¦!$ ¦;¦'¦"¦(¦)¦,¦=¦%¦*¦1¦a¦a$¦c¦use ¦module ¦end\n¦contains\n¦interface\n¦real¦function f¦subroutine s¦call ¦bind(c¦include ¦include 'h'\n`,
);
const PREPROCESSOR = list(
  ` ¦\n¦\\\n¦#¦##¦/*¦*/¦(¦)¦,¦!¦-¦?¦1¦a¦A¦A(¦defined¦#if ¦#else\n¦#endif\n¦#define A¦#define A(x) x x\n¦#define A A A\n¦#include ¦#include "h"\n¦#include "a.F90"\n¦"¦<`,
);
const C = list(` ¦\n¦\\\n¦\\¦#¦/*¦*/¦//¦"¦'¦{¦}¦;¦(¦)¦[¦,¦=¦*¦a¦f(¦int ¦extern ¦namespace ¦#define A a\n¦A`);
const LOG = list(
  ` ¦:¦: ¦1¦:1¦(1)¦(¦)¦a¦/¦-¦'¦^¦ [¦]¦a.f90¦a.f90:1:2:¦ error: ¦Error: ¦ note: ¦Warning: ¦    1 | ¦      | ¦ld: ¦undefined reference to \`¦multiple definition of \`¦ [-W¦error: loc("¦: error #1: ¦make: *** ¦make[1]: Entering directory '¦CMake Error at ¦ Error 1`,
);
const FAULT = list(
  ` ¦:¦1¦:1¦a¦(¦)¦'¦.¦\tat ¦#0 0x1 in ¦At line 1 of file ¦ (unit = 1, file = '¦Fortran runtime error: ¦In file '¦Program received signal SIGA: ¦==1==ERROR: AddressSanitizer: ¦ on address¦: runtime error: ¦STOP¦fatal Fortran runtime error(¦forrtl: severe (1): ¦ 0000000000000000 `,
);
const MAKE = list(` ¦\t¦\n¦\\\n¦=¦:¦#¦;¦"¦'¦(¦a¦a=¦FC = ¦gfortran¦export ¦test:¦test: a\n¦do ¦make: `);
const OUTPUT = list(" ¦\n¦0¦1¦.¦.1¦e¦d¦+¦-¦a¦_¦é¦inf¦nan¦,");
const CHECKS = list(
  ` ¦\n¦\x1b[¦1¦m¦a¦.¦#¦:¦<¦>¦[¦]¦  Starting ¦ ... (1/2)¦       ... ¦ [FAILED]¦  Message: ¦# Testing: ¦ Start: <a>\n¦Failure\n in:\n¦Failure in: a\n¦  Location: ¦1..1\n¦ok¦not ok - ¦ # skip¦---\n`,
);
const GCOV = list(`\0¦{¦}¦[¦]¦,¦"¦1¦{"files":[¦{"file":"a","lines":[¦{"line_number":1,"count":1}¦]}`);
const POST = list(
  ` ¦\n¦\`¦\`\`\`\n¦<pre>¦<a ¦&¦&\n¦'¦(¦)¦,¦;¦%¦> ¦a¦a ¦x = 1¦...\n¦real :: ¦type(t) :: x\n¦call s¦if (a) then\n¦program p\n¦module m\n¦use k\n¦subroutine s\n¦contains\n¦end\n¦Error: ¦gfortran -a ¦input:\n¦And so on here.\n`,
);

const compared = (options) => (text) => compareOutput(`${text} 1`, `${text.replaceAll("0", "00")} 2`, options);

export const ofAnyText = {
  "the JSON scan": {
    read: allowing(Refusal, (text) => parseJsonBody(Buffer.from(text), 1e6)),
    words: list(`[¦]¦{¦}¦"¦""¦"a"¦"a":¦\\¦\\"¦:¦,¦1¦ ¦[]`),
  },
  "a glob, for one path": { read: (text) => matchesGlob(text, "a/ab/a.b"), words: list("*¦**¦**/¦?¦/¦a¦b¦.") },
  "a path, for one glob": { read: (text) => matchesGlob("**/*a*a**?b", text), words: list("/¦a¦b¦.¦é") },
  "shell words": { read: splitWords, words: list(` ¦'¦"¦\\¦\\"¦a¦$¦\n`) },
  "free form": { read: scanning("a.f90"), words: FORTRAN },
  "fixed form": { read: scanning("a.f"), words: FORTRAN },
  "the preprocessor": { read: scanning("a.F90"), words: PREPROCESSOR, known: [{ unit: '#include "a.F90"\n' }] },
  "the scanner of C": { read: scanning("a.c"), words: C },
  "the comparison of tokens": { read: compared({ tolerance: 0.1 }), words: OUTPUT },
  "the exact comparison": { read: compared({ exact: true }), words: OUTPUT },
  "a test program's checks": { read: (stdout) => checksOf({ stdout, stderr: "", verdict: "ok" }), words: CHECKS },
  "gcov's reports": { read: parseGcovOutput, words: GCOV },
  makefiles: { read: (text) => [compilerAssignments([text]), readGoals(text), workOf(text)], words: MAKE },
};

/** These cut each line short, so only the number of lines is without bound. */
export const ofLines = {
  ...Object.fromEntries(
    Object.entries({ gfortran, flang, ifx }).flatMap(([name, dialect]) => [
      [`${name}'s messages`, { read: dialect.parseDiagnostics, words: LOG }],
      [`${name}'s faults`, { read: dialect.parseFault, words: FAULT }],
    ]),
  ),
  "the linker's messages": { read: (text) => parseLinkerDiagnostics(text, gfortran), words: LOG },
  "a build's log": { read: (text) => [parseBuildLog(text, gfortran, () => true), failedCommandIn(text)], words: LOG },
};

export const ofPosts = { read: (text) => extract(`real :: x\n${text}`), words: POST };
