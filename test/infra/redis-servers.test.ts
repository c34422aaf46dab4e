import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, renameSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { expect, it, onTestFinished } from "vitest";
import { folderWith, fortyard } from "../support/command.ts";
import { hello, sleeper } from "../support/jobs.ts";
import { ownHome } from "../support/service.ts";
import { offer, storeOf } from "../support/store.ts";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis such as an operator would run. */
async function startRedis() {
  const [dir, port] = [folderWith(), await freePort()];
  const socket = join(dir, "redis.sock");
  const options = { dir, port, bind: "127.0.0.1", unixsocket: socket, save: "", "repl-diskless-sync-delay": 0 };
  const args = Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const server = spawn("redis-server", args, { stdio: "ignore" });
  onTestFinished(() => void server.kill("SIGKILL"));
  await expect.poll(() => existsSync(socket)).toBe(true);
  const admin = new Redis(socket, { protocol: 2 });
  onTestFinished(() => admin.disconnect());
  return { port, socket, admin };
}

it("finishes a running job and takes new ones after a failover that leaves its connections on a replica", async () => {
  const [first, second] = await Promise.all([startRedis(), startRedis()]);
  await second.admin.replicaof("127.0.0.1", first.port);
  // The link stands for a host name that moves to the new primary.
  const address = join(folderWith(), "primary.sock");
  symlinkSync(first.socket, address);
  const home = ownHome({ FORTYARD_REDIS_URL: address });
  const { client, printed, submit } = await home.start("serve");
  const running = await client.submit(sleeper(2));
  await printed(running.id, "up");

  await expect.poll(() => second.admin.hget(`fortyard:job:${running.id}`, "state")).toMatch(/running|done/);
  await second.admin.replicaof("NO", "ONE");
  await first.admin.replicaof("127.0.0.1", second.port);
  symlinkSync(second.socket, `${address}.new`);
  renameSync(`${address}.new`, address);

  expect((await submit(hello)).runs[0].stdout).toBe("hello\n");
  expect((await client.job(running.id, { waitSeconds: 60 })).result.runs[0].stdout).toBe("up\n");
  const doctor = await fortyard(["doctor"], {
    env: { ...home.env, FORTYARD_REDIS_URL: first.socket, FORTYARD_ENGINE: "none" },
  });
  expect(doctor.stdout).toMatch(/MISSING +Redis: .* is a replica/);
});

/** Those that came with Redis 6.2 and 7.0, and that work on the kinds of data that Fortyard keeps. */
const NEWER =
  `blmove blmpop bzmpop copy expiretime getdel getex hrandfield lmove lmpop pexpiretime sintercard smismember
  xautoclaim zdiff zdiffstore zinter zintercard zmpop zmscore zrandmember zrangestore zunion`.split(/\s+/);

it("serves, and revokes a key, with only the commands of Redis 6.0", async () => {
  const { socket, admin } = await startRedis();
  const known = (await admin.command("INFO", ...NEWER)).flatMap((command) => (command ? `-${command[0]}` : []));
  await admin.acl("SETUSER", "default", ...known);
  const home = ownHome({ FORTYARD_REDIS_URL: socket });
  const [{ submit }, { jobs, keys, records }] = await Promise.all([home.start("serve"), storeOf(home)]);
  expect((await submit(hello)).verdict).toBe("ok");

  const { key } = await keys.create("old", {});
  const add = async () => (await jobs.create({ compiler: "ifx", ...hello }, offer, { id: `key:${key.id}` })).job.id;
  const [finished, unfinished] = [await add(), await add()];
  await jobs.cancel(finished);
  expect((await fortyard(["keys", "revoke", "old"], { env: home.env })).stdout).toContain("cancelled 1 of its jobs");
  expect((await records.head(unfinished)).verdict).toBe("cancelled");
  expect(await admin.acl("LOG")).toEqual([]);
});
