import { expect, it } from "vitest";
import { cmake, commandWithCache, fetching, fileServer, saying, sha256, tarOf } from "../downloads/projects.ts";
import { folderWith } from "../support/command.ts";
import { gitServer } from "../support/git-server.ts";

const meson = (name, ...lines) => ({ "meson.build": [`project('${name}')`, ...lines, ""].join("\n") });

it("brings the wraps that Meson uses, nested ones too, and no others", async () => {
  const archive = tarOf(meson("inner", "message('said inner')"));
  const { url, requests } = await fileServer({ "inner.tgz": archive });
  const wrapOf = (name, hash) =>
    `[wrap-file]\ndirectory = lib\nsource_url = ${url}/${name}\nsource_filename = ${name}\nsource_hash = ${hash}\n`;
  const server = await gitServer();
  const projectWith = (hash) => {
    const files = { ...meson("outer", "subproject('inner')"), "subprojects/inner.wrap": wrapOf("inner.tgz", hash) };
    const outer = server.commit("outer", files);
    server.commit("outer", meson("later"));
    return folderWith({
      ...meson("app", "subproject('outer')"),
      "subprojects/outer.wrap": `[wrap-git]\nurl = ${outer.url}\nrevision = ${outer.hash}\ndepth = 1\n`,
      "subprojects/unused.wrap": wrapOf("unused.tgz", hash),
    });
  };
  const build = commandWithCache();
  expect(await build(projectWith(sha256(archive)))).toMatchObject({ verdict: "ok", said: ["inner"] });
  expect(requests).toEqual(["/inner.tgz"]);
  expect(await build(projectWith(sha256("other")))).toMatchObject({
    verdict: "invalid_project",
    build: { log: expect.stringContaining("Incorrect hash") },
  });
});

it("serves a current CMake, however it populates, and patches with git", async () => {
  const archive = tarOf(cmake(saying("archive")));
  const files = await fileServer({ "a.tgz": archive });
  const { url } = (await gitServer()).commit("lib", cmake(saying("plain")), { tag: "v1" });
  const patch = `--- a/CMakeLists.txt\n+++ b/CMakeLists.txt\n@@ -2,2 +2,2 @@\n project(p NONE)\n-${saying("plain")}\n+${saying("patched")}\n`;
  const patching = `PATCH_COMMAND git apply \${CMAKE_SOURCE_DIR}/fix.patch`;
  const project = cmake(
    fetching("lib", `GIT_REPOSITORY ${url} GIT_TAG v1 GIT_SHALLOW TRUE`, patching),
    "cmake_policy(SET CMP0168 NEW)",
    fetching("direct", `GIT_REPOSITORY ${url} GIT_TAG v1`),
    fetching("a", `URL ${files.url}/a.tgz URL_HASH SHA256=${sha256(archive)}`),
  );
  expect(await commandWithCache()(folderWith({ ...project, "fix.patch": patch }))).toMatchObject({
    verdict: "ok",
    said: ["patched", "plain", "archive"],
  });
});
