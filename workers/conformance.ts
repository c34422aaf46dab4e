/** What every toolchain must do in every sandbox. The tests run it, and so does `fortyard doctor --compiler`. */
import { isDeepStrictEqual } from "node:util";
import { type JobResult, UNCHECKED } from "../core/job.ts";
import type { JobRequestInput } from "../core/request.ts";

export interface Trial {
  name: string;
  request: JobRequestInput;
  observe(result: JobResult): unknown[];
  expected: unknown[];
  /** What a family gives in its place, where it cannot do better. */
  limits?: Record<string, { expected: unknown[]; why: string }>;
}

const lines = (...parts: string[]) => `${parts.join("\n")}\n`;
export const main = (...body: string[]) => ({ "main.f90": lines("program trial", ...body, "end program") });
const firstError = ({ diagnostics }: JobResult) => diagnostics.find(({ severity }) => severity === "error");

export const prints = (name: string, request: JobRequestInput, stdout: string): Trial => ({
  name,
  request,
  observe: ({ verdict, runs }) => [verdict, runs[0]?.stdout],
  expected: ["ok", stdout],
});

const afterPrinting = (name: string, body: string[], limits: JobRequestInput["limits"], verdict: string): Trial => ({
  name,
  request: { files: main(...body.slice(0, -1), "print '(a)', 'before'", ...body.slice(-1)), limits },
  observe: (result) => [result.verdict, result.runs[0]?.stdout.slice(0, 7)],
  expected: [verdict, "before\n"],
});

const faultsAt = (name: string, statement: string): Trial => ({
  name,
  request: {
    files: {
      ...main("use m", "call work"),
      "lib/m.f90": lines("module m", "contains", "subroutine work", statement, "end subroutine", "end module"),
    },
  },
  observe: ({ verdict, runs: [run] }) => [
    verdict,
    run?.fault?.file,
    run?.fault?.line,
    run?.fault?.backtrace.at(-1)?.file,
  ],
  expected: ["runtime_error", "lib/m.f90", 4, "main.f90"],
});

export const conformance: Trial[] = [
  prints(
    "builds modules and submodules in order",
    {
      files: {
        ...main("use z", "print '(i0)', f()"),
        "a.f90": lines("submodule (z) a", "contains", "module procedure f", "f = 42", "end procedure", "end submodule"),
        "z.f90": lines(
          "module z",
          "interface",
          "integer module function f()",
          "end function",
          "end interface",
          "end module",
        ),
      },
    },
    "42\n",
  ),
  prints(
    "passes input, arguments and data files",
    {
      files: {
        ...main(
          "character(3) :: a",
          "read *, i",
          "open (1, file='d/n.txt')",
          "read (1, *) j",
          "call get_command_argument(1, a)",
          "print '(i0, a)', i * j, a",
        ),
        "d/n.txt": "7\n",
      },
      stdin: "6\n",
      args: ["a b"],
    },
    "42a b\n",
  ),
  prints(
    "reads fixed form, includes and macros, under any extension",
    {
      files: {
        "-a b.F77": lines(
          "      INCLUDE 'k.inc'",
          "#if N > 1",
          "      PRINT '(I0)',",
          "     1 K * N",
          "#endif",
          "      CALL S",
          "      END",
        ),
        "inc/k.inc": lines("      PARAMETER (K = 21)"),
        "s.f18": lines("subroutine s", "end"),
      },
      flags: ["-DN=2"],
    },
    "42\n",
  ),
  prints(
    "links C, in the release profile",
    {
      files: {
        ...main("interface", "integer function f() bind(c)", "end function", "end interface", "print '(i0)', f()"),
        "f.c": "int f(void) { return 42; }\n",
      },
      profile: "release",
    },
    "42\n",
  ),
  {
    name: "has nothing to say about a clean program",
    request: { files: main("use ieee_arithmetic", "print *, ieee_is_nan(1.0)") },
    observe: ({ verdict, diagnostics }) => [verdict, ...diagnostics.filter(({ code }) => code !== UNCHECKED)],
    expected: ["ok"],
  },
  {
    name: "places a compile error",
    request: { files: { "é/a.f90": lines("implicit none", "print *, 'é', z", "end") }, action: "check" },
    observe: (result) => [
      result.verdict,
      firstError(result)?.file,
      firstError(result)?.line,
      firstError(result)?.column,
    ],
    expected: ["compile_error", "é/a.f90", 2, 15],
  },
  {
    name: "names a missing procedure",
    request: { files: main("call Missing_One") },
    observe: (result) => [result.verdict, firstError(result)?.symbol],
    expected: ["link_error", "missing_one"],
  },
  {
    ...faultsAt("places a run-time error", "read *, k"),
    limits: {
      lfortran: {
        expected: ["runtime_error", "main.f90", 3, "main.f90"],
        why: "only at the call, since LFortran gives a READ no line",
      },
    },
  },
  faultsAt("places ERROR STOP", "error stop 3"),
  afterPrinting(
    "keeps output through the time limit",
    ["integer, volatile :: k", "do; k = 1; end do"],
    { runSeconds: 1 },
    "time_limit",
  ),
  afterPrinting(
    "keeps output through the memory limit",
    ["real, allocatable, volatile :: a(:)", "allocate (a(60000000)); a = 1; print *, a(9)"],
    { memoryMiB: 100 },
    "memory_limit",
  ),
  afterPrinting("stops at the output limit", ["do; print *, 'more'; end do"], { outputKiB: 64 }, "output_limit"),
  {
    name: "judges cases whatever the spacing",
    request: {
      files: main("read *, x", "print *, sqrt(x), 1d0"),
      action: "test",
      cases: ["3", "4"].map((stdin) => ({ stdin, expect: { stdout: "1.732 1", tolerance: 1e-3 } })),
    },
    observe: ({ verdict, runs }) => [verdict, ...runs.map((run) => run.verdict)],
    expected: ["test_failed", "ok", "test_failed"],
  },
  {
    name: "tests an fpm package",
    request: {
      files: {
        "fpm.toml": 'name = "p"\n',
        "src/p.f90": lines("module p", "integer, parameter :: k = 1", "end module"),
        "test/bad.f90": lines("program bad", "use p", "stop k", "end program"),
        "test/good.f90": lines("program good", "use p", "end program"),
      },
      action: "test",
    },
    observe: ({ verdict, runs }) => [verdict, ...runs.flatMap((run) => [run.name, run.exitCode])],
    expected: ["test_failed", "bad", 1, "good", 0],
  },
];

/** The trial as one family can meet it. */
export const trialFor = (trial: Trial, family: string): Trial & { why?: string } => ({
  ...trial,
  ...trial.limits?.[family],
});

/** Throws unless the trial gives what it should. */
export async function runTrial(trial: Trial, submit: (request: JobRequestInput) => Promise<JobResult>): Promise<void> {
  const result = await submit(trial.request);
  const observed = trial.observe(result);
  if (isDeepStrictEqual(observed, trial.expected)) return;
  const clue = firstError(result)?.message ?? result.runs[0]?.fault?.message ?? "";
  throw new Error(`expected ${JSON.stringify(trial.expected)}, but got ${JSON.stringify(observed)}. ${clue}`);
}
