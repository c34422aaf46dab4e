import { describe, expect, it } from "vitest";
import { lines, module, program } from "../../support/fortran.ts";
import { errorsOf, ownService, service, unique } from "../../support/service.ts";

/** Without the note that every debug run has, which test/workers/untested.test.ts covers. */
async function run(source, request = {}) {
  const result = await service.run(source, { compiler: "wasm", ...request });
  return { ...result, diagnostics: result.diagnostics.filter(({ code }) => code !== "unchecked") };
}

const callingC = (name, dummy, call) =>
  program("p", "interface", `integer(8) function ${name}(a) bind(c)`, dummy, "end function", "end interface", call);

describe.each(["debug", "release"])("in the %s profile, a fault has its signal, procedure and line", (profile) => {
  const failing = (...body) =>
    module(
      "m",
      "contains",
      "recursive subroutine work(n, absent)",
      "integer, optional :: absent",
      ...body,
      "end subroutine",
    ) + program("p", "use m", "call work(0)");

  it.each([
    ["a store through a null pointer", ["integer, pointer :: p => null()", "p = n; print *, p"], "SIGSEGV"],
    ["a load from an unallocated array", ["real, allocatable :: a(:)", "print *, a(n + 5)"], "SIGSEGV"],
    ["an absent argument", ["", "print *, absent"], "SIGSEGV"],
    ["a division by zero", ["", "print *, 7 / n"], "SIGFPE"],
    ["a remainder by zero", ["", "print *, mod(7_8, int(n, 8))"], "SIGFPE"],
    ["a call through a null pointer", ["procedure(), pointer :: f => null()", "call f(n)"], "SIGSEGV"],
  ])("%s", async (_, body, signal) => {
    const result = await run(failing(...body), { profile });
    expect(result.run).toMatchObject({
      verdict: "runtime_error",
      signal,
      stdout: "",
      fault: { file: "main.f90", line: 6 },
    });
    expect(result.run.fault.backtrace.map(({ procedure }) => procedure)).toEqual(["work", "p"]);
  });

  it("a stack overflow", async () => {
    for (const size of [1, 100_000]) {
      const { run: ran } = await run(
        failing(`integer, volatile :: a(${size})`, "a(1) = n; call work(n + 1); print *, a(1)"),
        { profile },
      );
      expect(ran.fault).toMatchObject({ message: expect.stringContaining("Stack overflow"), file: "main.f90" });
    }
  });
});

it("computes in quadruple precision what gfortran does, to 31 digits", async () => {
  const source = program(
    "p",
    "real(16) :: v(6) = [1e-20_16, 0.3_16, 0.99_16, 2.5_16, 77.7_16, 3000._16], x",
    "complex(16) :: z",
    "do i = 1, 6",
    "x = v(i); z = cmplx(-x, 0.7_16, 16)",
    "call put([exp(x), exp(-x), log(x), log10(x), x**1.7_16, 1.1_16**(x / 9), (-x)**3._16, sqrt(x), sin(x), atan(x)])",
    "call put([sinh(x), cosh(x), tanh(x), asinh(x), acosh(1 + x), atanh(x / 4000), abs(z)])",
    "call put([real(exp(z)), aimag(log(z)), real(sqrt(z)), aimag(sqrt(z)), real(z**0.3_16)])",
    "end do",
    "contains",
    "subroutine put(values)",
    "real(16) :: values(:)",
    "print '(es42.33e4)', values",
    "end subroutine",
  );
  const numbers = ({ run }) =>
    run.stdout
      .trim()
      .split(/\s+/)
      .map((text) => text.replace(".", "").split("E"));
  const [wasm, native] = (await Promise.all([run(source), service.run(source)])).map(numbers);
  const differs = ([digits, exponent], index) => {
    const scaled = (text, power) => BigInt(text) * 10n ** BigInt(Math.max(0, power));
    const shift = Number(exponent) - Number(wasm[index][1]);
    const error = scaled(digits, shift) - scaled(wasm[index][0], -shift);
    return error > 1000n || error < -1000n;
  };
  expect([
    wasm.length,
    native.flatMap((number, index) => (differs(number, index) ? [[index, number, wasm[index]]] : [])),
  ]).toEqual([132, []]);
});

