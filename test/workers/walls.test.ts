import { randomUUID } from "node:crypto";
import Docker from "dockerode";
import { pino } from "pino";
import { describe, expect, it, onTestFinished } from "vitest";
import { readConfig } from "../../core/config.ts";
import { imageName } from "../../infra/images.ts";
import { toolchainNamed } from "../../infra/toolchains.ts";
import { Container, OWNER_LABEL } from "../../workers/docker/container.ts";
import { openDockerSandbox } from "../../workers/docker/sandbox.ts";
import { checkWalls } from "../../workers/docker/walls.ts";
import { containersWith } from "../infra/engine.ts";
import { alteredEngine } from "../infra/engine-proxy.ts";
import { fortyard } from "../support/command.ts";
import { ownHome } from "../support/service.ts";

const config = readConfig({});
const image = imageName(toolchainNamed("gfortran", config));

const dropCaps = (host) => Object.assign(host, { Memory: 0, MemorySwap: 0, PidsLimit: 0, CpuQuota: 0 });
const addMounts = (host) => Object.assign(host.Tmpfs, { "/var/tmp": "", "/run": "" });

describe("a new container is refused, and removed,", () => {
  it.each([
    ["when the engine dropped its caps", dropCaps, {}, /cap on memory, (swap, )?processes, CPU time,/],
    ["even if the engine reports them", dropCaps, { secretive: true }, /cap on memory, (swap, )?processes, CPU time,/],
    ["when its workspace is unbounded", (host) => (host.Tmpfs["/tmp"] = "size=0"), {}, /cap on the workspace,/],
    ["when the engine added a mount", addMounts, {}, /mount at (\/run, \/var\/tmp|\/var\/tmp, \/run),/],
    ["when its root is writable", (host) => (host.ReadonlyRootfs = false), {}, /writable mount at \/,/],
  ])("%s", async (_, alter, manner, reason) => {
    const docker = new Docker({ socketPath: (await alteredEngine(alter, manner)).path });
    const owner = randomUUID();
    const settings = { image, owner, cpus: 1, maxima: config.maxima, startWithinMs: 60_000 };
    await expect(Container.start(docker, settings)).rejects.toThrow(reason);
    await expect.poll(() => containersWith(`${OWNER_LABEL}=${owner}`)).toEqual([]);
  });
});

describe("under cgroup v2", () => {
  const asked = { Memory: 2 ** 30, MemorySwap: 2 ** 30, PidsLimit: 129, CpuQuota: 200_000 };
  const sound = {
    "/proc/self/mountinfo": "1 0 0:1 / / ro - overlay overlay rw\n2 1 0:2 / /tmp rw - tmpfs tmpfs rw,size=8192k",
    "/proc/meminfo": "SwapTotal:       2097148 kB",
    "/sys/fs/cgroup/memory.max": "1073741824",
    "/sys/fs/cgroup/memory.swap.max": "0",
    "/sys/fs/cgroup/pids.max": "129",
    "/sys/fs/cgroup/cpu.max": "200000 100000",
  };
  const check = (files, kept = {}) =>
    checkWalls({
      asked: { ...asked, Tmpfs: { "/tmp": "size=8m" } },
      kept: { ...asked, ...kept },
      read: (path) => ({ ...sound, ...files })[path] ?? "",
      showsHostKernel: true,
    });

  it("accepts the caps that were asked for, and names one that is `max`", () => {
    expect(() => check({})).not.toThrow();
    expect(() => check({ "/sys/fs/cgroup/cpu.max": "max 100000" })).toThrow(/cap on CPU time,/);
  });

  it("needs a cap on swap only where there is swap", () => {
    expect(() => check({}, { MemorySwap: -1 })).toThrow(/cap on swap,/);
    expect(() => check({ "/proc/meminfo": "SwapTotal:       0 kB" }, { MemorySwap: -1 })).not.toThrow();
  });
});

it("withdraws a sandbox whose engine turns unsafe, until it is mended", async () => {
  let alter = dropCaps;
  const docker = new Docker({ socketPath: (await alteredEngine((host) => alter(host))).path });
  const sandbox = await openDockerSandbox(docker, image, config, pino({ level: "silent" }));
  onTestFinished(() => sandbox.close());
  await expect(sandbox.open()).rejects.toThrow(/without its cap/);
  expect(await sandbox.isUsable()).toBe(false);
  alter = () => {};
  await expect.poll(() => sandbox.isUsable()).toBe(true);
});

it("stops the service and fails the doctor on an engine that drops a cap", async () => {
  const { address } = await alteredEngine((host) => (host.PidsLimit = 0));
  const { env } = ownHome({ FORTYARD_ENGINE: "auto", DOCKER_HOST: address, FORTYARD_COMPILERS: "" });
  const [serve, doctor] = await Promise.all([
    fortyard(["serve"], { env }),
    fortyard(["doctor", "-c", "gfortran"], { env }),
  ]);
  const complaint = expect.stringMatching(/without its cap on processes, .*\n.*delegated/);
  expect(serve).toMatchObject({ code: 2, stderr: complaint });
  expect(doctor).toMatchObject({ code: 2, stdout: complaint });
});
