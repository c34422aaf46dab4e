import { describe, expect, it } from "vitest";
import { lines } from "../support/fortran.ts";
import { base64, ownService, service } from "../support/service.ts";

describe("actions", () => {
  it("check links nothing, and build runs nothing", async () => {
    const source = "call missing\nend\n";
    expect(await service.run(source, { action: "check" })).toMatchObject({ verdict: "ok", runs: [] });
    expect(await service.run(source, { flags: ["-fsyntax-only"] })).toMatchObject({ verdict: "ok", runs: [] });
    expect(await service.run(source, { action: "build" })).toMatchObject({ verdict: "link_error", runs: [] });
    expect(await service.run("error stop\nend\n", { action: "build" })).toMatchObject({ verdict: "ok", runs: [] });
    expect(await service.run("module m\nend\n", { action: "build" })).toMatchObject({ verdict: "ok", diagnostics: [] });
  });

  it("release turns the run-time checks off", async () => {
    const source = lines("use iso_fortran_env", "print '(a)', compiler_options()", "end");
    expect((await service.run(source)).run.stdout).toContain("-fcheck=all");
    const { stdout } = (await service.run(source, { profile: "release" })).run;
    expect([stdout.includes("-fcheck"), stdout.includes("-O2")]).toEqual([false, true]);
  });
});

describe("input and output", () => {
  it("passes arguments as they are", async () => {
    const args = ["a b", "", "$(id) `id` ; *", "-x", "é\nz"];
    const source = lines(
      "character(40) :: a",
      "do i = 1, command_argument_count()",
      "call get_command_argument(i, a, n)",
      "print '(3a)', '[', a(:n), ']'",
      "end do",
      "end",
    );
    expect((await service.run(source, { args })).run.stdout).toBe(args.map((word) => `[${word}]\n`).join(""));
  });

  it("reads a large input, and does not mind one that is never read", async () => {
    const stdin = "1\n".repeat(300_000);
    const source = lines("n = 0", "do", "read (*, *, end=1) k", "n = n + k", "end do", "1 print '(i0)', n", "end");
    expect((await service.run(source, { stdin })).run.stdout).toBe("300000\n");
    expect((await service.run("end\n", { stdin })).verdict).toBe("ok");
  });

  it("keeps data files and output that is not UTF-8 byte for byte", async () => {
    const bytes = Buffer.from([0xef, 0xbb, 0xbf, 13, 10, 0, 0xff, 0xe9, 13, 0x1a]);
    const source = lines(
      "character(10) :: b",
      "open (1, file='data/in.txt', access='stream')",
      "read (1) b",
      "write (*, '(a)') b",
      "write (0, '(a)') b",
      "end",
    );
    const { run } = await service.run(source, { files: { "data/in.txt": base64(bytes) } });
    const printed = Buffer.concat([bytes, Buffer.from("\n")]).toString("base64");
    expect(run).toMatchObject({
      stdoutBase64: printed,
      stderrBase64: printed,
      stdout: expect.stringContaining("\uFFFD"),
    });
  });

  it.each([
    ["a child process", "call execute_command_line('/bin/echo two')", {}],
    ["/dev/stdout", "open (9, file='/dev/stdout'); write (9, '(a)') 'two'; close (9)", {}],
    ["C's stdio", "call two()", { "two.c": '#include <stdio.h>\nvoid two_(void) { puts("two"); }\n' }],
  ])("keeps the order of output shared with %s", async (_, statement, files) => {
    const { run } = await service.run(lines("print '(a)', 'one'", statement, "print '(a)', 'three'", "end"), { files });
    expect(run.stdout).toBe("one\ntwo\nthree\n");
  });

  it("loses no line that threads print at once", async () => {
    const source = lines("!$omp parallel do num_threads(4)", "do i = 1, 5000", "print '(i0)', i", "end do", "end");
    const { run } = await service.run(source, { flags: ["-fopenmp"] });
    expect(
      run.stdout
        .trim()
        .split("\n")
        .map(Number)
        .sort((a, b) => a - b),
    ).toEqual(Array.from({ length: 5000 }, (_, i) => i + 1));
  });
});

