import type { Redis } from "ioredis";
import { redisKey } from "./names.ts";

const HOUR_MS = 3_600_000;

/** Owners' CPU time outside their jobs. It is the same account that their jobs are charged to. */
export class Accounts {
  constructor(private readonly redis: Redis) {}

  /** `cpuSeconds` is the owner's quota for an hour. */
  async charge(owner: string, cpuSeconds: number, milliseconds: number): Promise<void> {
    await this.redis.chargeOwner(owner, cpuSeconds, milliseconds);
  }

  /** How long the owner's quota stays overdrawn, or 0. */
  async overdrawnMs(owner: string): Promise<number> {
    const [paidAt, [seconds, microseconds]] = await Promise.all([
      this.redis.hget(redisKey("owner", owner), "paidAt"),
      this.redis.time(),
    ]);
    return Math.max(0, Number(paidAt) - HOUR_MS - Number(seconds) * 1000 - Number(microseconds) / 1000);
  }
}
