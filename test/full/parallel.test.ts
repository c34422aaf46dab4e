import { describe, expect, it } from "vitest";
import { fortyard } from "../support/command.ts";
import { lines, program, verdicts } from "../support/fortran.ts";
import { errorsOf, service } from "../support/service.ts";

/** The statements start on line 5. */
const mpi = (...body) =>
  program(
    "p",
    "use mpi_f08",
    "real, allocatable, volatile :: a(:)",
    "call mpi_init(); call mpi_comm_rank(mpi_comm_world, me)",
    ...body,
    "call mpi_finalize()",
  );
const BARRIER = "call mpi_barrier(mpi_comm_world)";
const receive = (from) => `call mpi_recv(k, 1, mpi_integer, ${from}, 0, mpi_comm_world, mpi_status_ignore)`;
const SUM = [
  "k = 1",
  "call mpi_allreduce(mpi_in_place, k, 1, mpi_integer, mpi_sum, mpi_comm_world)",
  "if (me == 0) print '(i0)', k",
];

describe.each(["gfortran", "gfortran-16"])("with %s", (compiler) => {
  const run = async (source, request = {}) => (await service.run(source, { compiler, ranks: 4, ...request })).run;

  it.each([
    ["a bounds fault", "allocate (a(1)); a(me) = 1", /^Rank 2: Index '2'/],
    ["a segmentation fault", "block; integer, pointer :: q => null(); q = 1; end block", /^Rank 2: SIGSEGV/],
    ["ERROR STOP", "error stop 'no'", /^Rank 2: ERROR STOP no/],
    ["MPI_Abort", "call mpi_abort(mpi_comm_world, 7)", /^Rank 2: MPI_Abort/],
    [
      "an error of MPI's",
      "call mpi_sendrecv([1, 2], 2, mpi_integer, 2, 0, k, 1, mpi_integer, 2, 0, mpi_comm_world, mpi_status_ignore)",
      /^Rank 2: MPI error: .*truncated/,
    ],
  ])("gives the rank and line of %s", async (_, statement, message) => {
    expect(await run(mpi("if (me == 2) then", statement, "end if", BARRIER))).toMatchObject({
      verdict: "runtime_error",
      fault: { rank: 2, file: "main.f90", line: 6, message: expect.stringMatching(message) },
    });
  });

  it("says where each rank waits in a deadlock, and keeps what they printed", async () => {
    const source = mpi("if (me == 0) print '(a)', 'begun'", `if (me == 1) ${receive(0)}`, BARRIER);
    expect(await run(source, { limits: { runSeconds: 4 } })).toMatchObject({
      verdict: "time_limit",
      stdout: "begun\n",
      fault: {
        message: expect.stringContaining("Ranks 0, 2 and 3 were at main.f90:7. Rank 1 was at main.f90:6."),
        waiting: [
          { ranks: [0, 2, 3], line: 7 },
          { ranks: [1], line: 6 },
        ],
      },
    });
  });

  it("gives the image and line of a crash, and ends the other images", async () => {
    const source = program("p", "integer :: a[*]", "if (this_image() == 3) error stop 5", "sync all");
    expect(await run(source)).toMatchObject({
      verdict: "runtime_error",
      fault: { rank: 3, line: 3, message: expect.stringMatching(/^Image 3: /) },
    });
  });

  it("says where each image waits", async () => {
    const source = program("p", "integer :: a[*]", "if (this_image() == 1) sync images (2)", "sync all");
    const { fault } = await run(source, { ranks: 2, limits: { runSeconds: 4 } });
    expect(fault.message).toContain("Image 1 was at main.f90:3. Image 2 was at main.f90:4.");
  });

  it("gives a long input to the first rank, and to the first image", async () => {
    const stdin = "1\n".repeat(200_000);
    const reading = ["k = 0", "do i = 1, 200000; read *, n; k = k + n; end do", "print '(i0)', k", "end if"];
    expect((await run(mpi("if (me == 0) then", ...reading), { stdin })).stdout).toBe("200000\n");
    expect((await run(program("p", "if (this_image() == 1) then", ...reading), { stdin })).stdout).toBe("200000\n");
  });

  it("runs caf and cafrun for a makefile", async () => {
    const files = {
      Makefile: lines("FC = caf", "p: p.f90", "\t$(FC) -c p.f90", "\t$(FC) p.o -o p", "test: p", "\t@cafrun -n 3 ./p"),
      "p.f90": program("p", "k = 1; call co_sum(k)", "if (this_image() == 1) print '(i0)', k"),
    };
    const { runs } = await service.submit({ files, compiler, action: "test" });
    expect(runs).toMatchObject([{ stdout: "3\n", stderr: "" }]);
    expect((await service.submit({ files, compiler, ranks: 2 })).runs).toMatchObject([{ stdout: "2\n" }]);
  });

  it("runs mpiexec for CTest, and places a rank's failure there too", async () => {
    const test = (name) =>
      `add_test(NAME ${name} COMMAND \${MPIEXEC_EXECUTABLE} --oversubscribe -n \${MPIEXEC_MAX_NUMPROCS} $<TARGET_FILE:p> ${name === "bad" ? "x" : ""})`;
    const files = {
      "CMakeLists.txt": lines(
        "cmake_minimum_required(VERSION 3.0)",
        "project(p Fortran)",
        "find_package(MPI REQUIRED)",
        "add_executable(p p.f90)",
        "target_link_libraries(p MPI::MPI_Fortran)",
        "enable_testing()",
        test("bad"),
        test("good"),
      ),
      "p.f90": mpi("if (me == 1 .and. command_argument_count() > 0) error stop", ...SUM),
    };
    const result = await service.submit({ files, compiler, action: "test", ranks: 3 });
    expect(verdicts(result)).toEqual({ bad: "runtime_error", good: "ok" });
    expect(result.runs).toMatchObject([{ fault: { rank: 1, file: "p.f90", line: 5 } }, { stdout: "3\n" }]);
  });
});

