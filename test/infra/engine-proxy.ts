import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { buffer, json } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { folderWith } from "../support/command.ts";
import { socketPath } from "./engine.ts";

/** Serves HTTP on a socket of its own until the test ends. */
async function listen(server) {
  const path = join(folderWith(), "docker.sock");
  await once(server.listen(path), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { path, address: `unix://${path}` };
}

/** An engine that answers each path in `replies` with those JSON lines, and 404 to the rest. */
export async function mockEngine(replies = {}) {
  const seen = [];
  const server = createServer(async (incoming, reply) => {
    await buffer(incoming);
    const { pathname, searchParams } = new URL(incoming.url, "http://engine");
    seen.push({ path: pathname, query: Object.fromEntries(searchParams), headers: incoming.headers });
    const lines = { "/_ping": "OK", "/version": {}, "/info": {}, ...replies }[pathname];
    reply.writeHead(lines ? 200 : 404);
    reply.end(
      [lines ?? {}]
        .flat()
        .map((line) => JSON.stringify(line))
        .join("\n"),
    );
  });
  return { ...(await listen(server)), asked: (path) => seen.find((each) => each.path === path) };
}

/**
 * The tests' engine, behaving as another would. `alter` may change the HostConfig with which a container is created.
 * If it is `secretive`, it still reports the one that was asked for.
 */
export async function alteredEngine(alter, { secretive = false } = {}) {
  let asked;
  const server = createServer(async (incoming, reply) => {
    const { method, url: path } = incoming;
    let body = await buffer(incoming);
    if (path.startsWith("/containers/create")) {
      const options = JSON.parse(body);
      asked = structuredClone(options.HostConfig);
      alter(options.HostConfig);
      body = JSON.stringify(options);
    }
    const sent = request({ socketPath, method, path, headers: { "content-type": "application/json" } }).end(body);
    sent.on("error", () => reply.destroy());
    sent.on("response", async (response) => {
      reply.writeHead(response.statusCode);
      if (!secretive || !/^\/containers\/\w+\/json/.test(path)) response.pipe(reply);
      else reply.end(JSON.stringify({ ...(await json(response)), HostConfig: asked }));
    });
  });
  server.on("upgrade", ({ url }, client) => {
    const engine = connect(socketPath);
    engine.write(`POST ${url} HTTP/1.1\r\nHost: engine\r\nConnection: Upgrade\r\nUpgrade: tcp\r\n\r\n`);
    for (const [from, to] of [
      [client, engine],
      [engine, client],
    ])
      from.on("error", () => to.destroy()).pipe(to);
  });
  return listen(server);
}
