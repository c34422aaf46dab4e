import { describe, expect, it } from "vitest";
import { chooseBuild } from "../../../fortran/kinds/choice.ts";
import { NO_RECIPE } from "../../../fortran/settings/recipe.ts";
import { module, program } from "../../support/fortran.ts";
import { plan, projectOf } from "../../support/planning.ts";

const cmake = { "CMakeLists.txt": "project(p Fortran)\nadd_test(t t)\n" };
const meson = { "meson.build": "project('p', 'fortran')\ntest('t', t)\n" };
const fpm = { "fpm.toml": 'name = "p"\n', "test/t.f90": program("t", "use m") };
const tested = "all:\n\t$(FC) a.f90\ntest: all\n\t./a.out\n";
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

function choose(files, request = {}, tools = undefined) {
  const { kind, root, notes, unmet } = chooseBuild(projectOf(files), {
    request: { action: "test", ...request },
    recipe: NO_RECIPE,
    tools,
  });
  return { chosen: `${kind.name} in ${root}`, said: notes.map(({ message }) => message).join(), unmet };
}

describe("of several build files", () => {
  it.each([
    ["the first", { ...fpm, ...cmake, ...meson }, "fpm", /before CMakeLists.txt and meson.build/],
    [
      "no fpm.toml whose sources are templates",
      { ...fpm, ...cmake, "src/m.fypp": module("m") },
      "cmake",
      /fypp.*src\/m.fypp/,
    ],
    [
      "an fpm.toml whose templates are expanded",
      { ...fpm, ...cmake, "src/m.fypp": module("m"), "src/m.f90": module("m") },
      "fpm",
      /before/,
    ],
    ["the one with tests", { Makefile: "all:\n", ...meson }, "meson", /Makefile is passed over: it has no tests/],
    [
      "no makefile that configure completes",
      { Makefile: `include make.inc\n${tested}`, configure: "" },
      "autotools",
      /make.inc/,
    ],
    [
      "no makefile that configure wrote",
      { Makefile: tested, "Makefile.in": tested, configure: "" },
      "autotools",
      /writes it/,
    ],
    ["no part of another build", { "CMakeLists.txt": "add_test(t t)\n", Makefile: tested }, "make", /no project\(\)/],
  ])("takes %s, and says why", (_, files, kind, why) => {
    expect(choose(files)).toMatchObject({ chosen: `${kind} in .`, said: expect.stringMatching(why) });
  });

  it("takes one that has a use for the request's variables", () => {
    expect(choose({ ...fpm, ...cmake }, { variables: { A: "1" } }).chosen).toBe("cmake in .");
  });

  it("does not look for tests when none are required", () => {
    expect(choose({ Makefile: "all:\n", ...meson }, { requireTests: false }).chosen).toBe("make in .");
  });
});

it("says nothing of the only build file", () => {
  expect(choose(meson)).toEqual({ chosen: "meson in .", said: "" });
});

it("builds a plain tree where the sandbox lacks the tool", () => {
  expect(choose(meson, {}, ["make"])).toMatchObject({
    chosen: "plain in .",
    unmet: { marker: "meson.build", tool: "meson" },
  });
});

describe("with no build file at the top", () => {
  const code = under("code", { ...cmake, "a.f90": program("a") });
  const made = under("src", { Makefile: tested, "a.f90": program("a") });

  it.each([
    ["the only build", code, {}, "cmake in code"],
    ["the only one with tests", { ...code, "lib/CMakeLists.txt": "project(l Fortran)\n" }, {}, "cmake in code"],
    ["one that is no submodule's", { ...made, ...code, ".gitmodules": "\tpath = code\n" }, {}, "make in src"],
    ["the one of the kind that is asked for", { ...made, ...code }, { kind: "make" }, "make in src"],
    ["the one in the root that is named", { ...made, ...code }, { root: "src" }, "make in src"],
    ["neither of two", { ...made, ...code }, {}, "plain in ."],
    ["none that would miss tests", { ...made, "test/t.f90": program("t") }, {}, "plain in ."],
    ["none for documents", { "a.f90": program("a"), "docs/Makefile": tested }, {}, "plain in ."],
    ["no makefile for a run", made, { action: "run" }, "plain in ."],
  ])("takes %s", (_, files, request, chosen) => {
    expect(choose(files, request).chosen).toBe(chosen);
  });

  it("takes no script where there is no shell", () => {
    expect(choose(code, {}, []).chosen).toBe("plain in .");
  });

  it("takes a makefile if the plain tree cannot be planned", () => {
    const twice = { ...made, "src/m.f90": module("m"), "src/n.f90": module("m") };
    expect(plan(twice, { action: "build" })).toMatchObject({ kind: "make", root: "src" });
  });
});

it("plans an fpm package in a subfolder, with a dependency beside it", () => {
  const files = {
    ...under("app", { ...fpm, "fpm.toml": 'name = "p"\n[dependencies]\nlib.path = "../lib"\n' }),
    ...under("lib", { "fpm.toml": 'name = "lib"\n', "src/m.f90": module("m") }),
  };
  expect(plan(files, { action: "test" })).toMatchObject({ root: "app", order: ["lib/src/m.f90", "app/test/t.f90"] });
});
