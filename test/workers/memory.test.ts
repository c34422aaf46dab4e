import { writeFileSync } from "node:fs";
import { totalmem } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../core/config.ts";
import { fitContainers, fitWasm, jobMemoryMiB } from "../../workers/memory/fit.ts";
import { hostMemory, memoryForContainers, memoryForWasm } from "../../workers/memory/host.ts";
import { shortfallOf } from "../../workers/memory/shortfall.ts";
import { Slots } from "../../workers/memory/slots.ts";
import { folderWith, fortyard } from "../support/command.ts";
import { hello, sleeper } from "../support/jobs.ts";
import { ownHome } from "../support/service.ts";
import { offer, storeOf } from "../support/store.ts";

const twoCores = readConfig({ FORTYARD_CONCURRENCY: "3", FORTYARD_JOB_CPUS: "2" });
const host = (miB) => ({ of: "the host", miB });

describe("a worker's memory", () => {
  const bytes = (miB) => `${miB * 2 ** 20}\n`;
  function memoryWith(cgroup, root, fileSystem, files) {
    const folder = folderWith({ cgroup, ...files });
    writeFileSync(join(folder, "mountinfo"), `30 24 0:26 ${root} ${folder}/c\\040g rw shared:9 - ${fileSystem}\n`);
    return hostMemory(folder);
  }

  it.each([
    ["its own v2 cgroup", "0::/a/b\n", "/", "cgroup2 cgroup2 rw", { "c g/a/b/memory.max": bytes(900) }],
    [
      "a slice above it",
      "0::/a/b\n",
      "/",
      "cgroup2 cgroup2 rw",
      { "c g/a/b/memory.max": "max\n", "c g/a/memory.max": bytes(900) },
    ],
    ["a v2 container", "0::/\n", "/", "cgroup2 cgroup rw", { "c g/memory.high": bytes(900) }],
    [
      "a v1 cgroup above it",
      "5:pids:/x\n4:cpu,memory:/a/b\n0::/\n",
      "/",
      "cgroup cgroup rw,cpu,memory",
      { "c g/a/b/memory.limit_in_bytes": "9223372036854771712\n", "c g/a/memory.limit_in_bytes": bytes(900) },
    ],
    [
      "a v1 container",
      "4:memory:/docker/f00\n",
      "/docker/f00",
      "cgroup cgroup rw,memory",
      { "c g/memory.limit_in_bytes": bytes(900) },
    ],
  ])("is the limit of %s", (_, ...layout) => {
    expect(memoryWith(...layout)).toEqual({ of: "the worker's cgroup", miB: 900 });
  });

  it("is the host's where there are no cgroups", () => {
    expect(hostMemory(folderWith())).toEqual(host(Math.floor(totalmem() / 2 ** 20)));
  });

  it("is no more than the machine on which jobs run has, whatever the setting says", () => {
    const config = readConfig({ FORTYARD_WORKER_MEMORY_MIB: "99000000" });
    expect(memoryForContainers(config, 2 ** 31)).toEqual({ of: "the engine's machine", miB: 2048 });
    expect(memoryForWasm(config)).toEqual(hostMemory());
  });
});

