import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith, fortyard } from "../support/command.ts";
import { lines, program } from "../support/fortran.ts";
import { readJunit, workflowCommands, xmlElements } from "../support/reports.ts";

const printing = (...texts) => texts.map((text) => `print '(a)', '${text}'`);

async function testIn(files, env = {}) {
  const cwd = folderWith(files);
  const outcome = await fortyard(["test", ".", "--junit", "j.xml"], { cwd, env });
  return { ...outcome, xml: readFileSync(join(cwd, "j.xml"), "utf8") };
}

it("shows a failed check on its line, and makes each check a JUnit case", async () => {
  const report = printing(
    ...[" Start: <s.good>", ".   end: <s.good>", " Disable: <s.later>"],
    ...["Failure", " in: ", "s.bad", "  Location: ", "[s.pf:2]", "got <b>3</b>", " "],
  );
  const files = {
    "test/unit.f90": program("unit", ...report, "error stop"),
    "test/s.pf": "@test\n@assertEqual(4, n)\n",
  };
  const { code, stdout, stderr, xml } = await testIn(files, { GITHUB_ACTIONS: "true" });
  expect(code).toBe(1);
  expect(stderr).toContain("test/s.pf:2: check failed: s.bad: got <b>3</b>\n    2 | @assertEqual(4, n)\n");
  expect(stderr).toContain("0 passed, 1 failed · checks: 1 passed, 1 failed, 1 skipped");
  expect(workflowCommands(stdout)).toMatchObject([
    { command: "error", file: "test/unit.f90" },
    { command: "error", file: "test/s.pf", line: "2", message: "unit: s.bad: got <b>3</b>" },
  ]);
  expect(await readJunit(xml)).toMatchObject({ tests: 4, failures: 2 });
  expect(xmlElements(xml).slice(-5)).toMatchObject([
    { tag: "testcase", classname: "gfortran.unit", name: "s.good" },
    { tag: "testcase", name: "s.later" },
    { tag: "skipped" },
    { tag: "testcase", name: "s.bad" },
    { tag: "failure", message: "got <b>3</b>", text: "test/s.pf:2: got <b>3</b>" },
  ]);
});

it("lets the exit code decide, and warns of a failed check that it overrules", async () => {
  const { code, stderr, xml } = await testIn({ "test/t.f90": program("t", ...printing("ok - a", "not ok - a")) });
  expect(code).toBe(0);
  expect(stderr).toContain("warning: t reports 1 failed check, but passes because its exit code is 0.");
  expect(xmlElements(xml).flatMap(({ tag, name }) => (tag === "testcase" ? name : []))).toEqual(["t", "a", "a (2)"]);
});

it("does not blame the checks of a test that is expected to fail", async () => {
  const { code, stderr, xml } = await testIn({
    "t.f90": program("t", ...printing("not ok - a"), "error stop"),
    "CMakeLists.txt": lines(
      ...["cmake_minimum_required(VERSION 3.20)", "project(p Fortran)", "enable_testing()", "add_executable(t t.f90)"],
      ...["add_test(NAME t COMMAND t)", "set_tests_properties(t PROPERTIES WILL_FAIL ON)"],
    ),
  });
  expect([code, stderr]).toEqual([0, expect.not.stringContaining("check")]);
  expect(await readJunit(xml)).toMatchObject({ tests: 1, failures: 0 });
});
