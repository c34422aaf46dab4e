import { expect, it } from "vitest";
import { ownSource } from "../../../fortran/faults/own-source.ts";
import { parseBuildLog } from "../../../fortran/scripts/log.ts";
import { ifx } from "../../../fortran/toolchains/ifx.ts";
import { lines, module, program } from "../../support/fortran.ts";
import { plan } from "../../support/planning.ts";

it("finds a traceback's base name among the executable's own sources", () => {
  const files = { "main.f90": program("a"), "test/main.f90": program("t", "use m"), "lib/main.f90": module("m") };
  const [{ sources }] = plan(files, { action: "test" }).programs;
  expect(ownSource(sources, "main.f90", ifx.demangle("MAIN__"))).toBe("test/main.f90");
  expect(ownSource(sources, "main.f90", ifx.demangle("m_mp_s_"))).toBe("lib/main.f90");
  expect(ownSource(sources, "other.f90")).toBe("other.f90");
});

it("keeps a Fortran compiler's error in a .h file, beside a C compiler's", () => {
  const log = lines("sizes.h(2): error #5082: Syntax error", "c.h:3:1: error: expected ';'");
  expect(parseBuildLog(log, ifx, () => false).map(({ file, line }) => `${file}:${line}`)).toEqual([
    "sizes.h:2",
    "c.h:3",
  ]);
});
