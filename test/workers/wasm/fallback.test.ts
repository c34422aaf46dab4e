import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { expect, inject, it, onTestFinished } from "vitest";
import { ownHome } from "../../support/service.ts";

const hello = { files: { "a.f90": "print '(a)', 'hello'\nend\n" } };
const slow = { files: { "a.f90": "print '(a)', 'up'\ncall sleep(6)\nend\n" } };

/** The tests' engine behind a socket that one test can take away, with every connection to it, and bring back. */
async function engineThatCanStop(folder) {
  const path = join(folder, "engine.sock");
  const sockets = new Set();
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const engine = connect({ path: inject("engine").replace("unix://", ""), allowHalfOpen: true });
    for (const [from, to] of [
      [client, engine],
      [engine, client],
    ]) {
      sockets.add(from);
      from
        .on("error", () => {})
        .on("close", () => to.destroy())
        .pipe(to);
    }
  });
  const start = () => once(server.listen(path), "listening");
  const stop = () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(stop);
  return { settings: { FORTYARD_ENGINE: "auto", DOCKER_HOST: `unix://${path}` }, start, stop };
}

const sandboxOf = async (serving) => (await serving.submit(hello)).sandbox;

it("moves unnamed jobs to Wasm when the engine dies, and back when it returns", async () => {
  const home = ownHome({ FORTYARD_COMPILERS: "gfortran,wasm" });
  const engine = await engineThatCanStop(home.folder);
  await engine.start();
  const serving = await home.start("serve", engine.settings);
  expect(await serving.submit(hello)).toMatchObject({ sandbox: "docker", compiler: { id: "gfortran" } });

  const [unnamed, named] = [
    await serving.client.submit(slow),
    await serving.client.submit({ ...slow, compiler: "gfortran" }),
  ];
  await Promise.all([serving.printed(unnamed.id, "up"), serving.printed(named.id, "up")]);
  engine.stop();
  const fellBack = { verdict: "ok", sandbox: "wasm", fallback: true, compiler: { id: "wasm" } };
  expect((await serving.client.job(unnamed.id, { waitSeconds: 60 })).result).toMatchObject(fellBack);
  expect(await serving.submit(hello)).toMatchObject(fellBack);
  expect((await serving.post({ ...hello, compiler: "gfortran" })).status).toBe(503);
  expect((await serving.submit({ ...hello, compiler: "wasm" })).fallback).toBeUndefined();

  await engine.start();
  expect((await serving.client.job(named.id, { waitSeconds: 60 })).result).toMatchObject({
    verdict: "ok",
    compiler: { id: "gfortran" },
  });
  expect(await sandboxOf(serving)).toBe("docker");
});

it("serves with Wasm when there is no engine at the start, and takes up one that appears", async () => {
  const home = ownHome({ FORTYARD_COMPILERS: "" });
  const engine = await engineThatCanStop(home.folder);
  const serving = await home.start("serve", engine.settings);
  expect(serving.output()).toMatch(/does not answer[\s\S]*jobs run under Wasm/);
  expect(await sandboxOf(serving)).toBe("wasm");
  await engine.start();
  await expect.poll(() => sandboxOf(serving), { timeout: 60_000, interval: 500 }).toBe("docker");
});

it("gives a Wasm worker no unnamed job while another worker has Docker", async () => {
  const home = ownHome();
  const [api, docker] = await Promise.all([
    home.start("api"),
    home.start("worker"),
    home.start("worker", { FORTYARD_COMPILERS: "wasm" }),
  ]);
  expect(new Set(await Promise.all(Array.from({ length: 8 }, () => sandboxOf(api))))).toEqual(new Set(["docker"]));
  await docker.stop();
  expect(await sandboxOf(api)).toBe("wasm");
});
