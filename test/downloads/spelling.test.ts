import { expect, it } from "vitest";
import { submoduleAddress } from "../../core/sources/addresses.ts";
import { Downloads } from "../../fortran/downloads/downloads.ts";
import { buildTextsOf } from "../../fortran/downloads/spelling.ts";

const text = `
# https://a.example/commented
set(version 1.2)
set(loop "\${loop}\${loop}")
need(https://a.example/lib "v\${version}" "https://a.example/lib-\${version}.tgz" https://a.example/\${unset} \${loop} ..)
`;
const downloads = new Downloads(buildTextsOf({ "cmake/deps.cmake": text }), { URL: "https://b.example/given" });

it.each([
  ["https://a.example/lib", "v1.2", true],
  ["https://a.example/lib-1.2.tgz", undefined, true],
  ["https://b.example/given", "HEAD", true],
  ["https://a.example/lib", "private-branch", false],
  ["https://a.example/li", undefined, false],
  ["https://a.example/lib-1.3.tgz", undefined, false],
  ["https://a.example/anything", undefined, false],
  ["https://a.example/commented", undefined, false],
  ["..", undefined, false],
])("takes %s at %s for spelled out: %s", (url, ref, isSpelled) => {
  expect(downloads.objectionTo({ kind: "git", url, ref }) === undefined).toBe(isSpelled);
});

it.each([
  ["../b.git", "https://a.example/org/a.git/", "https://a.example/org/b.git"],
  ["../../other/b", "git@a.example:org/a", "git@a.example:other/b"],
  ["./b", "/home/a", "/home/a/b"],
])("finds the submodule %s of %s", (url, parent, address) => {
  expect(submoduleAddress(url, parent)).toBe(address);
});
