import { describe, expect, it } from "vitest";
import { endingOf } from "../../fortran/scripts/meson.ts";
import { settle } from "../../fortran/settings/settle.ts";
import { isSelected } from "../../fortran/testing/filter.ts";
import { lines } from "../support/fortran.ts";
import { projectOf } from "../support/planning.ts";

const files = { "app/a.f90": "", "doc/film.mp4": "", "app/b.mp4": "" };
const settled = (toml, request = {}, compiler = "gfortran") =>
  settle(projectOf({ ...files, "fortyard.toml": lines(...toml) }), { action: "test", ...request }, compiler);

function mistakeIn(toml) {
  try {
    return settled(toml);
  } catch (error) {
    return error.diagnostics;
  }
}

describe("fortyard.toml", () => {
  const toml = [
    ...['flags = "-O1 -Wall"', 'root = "./app/"', 'exclude-label = "nightly"'],
    ...["[variables]", "A = 1", 'B = "$PREFIX/$(C)"'],
    ...["[compiler.flang]", 'flags = ["-O2"]', "variables = { A = true }"],
  ];

  it("fills in what the request leaves open", () => {
    expect(settled(toml).request).toMatchObject({
      flags: ["-O1", "-Wall"],
      root: "app",
      variables: { A: "1", B: "/tmp/prefix/$(C)" },
      tests: { excludeLabels: ["nightly"] },
    });
  });

  it("is overruled by its part for the compiler, and that by the request", () => {
    expect(settled(toml, {}, "flang").request).toMatchObject({ flags: ["-O2"], variables: { A: "true" } });
    const asked = { flags: ["-g"], variables: { A: "3" }, tests: { labels: ["nightly"] } };
    expect(settled(toml, asked, "flang").request).toMatchObject({ ...asked, tests: { excludeLabels: [] } });
  });

  it("sets a limit only where the request named none, and within the sender's ceiling", () => {
    const request = {
      limits: { runSeconds: 120, memoryMiB: 64 },
      leftOpen: { profile: true, limits: { runSeconds: 300 } },
    };
    expect(settled(["run-seconds = 900", "memory-mib = 999"], request)).toMatchObject({
      request: { limits: { runSeconds: 300, memoryMiB: 64 } },
      notes: [{ severity: "warning", line: 1 }],
    });
  });

  it.each([
    ["doc/**", ["app/a.f90", "app/b.mp4"]],
    ["doc", ["app/a.f90", "app/b.mp4"]],
    ["*.mp4", ["app/a.f90"]],
    ["/b.mp4", ["app/a.f90", "app/b.mp4", "doc/film.mp4"]],
  ])("leaves out %s", (glob, kept) => {
    expect(settled([`exclude = ["${glob}"]`]).project.paths).toEqual([...kept, "fortyard.toml"]);
  });

  it.each([
    [["", "root = "], 2, /Invalid TOML/],
    [['setup = "make label"', 'labels = "a"'], 2, /labels: this key is not supported/],
    [["", 'root = "../up"'], 2, /outside the project/],
    [["", 'root = "gone"'], 2, /no file lies in/],
    [['flags = "-O2"', "[compiler.flang]", 'flags = "-fplugin=x"'], 3, /plug-in/],
    [["[[test]]", 'name = "a"', 'run = "a"', "[[test]]", 'name = "b"'], 4, /run: this key is required/],
    [["[[test]]", 'name = "a"', 'run = "a"', "[[test]]", 'run = "b"', 'name = "a"'], 6, /used twice/],
    [['kind = "cmake"', 'build = "make"'], 2, /go in setup/],
    [["[environment]", '"A=B" = "c"'], 2, /environment/],
  ])("has a mistake in %j on line %i", (toml, line, message) => {
    expect(mistakeIn(toml)).toMatchObject([{ file: "fortyard.toml", line, message: expect.stringMatching(message) }]);
  });
});

it.each([
  [{ include: ["unit_*"] }, true],
  [{ include: ["unit"] }, false],
  [{ include: ["*"], exclude: ["*/b"] }, false],
  [{ labels: ["slow", "fast"] }, true],
  [{ labels: ["slow"] }, false],
  [{ include: ["unit_*"], excludeLabels: ["f*"] }, false],
])("the filter %j selects a test: %s", (filter, selected) => {
  expect(isSelected(filter, { name: "unit_a/b", labels: ["fast"] })).toBe(selected);
});

it.each([
  ["1..2\nok 1\nnot ok 2\n", "failed"],
  ["1..2\nok 1\nnot ok 2 # TODO later\n", "passed"],
  ["1..2\nok 1\n", "failed"],
  ["ok 1\nBail out! no data\n", "failed"],
  ["1..0 # SKIP\n", "skipped"],
])("under Meson, the TAP stream %j has %s", (stdout, outcome) => {
  expect(endingOf({ protocol: "tap", exitCode: 0, shouldFail: false }, 0, stdout).outcome).toBe(outcome);
});
