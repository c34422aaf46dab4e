// These fixtures are written in the shapes that public reports show. None is the output of a real ifx.
import { describe, expect, it } from "vitest";
import { parseFlangDiagnostics } from "../../../fortran/diagnostics/flang.ts";
import { parseGccDiagnostics } from "../../../fortran/diagnostics/gcc.ts";
import { ifx } from "../../../fortran/toolchains/ifx.ts";
import { lines } from "../../support/fortran.ts";
import { plan } from "../../support/planning.ts";

describe("ifx's compile messages", () => {
  it("have their place, number and symbol", () => {
    const log = lines(
      "src/a b.f90(3): error #6404: This name does not have a type, and must have an explicit type.   [Z]",
      "  print *, z ! x.f90(1): error #1: forged",
      "-----------^",
      "src/a b.f90(2): remark #7712: This variable has not been used.   [K]",
      "k",
      "^",
      "src/a b.f90(9): warning #5268: Extension to standard: The text exceeds right hand column allowed on the line.",
      "compilation aborted for src/a b.f90 (code 1)",
    );
    expect(ifx.parseDiagnostics(log)).toEqual([
      {
        severity: "error",
        file: "src/a b.f90",
        line: 3,
        column: 12,
        code: "#6404",
        origin: "compiler",
        message: "This name does not have a type, and must have an explicit type. [Z]",
      },
      expect.objectContaining({ severity: "note", line: 2, column: 1 }),
      expect.objectContaining({ severity: "warning", line: 9, column: undefined }),
    ]);
  });

  it.each([
    [
      "a.f90: error #5633: **Internal compiler error: segmentation violation signal raised** Please report",
      { origin: "crash", file: "a.f90" },
    ],
    ["a.f90: catastrophic error: **Internal compiler error: internal abort**", { origin: "crash" }],
    ["a.f90(7): internal error: Please visit the support site.", { origin: "crash", line: 7 }],
    ["ifx: error #10106: Fatal error in /opt/xfortcom, terminated by kill signal", { origin: "crash" }],
    ["a.f90: error #5286: Ambiguous generic interface G", { origin: "compiler", file: "a.f90", code: "#5286" }],
    ["inc/a.h(2): error #5082: Syntax error, found ','", { file: "inc/a.h", line: 2 }],
    ["/tmp/ifx123.i90(40): catastrophic error: Too many errors, exiting", { severity: "error", line: 40 }],
    [
      "a.F90(2): #error: can't find include file: b.h",
      { severity: "error", line: 2, message: "can't find include file: b.h" },
    ],
    ["ifx: command line warning #10006: ignoring unknown option '-fx'", { severity: "warning", code: "#10006" }],
    ["ifx: command line error: no files specified", { severity: "error", message: "no files specified" }],
    ["ifx: error #10236: File not found:  'a.f90'", { severity: "error" }],
  ])("include %s", (line, expected) => {
    expect(ifx.parseDiagnostics(lines(line, "ld: error: not the compiler's"))).toMatchObject([expected]);
  });

  it.each(["", "/tmp/ifxAb12.i90: "])("give a crash no file, where it names none of the submitter's (%j)", (place) => {
    const message = "**Internal compiler error: internal abort**";
    expect(ifx.parseDiagnostics(`${place}catastrophic error: ${message}\n`)).toStrictEqual([
      { severity: "error", origin: "crash", message },
    ]);
  });
});

it("ifx defines the system's macros in each spelling", () => {
  const names = ["linux", "__linux", "unix", "__unix", "__gnu_linux__", "__x86_64", "__amd64__"];
  expect(ifx.listMacros("2025.3.2")).toEqual(expect.arrayContaining(names.map((name) => `${name} 1`)));
});

