import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { expect, it } from "vitest";
import { folderWith, fortyard } from "../support/command.ts";
import { program } from "../support/fortran.ts";

const workflow = `name: CI
env:
  OMP_NUM_THREADS: 2
  TYPE: Release
jobs:
  docs:
    runs-on: ubuntu-latest
    steps:
      - run: ford doc.md
  linux:
    runs-on: ubuntu-latest
    env:
      FFLAGS: -Wall -fplugin=x
    strategy:
      matrix:
        gcc: [13, 14]
    steps:
      - uses: actions/checkout@v5
      - run: sudo apt-get install -y gfortran libmetis-dev
      - name: Configure
        run: >-
          cmake -B out -DWITH_X:BOOL=ON -DCMAKE_BUILD_TYPE=\${{ env.TYPE }}
          -DKIND=\${{ matrix.kind }}
      - run: |
          cmake --build out
          ctest --test-dir out -LE nightly \\
            -E '^(soak|stress).*_big$'
      - run: pytest -q
        working-directory: python
`;

it("writes what the workflow knows, and says what it could not carry over", async () => {
  const cwd = folderWith({
    "fpm.toml": 'name = "a"\n',
    "CMakeLists.txt": "project(a)\n",
    ".github/workflows/ci.yml": workflow,
  });
  const { code, stdout } = await fortyard(["init"], { cwd });
  expect([code, parse(readFileSync(join(cwd, "fortyard.toml"), "utf8"))]).toEqual([
    0,
    {
      ...{ compilers: ["gfortran-14"], kind: "cmake", profile: "project", flags: ["-Wall"], "build-folder": "out" },
      ...{ "exclude-tests": ["soak*_big", "stress*_big"], "exclude-label": ["*nightly*"] },
      variables: { WITH_X: "ON", CMAKE_BUILD_TYPE: "Release" },
      environment: { OMP_NUM_THREADS: "2" },
      test: [{ name: "pytest", run: "cd python && pytest -q" }],
    },
  ]);
  for (const part of [
    "ci.yml:19: apt-get install libmetis-dev",
    "KIND=",
    "-fplugin=x",
    "gfortran-13",
    "job docs",
    "github-action@",
  ])
    expect(stdout).toContain(part);
});

it("writes a file with which the project passes, and replaces none unasked", async () => {
  const cwd = folderWith({ "test/t.f90": program("t") });
  expect((await fortyard(["init"], { cwd })).code).toBe(0);
  expect((await fortyard(["test", "."], { cwd })).code).toBe(0);
  expect(await fortyard(["init"], { cwd })).toMatchObject({ code: 2, stderr: expect.stringContaining("--force") });
});

it("has the command take the compilers, and leave out what it and --exclude name", async () => {
  const broken = program("b", "x = = 1");
  const toml = 'compilers = ["gfortran", "wasm"]\nexclude = ["old"]\n';
  const cwd = folderWith({
    "fortyard.toml": toml,
    "test/t.f90": program("t"),
    "test/old/b.f90": broken,
    "test/c.f90": broken,
  });
  const { stdout } = await fortyard(["test", ".", "--exclude", "c.*", "--json"], { cwd });
  expect(JSON.parse(stdout).map(({ result }) => [result.compiler.id, result.verdict])).toEqual([
    ["gfortran", "ok"],
    ["wasm", "ok"],
  ]);
});
