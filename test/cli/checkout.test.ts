import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readLocalProject } from "../../cli/local-files.ts";
import { folderWith, fortyard } from "../support/command.ts";
import { git } from "../support/git.ts";

const TRACKED = {
  ".gitignore": "*.dat\nout/\n",
  "out/kept/é.txt": "",
  "test/levels.dat": "41",
  [`test/${"long".repeat(50)}.dat`]: "",
  "test/run": "",
};
const sent = (folder) => [...readLocalProject([folder]).files.keys()];

function repository(...options) {
  const folder = folderWith({ ...TRACKED, "new.f90": "", "scratch.dat": "", "out/junk.txt": "" });
  git(folder, "init", ...options);
  git(folder, "add", "--force", ...Object.keys(TRACKED));
  return folder;
}

it.each([
  ["version 2", [], ["--index-version=2"]],
  ["version 3", [], ["--skip-worktree", "test/run"]],
  ["version 4", [], ["--index-version=4"]],
  ["two parts", [], ["--split-index"]],
  ["SHA-256", ["--object-format=sha256"], ["--refresh"]],
])("sends what git tracks, whatever .gitignore says, from an index of %s", (_, init, update) => {
  const folder = repository(...init);
  git(folder, "update-index", ...update);
  const listed = execFileSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], { cwd: folder });
  expect(sent(folder).sort()).toEqual(String(listed).split("\0").filter(Boolean).sort());
  expect(sent(folder)).toContain("test/levels.dat");
  expect(sent(join(folder, "test"))).toContain("levels.dat");
});

it("reads the index of a submodule and of a linked work tree", () => {
  const [inner, outer] = [repository(), folderWith({ ".gitignore": "lib\n" })];
  git(inner, "commit", "--message=all");
  git(outer, "init");
  git(outer, "submodule", "add", "--force", inner, "lib");
  expect(sent(outer)).toContain("lib/out/kept/é.txt");
  git(inner, "worktree", "add", join(outer, "second"));
  expect(sent(join(outer, "second")).sort()).toEqual(Object.keys(TRACKED).sort());
});

it("takes the executable bit from the index too, since Windows has none", () => {
  const folder = repository();
  git(folder, "update-index", "--chmod=+x", "test/run");
  const executables = [...readLocalProject([folder]).files].filter(([, { executable }]) => executable);
  expect(executables.map(([path]) => path)).toEqual(["test/run"]);
});

it("warns of an ignored test file when there is no index to ask", () => {
  expect(readLocalProject([folderWith(TRACKED)]).warnings).toEqual([
    expect.stringMatching(/levels.dat and 1 more are left out/),
  ]);
});

it("runs a script that has no #! line, and fails when it is no longer run", async () => {
  const folder = folderWith({ Makefile: "test:\n\t./test_all.sh\n", "test_all.sh": "echo fine\n" });
  chmodSync(join(folder, "test_all.sh"), 0o755);
  expect(await fortyard(["test", folder])).toMatchObject({ code: 0, stderr: expect.stringContaining("1 passed") });
  const unrun = folderWith({ Makefile: ".PHONY: test\nall:\n", "test_all.sh": "" });
  const junit = join(unrun, "junit.xml");
  expect(await fortyard(["test", unrun, "--junit", junit])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("hint: Add a [[test]]"),
  });
  expect(readFileSync(junit, "utf8")).toMatch(/<failure.*Hint: Add a \[\[test/);
  expect((await fortyard(["test", unrun, "--no-require-tests"])).code).toBe(0);
});