it.each([
  "-Ofast -fdefault-real-8 -fdefault-integer-8 -fimplicit-none -std=f2018 -fbackslash",
  "-Og -ffixed-line-length-132 -fconvert=big-endian -fno-automatic -ffp-contract=off -cpp -DA=1 -UB -I.",
])("takes the flags %s", async (words) => {
  expect(await run("print '(i0)', 6 * 7\nend\n", { flags: words.split(" ") })).toMatchObject({
    diagnostics: [],
    run: { stdout: "42\n" },
  });
});

it("counts CPU time as the program works", async () => {
  const { run: ran } = await run(
    program("p", "t = 0", "do while (t < 0.3)", "call cpu_time(t)", "end do", "print *, t"),
  );
  expect(ran.cpuMs / 1000 / Number(ran.stdout)).toBeCloseTo(1, 0);
});

describe("COMMON blocks across files", () => {
  const files = { "fill.f90": lines("subroutine fill", "common /a/ big(5000)", "big = 7", "end") };

  it("take their largest size", async () => {
    expect(
      (await run(program("p", "common /a/ x /b/ y", "y = 1", "call fill", "print '(2f3.0)', x, y"), { files })).run
        .stdout,
    ).toBe(" 7. 1.\n");
  });

  it("are refused by name if their data is shorter", async () => {
    const result = await run(`${program("p", "call fill")}block data\ncommon /a/ x\ndata x /1/\nend\n`, { files });
    expect([result.verdict, errorsOf(result)[0].message]).toEqual([
      "link_error",
      expect.stringContaining("COMMON block 'a'"),
    ]);
  });
});

describe("what cannot work says to use a container compiler", () => {
  it.each([
    ["real(10)", program("p", "real(10) :: x", "read *, x", "print *, x * x"), {}],
    ["coarray", program("p", "integer :: a[*]", "a = 1", "sync all"), {}],
    ["execute_command_line", program("p", "call execute_command_line('ls')"), {}],
    ["ieee_set_rounding_mode", program("p", "use ieee_arithmetic", "call ieee_set_rounding_mode(ieee_up)"), {}],
    ["printf", callingC("printf", "character :: a(*)", "i = printf('a' // char(0))"), {}],
    ["Make", "end\n", { files: { Makefile: "all:\n" } }],
    ["CMake", "end\n", { files: { "CMakeLists.txt": "" } }],
    ["OpenMP", "end\n", { flags: ["-fopenmp"] }],
    ["-llapack", "end\n", { flags: ["-llapack"] }],
  ])("%s", async (name, source, request) => {
    const [error] = errorsOf(await run(source, request));
    expect(error.message.toLowerCase()).toContain(name.toLowerCase());
    expect(error.message).toContain("Use a container compiler");
  });
});

it("runs nothing in which flang has left an intrinsic out, although flang succeeds", async () => {
  expect(await run(program("p", "read *, x", "print *, nint(x, 16)"), { stdin: "1" })).toMatchObject({
    verdict: "compile_error",
    diagnostics: [{ line: 3, message: expect.stringMatching(/NINT.*Use a container compiler/) }],
    runs: [],
  });
});

