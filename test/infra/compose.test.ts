import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, inject, it } from "vitest";
import { Client } from "../../cli/client.ts";
import { packageRoot } from "../../core/installation.ts";
import { processesNaming } from "../support/command.ts";
import { containersWith, docker, socketPath } from "./engine.ts";

// The name is the same each time, so that a run removes what an interrupted one has left.
const project = `fortyardtest${createHash("sha256").update(packageRoot).digest("hex").slice(0, 8)}`;
const ofProject = `com.docker.compose.project=${project}`;
const folder = mkdtempSync(join(tmpdir(), "fortyard-compose-"));
const envFile = join(folder, "env");
const patiently = { timeout: 100_000, interval: 250 };
let key;

async function compose(...args) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(FORTYARD|COMPOSE)_/.test(name));
  // BuildKit would not find the layers that the global set-up has built.
  const env = { ...Object.fromEntries(inherited), DOCKER_HOST: inject("engine"), COMPOSE_DOCKER_CLI_BUILD: "0" };
  const options = ["--file", "docker-compose.yml", "--project-name", project, "--env-file", envFile];
  return (await promisify(execFile)("docker-compose", [...options, ...args], { cwd: packageRoot, env })).stdout;
}

const containersOf = (service) => containersWith(ofProject, `com.docker.compose.service=${service}`);
const healthOf = async (service) => (await containersOf(service)).map(({ State }) => State.Health?.Status);

async function connectToApi(withKey = key) {
  await expect.poll(() => healthOf("api"), patiently).toEqual(["healthy"]);
  const [{ NetworkSettings }] = await containersOf("api");
  return new Client({ url: `http://127.0.0.1:${NetworkSettings.Ports["7790/tcp"][0].HostPort}`, apiKey: withKey });
}

beforeAll(async () => {
  const settings = [
    inject("composeSettings"),
    `FORTYARD_ENV_FILE=${envFile}`,
    `FORTYARD_DOCKER_SOCKET=${socketPath}`,
    "FORTYARD_PORT=0",
    "FORTYARD_COMPILERS=gfortran",
    "FORTYARD_IMAGE=slim",
    "FORTYARD_GFORTRAN=14",
    "FORTYARD_MAX_FILES=2",
    "FORTYARD_MAX_PROCESSES=111",
  ];
  writeFileSync(envFile, `${settings.join("\n")}\n`);
  await compose("down", "--volumes");
  key = (await compose("run", "--rm", "-T", "api", "keys", "create", "tests")).trim().split("\n").at(-1);
  await compose("up", "--detach", "--build");
}, 600_000);

afterAll(async () => {
  await compose("down", "--volumes", "--rmi", "local");
  await docker.pruneImages({ filters: { label: ["dev.fortyard.stage=compiled"] } });
  rmSync(folder, { recursive: true });
  const filters = { label: [ofProject] };
  expect([
    ...(await containersWith(ofProject)),
    ...(await docker.listNetworks({ filters })),
    ...(await docker.listVolumes({ filters })).Volumes,
    ...(await docker.listImages({ filters: { reference: [`${project}*`] } })),
  ]).toEqual([]);
});

describe("docker-compose.yml", () => {
  it("runs a job for the holder of a key, under the operator's settings", async () => {
    const client = await connectToApi();
    await expect.poll(() => healthOf("worker"), patiently).toEqual(["healthy"]);
    const request = { files: { "a.f90": "print '(i0)', 6 * 7\nend\n" } };
    const { result } = await client.submit(request, { waitSeconds: 100 });
    expect(result).toMatchObject({ verdict: "ok", sandbox: "docker", runs: [{ stdout: "42\n" }] });
    await expect(client.submit({ files: { ...request.files, b: "", c: "" } })).rejects.toThrow(/limit is 2\b/);
    expect((await fetch(new URL("/v1/compilers", client.url))).status).toBe(401);
    expect(await (await fetch(client.url)).text()).toContain("<title>Fortyard");
  });

  it("scales to two workers, which report their pools", async () => {
    await compose("up", "--detach", "--scale", "worker=2");
    await expect.poll(() => healthOf("worker"), patiently).toEqual(["healthy", "healthy"]);
    const address = new URL("/metrics", (await connectToApi()).url);
    const metric = async (name) => {
      const text = await (await fetch(address, { headers: { authorization: `Bearer ${key}` } })).text();
      return Number(text.match(new RegExp(`^fortyard_${name} (\\d+)$`, "m"))?.[1]);
    };
    await expect.poll(() => metric("workers"), patiently).toBe(2);
    await expect.poll(() => metric('pool_containers{compiler="gfortran",state="busy"}'), patiently).toBe(0);
    expect(await metric('pool_containers{compiler="gfortran",state="idle"}')).toBeGreaterThanOrEqual(2);
  });

  it("guards Redis with a password that no process, setting or log shows", async () => {
    const script = "redis-cli -h redis ping | head -n 1; cat /secrets/password";
    const [refusal, password] = (await compose("exec", "-T", "redis", "sh", "-c", script)).split("\n");
    expect([refusal, password]).toEqual([expect.stringMatching(/^NOAUTH/), expect.stringMatching(/^[\da-f]{64}$/)]);
    expect(processesNaming(password)).toEqual([]);
    const logs = await compose("logs");
    expect(logs).toContain("The worker is ready");
    expect(logs + JSON.stringify(await containersWith(ofProject))).not.toMatch(new RegExp(`${password}|${key}`));
  });

  it("gives no privileges, the socket to workers alone, and a port to the API alone", async () => {
    const containers = await containersWith(ofProject);
    const servicesThat = (test) =>
      [...new Set(containers.filter(test).map(({ Config }) => Config.Labels["com.docker.compose.service"]))].sort();
    const confined = ({ HostConfig: { Privileged, CapAdd, CapDrop, ReadonlyRootfs } }) =>
      !Privileged && !CapAdd?.length && CapDrop?.includes("ALL") && ReadonlyRootfs;
    expect(servicesThat(confined)).toEqual(["api", "password", "redis", "worker"]);
    expect(servicesThat(({ Mounts }) => Mounts.some(({ Type }) => Type === "bind"))).toEqual(["worker"]);
    expect(servicesThat(({ Config }) => ["", "root", "0"].includes(Config.User))).toEqual(["password", "worker"]);
    const published = containers.flatMap(({ HostConfig }) => Object.entries(HostConfig.PortBindings ?? {}));
    expect(published).toMatchObject([["7790/tcp", [{ HostIp: "127.0.0.1" }]]]);
  });

  it("lets a running job finish on `down`, and has its result after `up`", async () => {
    const before = await connectToApi();
    const { id } = await before.submit({
      files: { "a.f90": "print '(a)', 'up'\ncall sleep(4)\nprint '(a)', 'ended'\nend\n" },
    });
    for await (const event of before.events(id)) if (event.type === "output") break;
    await compose("down");
    const sandboxes = await containersWith("dev.fortyard.owner");
    expect(sandboxes.filter(({ HostConfig }) => HostConfig.PidsLimit === 112)).toEqual([]);
    await compose("up", "--detach", "api"); // with no worker, the job cannot have been run again
    const { result } = await (await connectToApi()).job(id);
    expect(result).toMatchObject({ verdict: "ok", runs: [{ stdout: "up\nended\n" }] });
  }, 240_000);
});