describe("ifx's run-time messages", () => {
  const table = (routine, line) => [
    "Image              PC                Routine            Line        Source",
    `a.out              000000000040B2C5  ${routine.padEnd(17)}  ${String(line).padStart(10)}  solver.f90`,
    "libc.so.6          00007F2A1C029D90  Unknown               Unknown  Unknown",
  ];

  it("give the fault and its traceback, past a warning's, with or without a launcher's prefix", () => {
    const output = [
      ...["forrtl: severe (408): fort: (2): Subscript #1 of the array A has value 4", "", ...table("m_mp_fill_", 12)],
      ...["forrtl: warning (406): fort: (1): In call to S, an array temporary was created", ...table("MAIN__", 3)],
    ];
    for (const prefix of ["", "[0] "]) {
      expect(ifx.parseFault(lines(...output.map((line) => prefix + line)))).toMatchObject({
        message: "fort: (2): Subscript #1 of the array A has value 4",
        frames: [{ symbol: "m_mp_fill_", file: "solver.f90", line: 12 }],
      });
    }
    expect(ifx.parseFault(lines(...output.slice(5)))).toBeUndefined();
  });

  it("include a failed allocation and MemorySanitizer's report", () => {
    expect(ifx.parseFault("forrtl: severe (41): insufficient virtual memory\n").outOfMemory).toBe(true);
    const report = lines(
      "==71==WARNING: MemorySanitizer: use-of-uninitialized-value",
      "    #0 0x48b1f0 in MAIN__ /tmp/project/a.f90:4:3",
      "  Uninitialized value was created by a heap allocation",
      "    #0 0x41c2a0 in malloc (/tmp/build/a+0x41c2a0)",
      "    #1 0x48b0f0 in MAIN__ /tmp/project/a.f90:3:1",
      "Exiting",
    );
    expect(ifx.parseFault(report)).toMatchObject({
      message: "MemorySanitizer: use-of-uninitialized-value (allocated at a.f90:3)",
      frames: [{ file: "/tmp/project/a.f90", line: 4 }],
    });
  });

  it("name symbols as Fortran does", () => {
    expect(["geo_mp_area_", "solve_", "MAIN__", "_unnamed_main$$"].map(ifx.demangle)).toEqual([
      { name: "area", module: "geo" },
      { name: "solve" },
      { name: "main program" },
      { name: "main program" },
    ]);
  });
});

it("ifx gets Intel's spelling of each setting", () => {
  const [{ source }] = plan({ "a.F08": "#define X\nend\n" }, { flags: ["-warn", "all", "-DA=b c", "-lm"] }).steps;
  const args = ifx.compileArguments({
    source,
    profile: "debug",
    object: "a.o",
    moduleFolder: "m",
    searchFolders: ["m"],
  });
  expect(args.join("|")).toBe(
    "-g|-O0|-traceback|-check|all,nouninit,noarg_temp_created|-assume|byterecl|-diag-error|10006|-free|-warn|all|-DA=b c|-fpp|-module|m|-Im|-c|-o|a.o|-Tf|a.F08",
  );
  expect(
    ifx.linkArguments({
      objects: ["a.o"],
      executable: "a",
      profile: "release",
      flags: [],
      openmp: true,
      foreignMain: true,
    }),
  ).toEqual(expect.arrayContaining(["-nofor-main", "-qopenmp"]));
});

it("ifx gets no flags of Fortyard's in the profile project", () => {
  const [{ source }] = plan({ "a.f90": "end\n" }).steps;
  const args = ifx.compileArguments({ source, profile: "project", moduleFolder: "m", searchFolders: [] });
  expect(args.join(" ")).toBe("-free -nofpp -module m -syntax-only -Tf a.f90");
});

it("the other compilers' crashes are known too", () => {
  const gcc = lines(
    "a.f90:3:9:",
    "",
    "    3 |   x = f()",
    "      |         1",
    "internal compiler error: in gfc_conv_expr, at fortran/trans-expr.cc:9",
    "0x7f0 gfc_conv_expr",
  );
  expect(parseGccDiagnostics(gcc)).toMatchObject([{ origin: "crash", file: "a.f90", line: 3 }]);
  const flang = lines(
    "fatal internal error: CHECK(x) failed at resolve.cpp(9)",
    "PLEASE submit a bug report",
    "flang-22: error: unable to execute command: Aborted",
  );
  expect(parseFlangDiagnostics(flang)).toMatchObject([
    { origin: "crash", message: expect.stringContaining("CHECK(x)") },
  ]);
});
