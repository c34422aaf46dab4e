import type { Redis } from "ioredis";
import type { Config } from "../config.ts";
import { Accounts } from "./accounts.ts";
import { JobStore } from "./jobs.ts";
import { JobPayloads } from "./payloads.ts";
import { PieceStore } from "./pieces.ts";
import { JobQueues } from "./queues.ts";
import { JobRecords } from "./records.ts";
import { defineScripts } from "./scripts.ts";
import { Upkeep } from "./upkeep.ts";

/** All that the API and the workers share, over one connection. */
export function openStore(redis: Redis, config: Config) {
  defineScripts(redis);
  const queues = new JobQueues(redis);
  const pieces = new PieceStore(redis, config);
  return {
    jobs: new JobStore(redis, queues, pieces, config),
    pieces,
    records: new JobRecords(redis),
    payloads: new JobPayloads(redis, pieces),
    accounts: new Accounts(redis),
    upkeep: new Upkeep(redis, queues, config),
    /** Counts a request against a rate. Returns how many milliseconds too early it is, or 0. */
    spendRequest: (owner: string, perMinute: number) => redis.spendRequest(owner, perMinute),
    close: () => queues.close(),
  };
}

export type Store = ReturnType<typeof openStore>;