describe("what works differently draws a warning", () => {
  it.each([
    [
      program("p", "use ieee_exceptions", "logical :: f", "call ieee_get_flag(ieee_overflow, f)"),
      {},
      { line: 4, message: /ieee_get_flag/ },
    ],
    [program("p", "real(16) :: x = 1", "print *, gamma(x)"), {}, { line: 3, message: /16 digits/ }],
    [
      callingC("labs", "integer(8), value :: a", "print *, labs(2_8**40)"),
      {},
      { line: 7, message: /long has 4 bytes/ },
    ],
    ["end\n", { flags: ["-Wall", "-fcheck=all"] }, { message: /Ignored under Wasm: -Wall -fcheck=all/ }],
  ])("%#", async (source, request, { line, message }) => {
    const { verdict, diagnostics } = await run(source, request);
    expect([verdict, diagnostics.map((found) => [found.severity, found.line, found.message])]).toEqual([
      "ok",
      [["warning", line, expect.stringMatching(message)]],
    ]);
  });

  it("and a call with the wrong arguments then traps, readably", async () => {
    const result = await run(program("p", "call s(1)"), {
      files: { "s.f90": "subroutine s(i, j)\nprint *, i\nend\n" },
    });
    expect(result.diagnostics).toMatchObject([{ severity: "warning", symbol: "s" }]);
    expect(result.run.fault).toMatchObject({ line: 2, message: expect.stringContaining("other arguments") });
  });
});

describe("a call for the wrong type of result, within one file, traps and says so", () => {
  const direct = lines("program p", "real f", "print *, f(2.0)", "end");
  const passed =
    lines("subroutine use(g)", "real g", "print *, g(2.0)", "end") + program("p", "external f", "call use(f)");

  it.each([
    ["double precision", "directly", direct],
    ["double precision", "as an argument", passed],
    ["complex", "directly", direct],
    ["complex", "as an argument", passed],
  ])("of a %s function, %s", async (type, _, caller) => {
    const { run: ran } = await run(caller + lines(`${type} function f(x)`, "f = x", "end"));
    expect(ran.fault).toMatchObject({ line: 3, message: expect.stringContaining("another result type") });
  });
});

it("caches builds, and places a cached program's fault", async () => {
  const source = unique() + program("p", "read *, k");
  await run(source);
  expect(await run(source)).toMatchObject({
    sandbox: "wasm",
    build: { compiled: 0, cached: 1 },
    run: { fault: { file: "main.f90", line: 3 } },
  });
});

it("keeps written files for download, and gives each case a clean folder", async () => {
  const source = program("p", "read *, n", "open (1, file='n', status='new')", "write (1, '(i0)') n");
  const { runs } = await run(source, { cases: [{ stdin: "1" }, { stdin: "2" }], outputs: ["n"] });
  expect(await Promise.all(runs.map(async ({ files }) => String(await service.client.download(files[0].url))))).toEqual(
    ["1\n", "2\n"],
  );
});

it("caps the bytes and the number of files, and gives back the room of a scratch file", async () => {
  const own = await ownService({ FORTYARD_COMPILERS: "wasm", FORTYARD_MAX_WORKSPACE_MIB: "32" });
  const writing = (...loop) => own.run(program("p", "real :: a(1000) = 1", "character(9) :: name", ...loop));
  const results = [
    await writing("open (1, file='f', access='stream')", "do", "write (1) a", "end do"),
    await writing("do i = 1, 99999", "write (name, '(i0)') i", "open (1, file=name)", "close (1)", "end do"),
    await writing(
      "do i = 1, 9",
      "open (1, status='scratch', access='stream')",
      "do j = 1, 5000; write (1) a; end do",
      "close (1)",
      "end do",
    ),
  ];
  expect(results.map(({ verdict, limit }) => [verdict, limit])).toEqual([
    ["output_limit", "workspaceMiB"],
    ["output_limit", "workspaceMiB"],
    ["ok", undefined],
  ]);
});

it("cancels a running program, and keeps its output", async () => {
  const { id } = await service.client.submit({
    files: { "a.f90": "print '(a)', 'up'\ncall sleep(99)\nend\n" },
    compiler: "wasm",
    limits: { runSeconds: 100 },
  });
  await service.printed(id, "up");
  expect((await service.client.cancel(id)).result).toMatchObject({ verdict: "cancelled", runs: [{ stdout: "up\n" }] });
});
