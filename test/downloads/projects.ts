import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";
import { folderWith, fortyard } from "../support/command.ts";

/** Projects with no language are configured in a moment. */
export const cmake = (...lines) => ({
  "CMakeLists.txt": ["cmake_minimum_required(VERSION 3.20)", "project(p NONE)", ...lines, ""].join("\n"),
});

export const fetching = (name, ...details) =>
  `include(FetchContent)\nFetchContent_Declare(${name} ${details.join(" ")})\nFetchContent_MakeAvailable(${name})`;

export const saying = (word) => `message(STATUS "said ${word}")`;

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

export function tarOf(files) {
  const inFolder = Object.entries(files).map(([name, text]) => [`lib/${name}`, text]);
  return execFileSync("tar", ["-cz", "lib"], { cwd: folderWith(Object.fromEntries(inFolder)) });
}

/** Serves files on loopback. A value that is text is the address to redirect to. */
export async function fileServer(files) {
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const file = files[url.slice(1)];
    if (typeof file === "string") response.writeHead(302, { location: file }).end();
    else response.writeHead(file ? 200 : 404).end(file);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const host = `127.0.0.1:${server.address().port}`;
  return { host, url: `http://${host}`, requests };
}

/** The command, with a cache of its own. */
export function commandWithCache() {
  const env = { XDG_CACHE_HOME: folderWith() };
  return async (cwd, action = "build") => {
    const { stdout, stderr, code } = await fortyard([action, ".", "--json"], { cwd, env });
    const { result } = JSON.parse(stdout);
    return { ...result, code, stderr, said: [...result.build.log.matchAll(/said (\w+)/g)].map(([, word]) => word) };
  };
}
