import { readFileSync } from "node:fs";
import type { Redis } from "ioredis";
import { type Environment, readConfig } from "../../core/config.ts";
import { KeyRing } from "../../core/keys.ts";
import { createLogger } from "../../core/log.ts";
import { connectRedis } from "../../core/redis.ts";
import { provideRedis } from "../../infra/redis-server.ts";
import { type ScratchProcess, scratchHome, startScratchProcess } from "../../infra/scratch.ts";

const AMPLE = { requestsPerMinute: 10_000_000, jobs: 1000, cpuSeconds: 10_000_000 };

/** A service of separate processes on loopback, which needs keys. */
export interface Site {
  redis: Redis;
  start(side: "api" | "worker" | "serve", settings?: Environment): Promise<ScratchProcess>;
  /** Its quotas are counted, but never reached. */
  newKey(): Promise<string>;
  redisPid(): Promise<number>;
  /** Starts Redis again on its data. */
  reviveRedis(): Promise<void>;
}

export async function withSite<Result>(settings: Environment, work: (site: Site) => Promise<Result>): Promise<Result> {
  const home = scratchHome({ FORTYARD_ACCESS: "keys", ...settings });
  const config = readConfig({ ...home.env, FORTYARD_LOG_LEVEL: "silent" });
  const undos: (() => unknown)[] = [home.remove];
  const reviveRedis = async () => {
    const setUp = { progress: { step() {}, detail() {} }, signal: new AbortController().signal };
    undos.unshift((await provideRedis(config, setUp)).release);
  };
  const started: ScratchProcess[] = [];
  try {
    await reviveRedis();
    const redis = await connectRedis(home.redisUrl, createLogger(config), { patient: true });
    undos.unshift(() => redis.disconnect());
    return await work({
      redis,
      reviveRedis,
      async start(side, more) {
        const process = await startScratchProcess(side, { ...home.env, ...more });
        started.push(process);
        return process;
      },
      newKey: async () => (await new KeyRing(redis).create(undefined, AMPLE)).secret,
      redisPid: async () => Number((await redis.info("server")).match(/process_id:(\d+)/)?.[1]),
    });
  } finally {
    await Promise.all(started.map(({ stop }) => stop()));
    for (const undo of undos) await undo();
  }
}

/** Of all its threads, so far. */
export function cpuMs(pid: number | undefined): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /, "").split(" ");
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

/** The sum of a metric's series. */
export async function metric(url: string, key: string, name: string): Promise<number> {
  const text = await (await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${key}` } })).text();
  const lines = text.split("\n").filter((line) => line.split(/[ {]/)[0] === name);
  return lines.reduce((total, line) => total + Number(line.split(" ").at(-1)), 0);
}
