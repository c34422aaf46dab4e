import { expect, it } from "vitest";
import { parseGfortranFault } from "../../../fortran/faults/gfortran.ts";
import { lines, program } from "../../support/fortran.ts";
import { service } from "../../support/service.ts";

it("AddressSanitizer's backtrace is the stack of the use, and the message places the others", async () => {
  const source = program(
    "p",
    "integer, pointer :: a(:), alias(:)",
    "allocate(a(4))",
    "alias => a",
    "deallocate(a)",
    "call touch",
    "contains",
    "subroutine touch",
    "alias(2) = 1",
    "end subroutine",
  );
  const { run } = await service.run(source, { flags: ["-fsanitize=address"] });
  expect(run.fault).toMatchObject({
    message: "AddressSanitizer: heap-use-after-free (freed at main.f90:5; allocated at main.f90:3)",
    line: 9,
    backtrace: [
      { procedure: "touch", line: 9 },
      { procedure: "p", line: 6 },
    ],
  });
});

const leaks = [
  "==9==ERROR: LeakSanitizer: detected memory leaks",
  "",
  ...[4, 8].flatMap((line) => [
    "Direct leak of 16 byte(s) in 1 object(s) allocated from:",
    "    #0 0x7f01 in __interceptor_malloc ../../../../src/libsanitizer/asan/asan_malloc_linux.cpp:69",
    `    #1 0x5501 in grow /tmp/project/src/a b.f90:${line}`,
    "",
  ]),
  "SUMMARY: AddressSanitizer: 32 byte(s) leaked in 2 allocation(s).",
];

it("leaks are told apart, and do not hide the error that ended the program", () => {
  expect(parseGfortranFault(lines("STOP done", ...leaks))).toMatchObject({
    message: "LeakSanitizer: detected memory leaks (also allocated at src/a b.f90:8)",
    frames: [{ line: 69 }, { symbol: "grow", file: "/tmp/project/src/a b.f90", line: 4 }],
  });
  expect(parseGfortranFault(lines("ERROR STOP 2", ...leaks))).toEqual({ message: "ERROR STOP 2", frames: [] });
});

it("a race has the stack of one access, and the place of the other", () => {
  const report = lines(
    "WARNING: ThreadSanitizer: data race (pid=12)",
    "  Write of size 4 at 0x7ffc by thread T1:",
    "    #0 MAIN__._omp_fn.0 /tmp/project/a.f90:6 (a+0x1234)",
    "    #1 <null> <null> (libgomp.so.1+0x1c8dd)",
    "",
    "  Previous read of size 4 at 0x7ffc by main thread:",
    "    #0 MAIN__._omp_fn.0 /tmp/project/a.f90:5 (a+0x1200)",
    "",
    "  Thread T1 (tid=14, running) created by main thread at:",
    "    #0 MAIN__ /tmp/project/a.f90:4 (a+0x1100)",
    "SUMMARY: ThreadSanitizer: data race /tmp/project/a.f90:6 in MAIN__._omp_fn.0",
  );
  expect(parseGfortranFault(report)).toEqual({
    message: "ThreadSanitizer: data race (previous read at a.f90:5)",
    frames: [{ symbol: "MAIN__._omp_fn.0", file: "/tmp/project/a.f90", line: 6 }],
  });
});
