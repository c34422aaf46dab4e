import { describe, expect, it } from "vitest";
import { checksOf } from "../../../fortran/checks/checks.ts";
import { lines } from "../../support/fortran.ts";

const read = (text, verdict = "ok") => checksOf({ stdout: text, stderr: "", verdict });

describe("test-drive", () => {
  it("gives each outcome its verdict and its message", () => {
    const stderr = lines(
      "# Testing: areas",
      "  Starting a square ... (1/5)",
      "       ... a square [PASSED]",
      "  Starting circle ... (2/5)",
      "       ... circle [FAILED]",
      "  Message: Floating point value mismatch",
      "           expected 3.14 but got 3.00",
      "# Testing: volumes",
      "no line break       ... sphere [SKIPPED]",
      "  Message: needs quad precision",
      "       ... cone [EXPECTED FAIL]",
      "  Message: Condition not fullfilled",
      "       ... cube [UNEXPECTED PASS]",
      "2 test(s) failed!",
    );
    expect(checksOf({ stdout: "", stderr, verdict: "runtime_error" })).toEqual([
      { suite: "areas", name: "a square", verdict: "ok" },
      {
        suite: "areas",
        name: "circle",
        verdict: "test_failed",
        message: "Floating point value mismatch\nexpected 3.14 but got 3.00",
      },
      { suite: "volumes", name: "sphere", verdict: "ok", skipped: true, message: "needs quad precision" },
      { suite: "volumes", name: "cone", verdict: "ok", message: "It failed, as expected.\nCondition not fullfilled" },
      { suite: "volumes", name: "cube", verdict: "test_failed", message: "It passed, but is expected to fail." },
    ]);
  });

  it("reads through colours and Windows line ends", () => {
    const text =
      "       \x1b[2m...\x1b[0m \x1b[34ma\x1b[0m \x1b[1m[\x1b[1;31mFAILED\x1b[1m]\x1b[0m\r\n  \x1b[1mMessage:\x1b[0m no\r\n";
    expect(read(text)).toEqual([{ name: "a", verdict: "test_failed", message: "no" }]);
  });

  it("names the test during which the program ended, but none of several", () => {
    const both = lines("  Starting a ... (1/2)", "  Starting b ... (2/2)");
    expect(read(`${both}       ... a [PASSED]\n`, "time_limit")).toMatchObject([
      { name: "a", verdict: "ok" },
      { name: "b", verdict: "time_limit" },
    ]);
    expect(read(both, "runtime_error")).toEqual([]);
    expect(read("  Starting a ... (1/2)\n", "ok")).toEqual([]);
  });
});

describe("pFUnit", () => {
  const failure = (kind, name, location, message) => [kind, " in: ", name, "  Location: ", location, message, "  "];

  it("names every test when it is verbose, and joins a test's failures", () => {
    const text = lines(
      ...[" ", "", " Start: <s.good>", ".   end: <s.good>"],
      ...[" Start: <s.bad>", ". Failure in <s.bad>", "F   end: <s.bad>"],
      ...[" Disable: <s.later>", "I", "Time:         0.001 seconds", "  "],
      ...failure("Failure", "s.bad", "[test_s.pf:12]", "AssertEqual failure:\n      Expected: <1>"),
      ...failure("Failure", "s.bad", "[test_s.pf:13]", "again"),
      ...[" FAILURES!!!", "Tests run: 2, Failures: 1, Errors: 0", ", Disabled: 1"],
    );
    const message = "AssertEqual failure:\nExpected: <1>\nagain";
    expect(read(text, "runtime_error")).toEqual([
      { name: "s.good", verdict: "ok" },
      { name: "s.bad", verdict: "test_failed", file: "test_s.pf", line: 12, message },
      { name: "s.later", verdict: "ok", skipped: true },
    ]);
  });

  it("does not pass a test with an error, if the program ends before its list of them", () => {
    expect(read(lines(" Start: <s.a>", ".E   end: <s.a>", " Start: <s.b>"), "runtime_error")).toMatchObject([
      { name: "s.a", verdict: "test_failed" },
      { name: "s.b", verdict: "runtime_error" },
    ]);
  });

  it("names only the failures otherwise, also one without a message", () => {
    const text = lines(
      "..E.F",
      ...failure("Error", "s.a", "[<unknown location>]", ""),
      ...[" Failure in: s.b", "   Location: [b.pf:3]", "on one line each", " "],
    );
    expect(read(text, "runtime_error")).toEqual([
      { name: "s.a", verdict: "test_failed" },
      { name: "s.b", verdict: "test_failed", file: "b.pf", line: 3, message: "on one line each" },
    ]);
  });
});

describe("TAP", () => {
  it("reads points, directives and what follows a failure", () => {
    const text = lines(
      ...["ok 1 - issue \\#4", "# about nothing", "not ok 2 sums", "#   got: 3", "    not ok 1 - a subtest"],
      ...["ok 3 # SKIP no MPI", "not ok 4 - later # TODO unwritten", " ok           5", "Bail out! no data", "1..6"],
    );
    expect(read(text)).toEqual([
      { name: "issue #4", verdict: "ok" },
      { name: "sums", verdict: "test_failed", message: "got: 3" },
      { name: "test 3", verdict: "ok", skipped: true, message: "no MPI" },
      { name: "later", verdict: "ok", message: "To do: unwritten" },
      { name: "test 5", verdict: "ok" },
      { name: "Bail out!", verdict: "test_failed", message: "no data" },
    ]);
  });

  it("reads pFUnit's form, which has no plan", () => {
    expect(read(lines(" ok - s.a", " not ok - s.b", "   ---", "   message: too low", "   ..."))).toEqual([
      { name: "s.a", verdict: "ok" },
      { name: "s.b", verdict: "test_failed", message: "too low" },
    ]);
  });
});

it("finds no checks in a program's ordinary words", () => {
  const text = lines(
    " ok",
    "not ok so far",
    "ok 3",
    " Starting the solver ...",
    "Error",
    "Error in: input",
    "[FAILED]",
  );
  expect(read(text, "runtime_error")).toEqual([]);
});

it("keeps a failure that comes after more checks than fit", () => {
  const checks = read(`${"ok - a\n".repeat(10_001)}not ok - b\n`);
  expect([checks.length, checks[0].name]).toEqual([10_000, "b"]);
});
