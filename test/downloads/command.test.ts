import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folderWith } from "../support/command.ts";
import { git } from "../support/git.ts";
import { gitServer } from "../support/git-server.ts";
import { errorsOf } from "../support/service.ts";
import { cmake, commandWithCache, fetching, fileServer, saying, sha256, tarOf } from "./projects.ts";

function localRepository(files) {
  const folder = folderWith(files);
  git(folder, "init");
  git(folder, "add", ".");
  git(folder, "commit", "-m", "First");
  return folder;
}

it("brings a pinned commit through a macro, and what that fetches in turn, and then has them cached", async () => {
  const server = await gitServer();
  const inner = server.commit("inner", cmake(saying("tagged")), { tag: "v1" });
  server.commit("inner", cmake(saying("later")));
  const outer = server.commit("outer", cmake(fetching("inner", "GIT_REPOSITORY", inner.url, "GIT_TAG v1")));
  server.commit("outer", cmake(saying("unpinned")));
  const macro = `macro(need url rev)\n${fetching("outer", `GIT_REPOSITORY \${url} GIT_TAG \${rev}`)}\nendmacro()`;
  const project = folderWith(cmake(macro, `set(base http://${server.host})`, `need(\${base}/outer ${outer.hash})`));
  const build = commandWithCache();
  expect(await build(project)).toMatchObject({ verdict: "ok", said: ["tagged"], diagnostics: [] });

  server.requests.length = 0;
  expect(await build(project)).toMatchObject({ verdict: "ok", said: ["tagged"], stderr: "" });
  expect(server.requests.filter((path) => path.startsWith("/outer"))).toEqual([]);
});

it("follows a branch of a local repository as it moves", async () => {
  const upstream = localRepository(cmake(saying("first")));
  const project = folderWith(cmake(fetching("lib", `GIT_REPOSITORY file://${upstream} GIT_TAG origin/main`)));
  const build = commandWithCache();
  expect((await build(project)).said).toEqual(["first"]);
  git(upstream, `--work-tree=${folderWith(cmake(saying("second")))}`, "commit", "-am", "Second");
  expect((await build(project)).said).toEqual(["second"]);
});

it("brings an ExternalProject's archive, and leaves its hash to be checked", async () => {
  const archive = tarOf(cmake(saying("unpacked")));
  const { url, requests } = await fileServer({ "lib.tar.gz": "/moved", moved: archive });
  const pinning = (hash) =>
    folderWith(
      cmake(
        "include(ExternalProject)",
        `ExternalProject_Add(lib URL ${url}/lib.tar.gz URL_HASH SHA256=${hash} INSTALL_COMMAND "")`,
      ),
    );
  const build = commandWithCache();
  expect(await build(pinning(sha256(archive)))).toMatchObject({ verdict: "ok", said: ["unpacked"] });
  await build(pinning(sha256(archive)));
  expect(requests).toEqual(["/lib.tar.gz", "/moved"]);
  expect(await build(pinning(sha256("other")))).toMatchObject({ verdict: "invalid_project", said: [] });
});

it("fetches no address that the build files do not spell out, and names it", async () => {
  const { url, requests } = await fileServer({ terces: tarOf(cmake()) });
  const project = folderWith({
    ...cmake(`string(REPLACE x e address ${url}/txrcxs)`, fetching("lib", `URL \${address}`)),
    "README.md": `${url}/terces`,
  });
  const result = await commandWithCache()(project);
  expect(requests).toEqual([]);
  expect(errorsOf(result)[0]).toMatchObject({
    message: `The build tried to download ${url}/terces, and jobs have no network.`,
    hint: expect.stringContaining("spells that address out"),
  });
});

it("lets no fetched dependency have a local repository sent", async () => {
  const secret = localRepository(cmake(saying("secret")));
  const server = await gitServer();
  const { url } = server.commit("lib", cmake(fetching("secret", `GIT_REPOSITORY file://${secret} GIT_TAG main`)));
  const result = await commandWithCache()(folderWith(cmake(fetching("lib", `GIT_REPOSITORY ${url} GIT_TAG main`))));
  expect(result).toMatchObject({ verdict: "invalid_project", said: [] });
  expect(errorsOf(result)[0].hint).toContain("Only the project itself");
});

it("goes on without a download that fails, if the build can", async () => {
  const { url } = await fileServer({});
  const project = folderWith(cmake(`file(DOWNLOAD ${url}/extra extra STATUS status)`, saying("on")));
  expect(await commandWithCache()(project)).toMatchObject({
    verdict: "ok",
    said: ["on"],
    diagnostics: [{ severity: "warning", hint: expect.stringContaining("status 404") }],
  });
});

it("brings submodules at their pinned commits, nested ones too, and leaves the checkout alone", async () => {
  const server = await gitServer();
  const listing = (path, url) => ({ ".gitmodules": `[submodule "${path}"]\npath = ${path}\nurl = ${url}\n` });
  const inner = server.commit("inner", { "k.f90": "module k\ninteger :: n = 7\nend\n" });
  server.commit("inner", { "k.f90": "module k\ninteger :: n = 8\nend\n" });
  const outer = server.commit("outer", listing("inner", "../inner"), { submodules: { inner: inner.hash } });
  server.commit("outer", { "later.txt": "" });
  const project = localRepository({ ...listing("lib", "../outer"), "p.f90": "use k\nprint '(i0)', n\nend\n" });
  git(project, "remote", "add", "origin", `http://${server.host}/project`);
  git(project, "update-index", "--add", "--cacheinfo", `160000,${outer.hash},lib`);
  mkdirSync(join(project, "lib"));
  expect((await commandWithCache()(project, "run")).runs).toMatchObject([{ stdout: "7\n" }]);
  expect(readdirSync(join(project, "lib"))).toEqual([]);
});