describe("a run-time fault", () => {
  const failing = (statement, declarations = "") => ({
    "lib/m é.f90": lines(
      "module m",
      "contains",
      "recursive subroutine work(n)",
      declarations,
      statement,
      "end subroutine",
      "end module",
    ),
    "main.f90": lines("program driver", "use m", "write (*, '(a)', advance='no') 'before'", "call work(4)", "end"),
  });

  it.each([
    [
      "an index out of bounds",
      failing("a(n) = 1", "integer :: a(3)"),
      { exitCode: 2, signal: null },
      /^Index '4' of dimension 1/,
    ],
    ["the end of input", failing("read *, k"), { exitCode: 2 }, /^End of file$/],
    ["a missing file", failing("open (1, file='no.txt', status='old')"), { exitCode: 2 }, /Cannot open file 'no.txt'/],
    [
      "a null pointer",
      failing("p = n", "integer, pointer :: p => null()"),
      { exitCode: null, signal: "SIGSEGV" },
      /Segmentation fault/,
    ],
    ["a division by zero", failing("print *, n / (n - 4)"), { signal: "SIGFPE" }, /SIGFPE/],
    ["ERROR STOP", failing("error stop 'no convergence'"), { exitCode: 1 }, /^ERROR STOP no convergence$/],
    ["STOP with a code", failing("stop 3"), { exitCode: 3 }, /^STOP 3$/],
    ["EXIT with a code", failing("call exit(7)"), { exitCode: 7 }, /exit code 7/],
    ["ABORT", failing("call abort"), { signal: "SIGABRT" }, /abort/i],
  ])("from %s has its message, line and backtrace", async (_, files, ending, message) => {
    const { verdict, runs } = await service.submit({ files });
    expect(verdict).toBe("runtime_error");
    expect(runs[0]).toMatchObject({ ...ending, name: "driver", stdout: "before" });
    const { hint: _hint, ...fault } = runs[0].fault;
    expect(fault).toEqual({
      message: expect.stringMatching(message),
      file: "lib/m é.f90",
      line: 5,
      backtrace: [
        { procedure: "work", file: "lib/m é.f90", line: 5 },
        { procedure: "driver", file: "main.f90", line: 4 },
      ],
    });
  });

  it("from recursion without end is named a stack overflow", async () => {
    const { runs } = await service.submit({ files: failing("call work(n + 1); print *, n") });
    expect(runs[0]).toMatchObject({
      signal: "SIGSEGV",
      fault: { message: expect.stringContaining("Stack overflow"), file: "lib/m é.f90" },
    });
    expect(runs[0].fault.backtrace.at(-1)).toEqual({ procedure: "work", file: "lib/m é.f90", line: 5 });
  });

  it("has its line in the release profile, and in an included file", async () => {
    const files = { "inc/body.inc": lines("", "error stop 9") };
    const { run } = await service.run("include 'body.inc'\nend\n", { files, profile: "release" });
    expect(run.fault).toMatchObject({ file: "inc/body.inc", line: 2 });
  });

  it("is not taken from a warning, nor from a program that ends well", async () => {
    const { run } = await service.run(lines("write (0, '(a)') 'Fortran runtime error: pretend'", "stop 'done'", "end"));
    expect([run.verdict, run.fault]).toEqual(["ok", undefined]);
  });
});