describe("fitting jobs to memory", () => {
  it.each([
    [24_000, 3, 2, [1024, 2048, 1024]],
    [16_000, 3, 1, [1024, 2048, 1024]],
    [8000, 1, 1, [1024, 2048, 1024]],
    [4000, 1, 0, [1024, 2048, 1024]],
    [2048, 1, 0, [1024, 1056, 352]],
  ])("gives %i MiB %i slots and %i reserved", (miB, concurrency, reservedSlots, limits) => {
    const [memoryMiB, buildMemoryMiB, workspaceMiB] = limits;
    const maxima = { memoryMiB, buildMemoryMiB, workspaceMiB };
    expect(fitContainers(twoCores, host(miB)).config).toMatchObject({ concurrency, reservedSlots, maxima });
  });

  it.each([fitContainers, fitWasm])("changes nothing where memory suffices", (fitted) => {
    expect(fitted(twoCores, host(64_000))).toMatchObject({ config: twoCores, mostJobs: 7 });
    expect(shortfallOf(twoCores, fitted(twoCores, host(26_000)))).toBeUndefined();
  });

  it("holds a Wasm job to its slot's share", () => {
    const fitted = { concurrency: 3, jobCpus: 1, maxima: { buildMemoryMiB: 2048, workspaceMiB: 816 } };
    expect(fitWasm(twoCores, host(16_000)).config).toMatchObject(fitted);
  });

  it("refuses a host on which no job fits", () => {
    expect(() => fitContainers(twoCores, host(600))).toThrow("the host has 600 MiB, and a worker needs 768");
  });

  it("never lets jobs hold more than there is, and always lets one run", () => {
    const setting = (max) => fc.integer({ min: 1, max }).map(String);
    const settings = fc.record({
      FORTYARD_CONCURRENCY: setting(64),
      FORTYARD_RESERVED_SLOTS: setting(8),
      FORTYARD_MAX_MEMORY_MIB: setting(9000),
      FORTYARD_MAX_BUILD_MEMORY_MIB: setting(9000),
      FORTYARD_MAX_WORKSPACE_MIB: setting(9000),
    });
    const fits = fc.property(settings, fc.integer({ min: 768, max: 200_000 }), (env, miB) => {
      for (const fitted of [fitContainers, fitWasm]) {
        const { config, mostJobs } = fitted(readConfig(env), host(miB));
        expect(mostJobs * jobMemoryMiB(config.maxima)).toBeLessThanOrEqual(miB - 512);
        expect(config.concurrency + config.reservedSlots).toBeLessThanOrEqual(mostJobs);
        expect(Math.min(config.concurrency, ...Object.values(config.maxima))).toBeGreaterThanOrEqual(1);
      }
    });
    fc.assert(fits, { seed: 11, numRuns: 300 });
  });
});

it.each([
  [8000, ["first", "reserved"]],
  [4000, ["first"]],
])("starts no more jobs than its tightest sandbox allows, at %i MiB", async (miB, expected) => {
  const slots = new Slots();
  for (const each of [64_000, miB]) slots.add(fitContainers(twoCores, host(each)));
  const started = [];
  for (const name of ["first", "second", "reserved"])
    void slots.run(name === "reserved", () => new Promise(() => started.push(name)));
  await new Promise(setImmediate);
  expect(started).toEqual(expected);
});

describe("a worker that is short of memory", () => {
  const short = { FORTYARD_WORKER_MEMORY_MIB: "7000", FORTYARD_CONCURRENCY: "64" };

  it("makes a job wait, whatever its compiler, and still has a slot for another owner", async () => {
    const home = ownHome({ ...short, FORTYARD_COMPILERS: "gfortran,wasm", FORTYARD_MAX_WORKSPACE_MIB: "512" });
    const [{ client, printed, output }, store] = await Promise.all([home.start("serve"), storeOf(home)]);
    expect(output()).toMatch(/has 7000 MiB of memory, which lowers FORTYARD_CONCURRENCY from 64 to 1/);
    const running = await client.submit({ ...sleeper(100), limits: { runSeconds: 100 } });
    await printed(running.id, "up");
    const waiting = await client.submit({ ...hello, compiler: "wasm" });
    const limits = { buildSeconds: 60, runSeconds: 10, memoryMiB: 100, outputKiB: 1 };
    const { job } = await store.jobs.create({ ...hello, limits }, offer, { id: "key:other" });
    await expect.poll(async () => (await store.records.head(job.id)).verdict).toBe("ok");
    expect((await client.job(waiting.id)).state).toBe("queued");
    await client.cancel(running.id);
    expect((await client.job(waiting.id, { waitSeconds: 60 })).result.verdict).toBe("ok");
  });

  it("stops before it sets anything up if no job fits", async () => {
    const { env } = ownHome({ FORTYARD_WORKER_MEMORY_MIB: "600", FORTYARD_COMPILERS: "" });
    const { code, stderr } = await fortyard(["worker"], { env });
    expect([code, stderr]).toEqual([2, expect.stringContaining("No job fits in memory")]);
    expect(stderr).not.toMatch(/Docker engine|under Wasm/);
  });

  it("fails the doctor for a setting that was given, and not for a default", async () => {
    const doctor = (settings) => fortyard(["doctor"], { env: ownHome(settings).env });
    const [given, byDefault] = await Promise.all([doctor(short), doctor({ FORTYARD_WORKER_MEMORY_MIB: "2048" })]);
    expect(given.stdout).toMatch(/MISSING +Memory .* FORTYARD_CONCURRENCY from 64 to 1.*\n +Cure: /);
    expect(byDefault.stdout).toMatch(/ok +Memory .* FORTYARD_MAX_BUILD_MEMORY_MIB from 2048 to 1056/);
    expect([given.code, byDefault.code]).toEqual([2, 0]);
  });
});
