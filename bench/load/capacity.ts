import { Client } from "../../cli/client.ts";
import { type Benchmark, check, inParallel, type Row, timed } from "../rig.ts";
import { cpuMs, withSite } from "./site.ts";

const JOBS = 6000;
const CLIENTS = 64;

/** With no Fortran in it, a job takes the whole way through the API, Redis, BullMQ and a worker, but needs no sandbox. */
const request = { files: { "notes.txt": "x".repeat(1024) } };

export const capacity: Benchmark = () =>
  withSite({}, async (site) => {
    const [api, worker] = await Promise.all([
      site.start("api"),
      site.start("worker", {
        FORTYARD_CONCURRENCY: "32",
        FORTYARD_MAX_MEMORY_MIB: "256",
        FORTYARD_MAX_BUILD_MEMORY_MIB: "256",
        FORTYARD_MAX_WORKSPACE_MIB: "32",
      }),
    ]);
    const client = new Client({ url: api.url, apiKey: await site.newKey() });
    const job = async () => {
      const { result } = await client.submit(request, { waitSeconds: 60 });
      check(result?.verdict === "invalid_project", "a wrong result", result);
    };
    const pids = { API: api.child.pid, Redis: await site.redisPid(), worker: worker.child.pid, client: process.pid };
    const redisBytes = async () => Number((await site.redis.info("memory")).match(/used_memory:(\d+)/)?.[1]);
    await inParallel(CLIENTS, JOBS / 4, job);

    const rows: Row[] = [];
    const bytesBefore = await redisBytes();
    const syncs = ["always", "everysec"];
    for (const sync of syncs) {
      await site.redis.config("SET", "appendfsync", sync);
      const before = Object.values(pids).map(cpuMs);
      const milliseconds = await timed(() => inParallel(CLIENTS, JOBS, job));
      const shares = Object.entries(pids).map(
        ([name, pid], at) => `${name} ${((cpuMs(pid) - (before[at] ?? 0)) / JOBS).toFixed(2)}`,
      );
      const measured = `${((JOBS * 1000) / milliseconds).toFixed(0)}; CPU ms a job: ${shares.join(", ")}`;
      rows.push({ work: `jobs a second with nothing to execute, appendfsync ${sync}`, measured, target: "" });
    }
    const kibibytes = ((await redisBytes()) - bytesBefore) / (syncs.length * JOBS) / 1024;
    return [...rows, { work: "Redis memory for each such job", measured: `${kibibytes.toFixed(1)} KiB`, target: "" }];
  });