it("runs many more ranks than cores, and one when none is asked for", async () => {
  const source = mpi(`do i = 1, 100; ${BARRIER}; end do`, ...SUM);
  expect((await service.run(source, { ranks: 16, limits: { runSeconds: 60 } })).run.stdout).toBe("16\n");
  expect((await service.run(source)).run.stdout).toBe("1\n");
});

it("counts the memory of all ranks, and of their coarrays", async () => {
  const source = mpi("allocate (a(20000000)); a = 1", BARRIER, "call sleep(1)");
  expect((await service.run(source, { ranks: 4 })).run.peakMemoryKiB).toBeGreaterThan(4 * 78_000);
  expect((await service.run(source, { ranks: 4, limits: { memoryMiB: 200 } })).verdict).toBe("memory_limit");
  const coarray = program(
    "p",
    "real, allocatable :: a(:)[:]",
    "allocate (a(20000000)[*]); a = 1",
    "sync all",
    "call sleep(1)",
  );
  expect((await service.run(coarray, { ranks: 4 })).verdict).toBe("ok");
  expect((await service.run(coarray, { ranks: 4, limits: { memoryMiB: 200 } })).verdict).toBe("memory_limit");
});

it("leaves no process and no shared memory to the next job", async () => {
  const compiler = "gfortran-13";
  await service.run(mpi(`if (me == 1) ${receive(0)}`, BARRIER), { compiler, ranks: 3, limits: { runSeconds: 2 } });
  const files = {
    Makefile: "test:\n\t@/bin/ls -A /dev/shm; ! ls /tmp/ranks 2>/dev/null; ! grep -l 'hydr[a]' /proc/*/comm\n",
  };
  const results = await Promise.all([1, 2].map(() => service.submit({ files, compiler, action: "test" })));
  for (const { runs } of results) expect(runs).toMatchObject([{ verdict: "ok", stdout: "" }]);
});

it("gives each case and each fpm test its ranks", async () => {
  const cases = [{ expect: { stdout: "3" } }];
  expect((await service.run(mpi(...SUM), { ranks: 3, cases })).verdict).toBe("ok");
  const files = { "fpm.toml": 'name = "a"\n[dependencies]\nmpi = "*"\n', "test/t.f90": mpi(...SUM) };
  expect((await service.submit({ files, action: "test", ranks: 2 })).runs).toMatchObject([{ stdout: "2\n" }]);
});

it("refuses ranks on a compiler that cannot have them, and names those that can", async () => {
  const result = await service.run(program("p"), { compiler: "flang", ranks: 2 });
  expect([result.verdict, errorsOf(result)[0].hint]).toEqual([
    "invalid_project",
    expect.stringMatching(/lacks coarrays.*gfortran-16/),
  ]);
});

it("runs the example through the command", async () => {
  expect(await fortyard(["run", "examples/ranks", "--ranks", "4"], { input: "" })).toMatchObject({
    code: 0,
    stdout: "3.14159265 on 4 ranks\n",
  });
});
