import { expect, it } from "vitest";
import { gitServer } from "../support/git-server.ts";
import { errorsOf, ownService, service } from "../support/service.ts";
import { cmake, fetching, fileServer, saying, tarOf } from "./projects.ts";

it("names what a build wants, and fetches nothing from a host that is not listed", async () => {
  const server = await gitServer();
  const { url } = server.commit("lib", cmake());
  const files = cmake(fetching("lib", `GIT_REPOSITORY ${url} GIT_TAG main`));
  const result = await service.submit({ action: "build", files });
  expect(result).toMatchObject({ verdict: "invalid_project", wanted: [{ kind: "git", url, ref: "main" }] });
  expect(errorsOf(result)[0].message).toContain(`${url} at main`);
  expect(server.requests).toEqual([]);
});

it("fetches from listed hosts, and follows no redirect away from them", async () => {
  const [repositories, elsewhere] = [await gitServer(), await fileServer({ "b.tgz": tarOf(cmake()) })];
  const archives = await fileServer({ "a.tgz": tarOf(cmake(saying("nested"))), "b.tgz": `${elsewhere.url}/b.tgz` });
  const lib = repositories.commit("lib", cmake(fetching("a", `URL ${archives.url}/a.tgz`)));
  const app = repositories.commit("app", cmake(fetching("lib", `GIT_REPOSITORY ${lib.url} GIT_TAG ${lib.hash}`)));
  const own = await ownService({ FORTYARD_GIT_HOSTS: `${repositories.host},${archives.host}` });

  const built = await own.submit({ action: "build", git: { url: app.url } });
  expect(built).toMatchObject({ verdict: "ok", build: { log: expect.stringContaining("said nested") } });

  const refused = await own.submit({ action: "build", files: cmake(fetching("b", `URL ${archives.url}/b.tgz`)) });
  expect(errorsOf(refused)[0].hint).toContain("not among this service's FORTYARD_GIT_HOSTS");
  expect(elsewhere.requests).toEqual([]);
});

it("refuses an index of downloads that is not valid", async () => {
  const files = { ...cmake("include(FetchContent)"), ".fortyard/downloads/index.json": "[1]" };
  expect(errorsOf(await service.submit({ action: "build", files }))[0].message).toContain("no valid index");
});