describe("limits", () => {
  const after = (...statements) => lines(...statements.slice(0, -1), "print '(a)', 'before'", statements.at(-1), "end");

  it.each([
    ["a busy loop", after("do; end do")],
    ["a sleep", after("call sleep(100)")],
  ])("stop %s at the time limit, and say where it was", async (_, source) => {
    const { verdict, run } = await service.run(source, { limits: { runSeconds: 1 } });
    expect(verdict).toBe("time_limit");
    expect(run).toMatchObject({
      limit: "runSeconds",
      stdout: "before\n",
      signal: "SIGKILL",
      fault: { file: "main.f90", line: 2 },
    });
  });

  it("stop a program that ignores every signal it can", async () => {
    const { run } = await service.run(after("do i = 1, 64; call signal(i, 1); end do", "do; end do"), {
      limits: { runSeconds: 1 },
    });
    expect(run).toMatchObject({ verdict: "time_limit", stdout: "before\n" });
  });

  it.each([
    ["touches too much", "allocate (a(50000000)); a = 1; call sleep(100)"],
    ["asks for more than any machine has", "allocate (a(10_8**15))"],
    [
      "has children that take too much together",
      "call execute_command_line('for i in 1 2 3 4; do dd if=/dev/zero bs=30M count=1 | sleep 100 & done; wait')",
    ],
  ])("stop a program that %s at the memory limit", async (_, statement) => {
    const { verdict, run } = await service.run(after("real, allocatable :: a(:)", statement), {
      limits: { memoryMiB: 64, runSeconds: 60 },
    });
    expect([verdict, run.limit, run.stdout]).toEqual(["memory_limit", "memoryMiB", "before\n"]);
  });

  it.each([
    ["stdout", 6],
    ["stderr", 0],
  ])("stop a flood on %s and keep its start", async (stream, unit) => {
    const { verdict, run } = await service.run(`do\nwrite (${unit}, '(a)') '1234567'\nend do\nend\n`, {
      limits: { runSeconds: 60 },
    });
    expect([verdict, run.limit, run.truncated]).toEqual(["output_limit", "outputKiB", true]);
    expect(run[stream] === "1234567\n".repeat(2 ** 17)).toBe(true);
  });

  it("allow output of exactly the limit, and not a byte more", async () => {
    const printing = (bytes) =>
      service.run(`print '(a)', repeat('x', ${bytes - 1})\nend\n`, { limits: { outputKiB: 1 } });
    expect((await printing(1024)).run).toMatchObject({ verdict: "ok", truncated: false });
    expect((await printing(1025)).run).toMatchObject({ verdict: "output_limit", truncated: true });
  });

  it("stop a build at its own limits", async () => {
    const { run } = await ownService({ FORTYARD_MAX_BUILD_MEMORY_MIB: "200" });
    const slow = lines(
      "integer, parameter :: a(60000) = [(sum([(mod(i * j, 7), j = 1, 60000)]), i = 1, 60000)]",
      "print *, a",
      "end",
    );
    expect(await run(slow, { limits: { buildSeconds: 0.05 } })).toMatchObject({
      verdict: "time_limit",
      limit: "buildSeconds",
      runs: [],
    });
    const large = lines("character(200000000), parameter :: a = 'x'", "print *, a", "end");
    expect(await run(large)).toMatchObject({
      verdict: "memory_limit",
      limit: "buildMemoryMiB",
      diagnostics: [{ file: "main.f90", message: expect.stringContaining("200 MiB") }],
    });
  });
});

describe("measurements are the program's own", () => {
  it("sleeping is wall time and not CPU time", async () => {
    const { run } = await service.run("call sleep(1)\nend\n");
    expect(run.wallMs).toBeGreaterThanOrEqual(1000);
    expect(run.cpuMs).toBeLessThan(run.wallMs / 4);
  });

  it("CPU time and peak memory agree with what the program sees", async () => {
    const source = lines(
      "real, allocatable :: a(:)",
      "allocate (a(100 * 2**18))",
      "a = 1",
      "do while (t < 0.5)",
      "call cpu_time(t)",
      "end do",
      "print *, t",
      "end",
    );
    const { run } = await service.run(source, { flags: ["-finit-local-zero"] });
    expect(run.cpuMs / (1000 * Number(run.stdout))).toBeCloseTo(1, 0);
    expect(run.peakMemoryKiB / 1024).toBeGreaterThan(100);
    expect(run.peakMemoryKiB / 1024).toBeLessThan(110);
  });

  it("peak memory leaves out the compiler and the output", async () => {
    const { run } = await service.run("do i = 1, 800000\nprint *, i\nend do\nend\n", { limits: { outputKiB: 16_384 } });
    expect(run.stdout).toHaveLength(800_000 * 13);
    expect(run.peakMemoryKiB).toBeLessThan(6000);
  });
});
