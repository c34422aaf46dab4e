import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { folderWith } from "./command.ts";
import { git as gitIn } from "./git.ts";

/** Serves repositories on loopback through git's own HTTP back end. `/moved/NAME` redirects to `/NAME`. */
export async function gitServer() {
  const root = folderWith();
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname, search } = new URL(request.url, "http://localhost");
    requests.push(pathname);
    if (pathname.startsWith("/moved/"))
      return void response.writeHead(302, { location: pathname.slice(6) + search }).end();
    const env = {
      ...{ PATH: process.env.PATH, GIT_PROJECT_ROOT: root, GIT_HTTP_EXPORT_ALL: "1", PATH_INFO: pathname },
      ...{
        REQUEST_METHOD: request.method,
        QUERY_STRING: search.slice(1),
        CONTENT_TYPE: request.headers["content-type"],
      },
      ...{ GIT_PROTOCOL: request.headers["git-protocol"], HTTP_CONTENT_ENCODING: request.headers["content-encoding"] },
    };
    const { stdout } = spawnSync("git", ["http-backend"], { env, input: await buffer(request), maxBuffer: 1e8 });
    const split = stdout.indexOf("\r\n\r\n");
    const { Status = "200", ...headers } = Object.fromEntries(
      stdout
        .toString("latin1", 0, split)
        .split("\r\n")
        .map((line) => line.split(": ")),
    );
    response.writeHead(Number.parseInt(Status, 10), headers).end(stdout.subarray(split + 4));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const host = `127.0.0.1:${server.address().port}`;

  /** Commits `files` as the whole of the repository's main branch, and tags it. */
  function commit(name, files, { tag = undefined, submodules = {} } = {}) {
    const place = [`--git-dir=${join(root, name)}`, `--work-tree=${folderWith(files)}`];
    const git = (...args) => gitIn(root, ...place, ...args);
    if (!existsSync(join(root, name))) gitIn(root, "init", "--bare", name);
    git("add", "--all");
    for (const [path, hash] of Object.entries(submodules))
      git("update-index", "--add", "--cacheinfo", `160000,${hash},${path}`);
    git("commit", "--quiet", "--message", "Change");
    if (tag) git("tag", tag);
    return { url: `http://${host}/${name}`, hash: git("rev-parse", "HEAD") };
  }
  return { host, requests, commit };
}
