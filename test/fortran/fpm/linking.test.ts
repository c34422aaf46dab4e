import { describe, expect, it } from "vitest";
import { ALL_COMPILERS } from "../../support/compilers.ts";
import { lines, module, program, verdicts } from "../../support/fortran.ts";
import { plan } from "../../support/planning.ts";
import { service } from "../../support/service.ts";

const manifest = { "fpm.toml": lines('name = "pkg"', "fortran.implicit-external = true") };
const test = async (files, request = {}) =>
  service.submit({ files: { ...manifest, ...files }, action: "test", ...request });
const printed = ({ runs, diagnostics }) => runs[0]?.stdout ?? diagnostics;

describe("an fpm program is linked with", () => {
  it.each(ALL_COMPILERS)("a bind(c) module and C that only macros name, on %s", async (compiler) => {
    const triple = ["integer function triple(n) bind(c, name='lib_triple')", "integer, value :: n", "triple = 3 * n"];
    const files = {
      "src/exported.f90": module("exported", "contains", ...triple, "end function"),
      "include/names.h": "#define LIB(name) lib_##name\nint LIB(triple)(int);\n",
      "src/seven.c": '#include "names.h"\nint LIB(seven_)(void) { return LIB(triple)(2) + 1; }\n',
      "test/t.f90": program("t", "integer, external :: lib_seven", "print '(i0)', lib_seven()"),
    };
    expect(printed(await test(files, { compiler }))).toBe("7\n");
  });

  it("only the library's objects that it needs, and its own procedure before the library's", async () => {
    const speak = (words) => lines("subroutine speak", `print '(a)', '${words}'`, "end");
    const files = {
      "src/optional.f90": module("optional", "contains", "subroutine s", "call in_no_library", "end subroutine"),
      "src/unwanted.c": "void absent(void);\nvoid unwanted(void) { absent(); }\n",
      "src/speak.f90": speak("real"),
      "src/data.f90": lines("block data", "integer n", "common /c/ n", "data n /5/", "end"),
      "test/speak.f90": speak("mock"),
      "test/t.f90": program("t", "use optional", "integer n", "common /c/ n", "call speak", "print '(i0)', n"),
    };
    expect(printed(await test(files))).toBe("mock\n5\n");
  });

  it("C in its own folder that nothing calls", async () => {
    const files = {
      "test/registered.c": "#include <stdlib.h>\n__attribute__((constructor)) static void f(void) { exit(1); }\n",
      "test/t.f90": program("t"),
    };
    expect(verdicts(await test(files))).toEqual({ t: "runtime_error" });
  });
});

it("a test cannot use a module from a folder whose name only begins as its own does, as in fpm", () => {
  const files = {
    "fpm.toml": lines('name = "pkg"', "[[test]]", 'name = "b"', 'source-dir = "test_support"', 'main = "b.f90"'),
    "test/a.f90": program("a", "use support"),
    "test_support/b.f90": program("b"),
    "test_support/support.f90": module("support"),
  };
  expect(plan(files, { action: "test" }).refused).toMatchObject([{ file: "test/a.f90", line: 2 }]);
});

describe("fpm's executables", () => {
  it("are found beside a test, and below build", async () => {
    const files = {
      "app/main.f90": program("p", "print '(a)', 'app'"),
      "example/show.f90": program("p", "print '(a)', 'example'"),
      "test/t.f90": program(
        "t",
        "character(200) :: own",
        "call get_command_argument(0, own)",
        "call execute_command_line(own(:index(own, '/', back=.true.)) // '../app/pkg; build/gfortran_*/example/show')",
      ),
    };
    // The second time, they come from the cache.
    expect([printed(await test(files)), printed(await test(files))]).toEqual(Array(2).fill("app\nexample\n"));
  });

  it("lie elsewhere if a file is in the way", async () => {
    expect(verdicts(await test({ build: "#!/bin/sh\n", "test/t.f90": program("t") }))).toEqual({ t: "ok" });
  });
});

describe("fpm.rsp", () => {
  const rsp = lines(
    "@test",
    "options test",
    'options --flag "-DN=8 -O1"',
    "@Darwin@test",
    "options --flag -DMAC",
    "@Linux@all",
    "options build --flag=-DLINUX",
    "@clean",
    "system rm -r build",
  );
  const notesFor = (flags) => plan({ ...manifest, "fpm.rsp": rsp, "app/main.f90": program("p") }, { flags }).notes;

  it("is named, with the option that carries each section's flags", () => {
    expect(notesFor([])).toMatchObject([
      { file: "fpm.rsp", line: 1, message: expect.stringMatching(/`fpm @test`, pass --flags "-DN=8 -O1"/) },
      { file: "fpm.rsp", line: 6, message: expect.stringMatching(/`fpm @all`, pass --flags -DLINUX /) },
    ]);
  });

  it("is not named once a section's flags are given", () => expect(notesFor(["-DLINUX"])).toEqual([]));
});
