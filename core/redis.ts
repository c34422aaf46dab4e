import { Redis } from "ioredis";
import { CurableError, messageOf } from "./errors.ts";
import type { Logger } from "./log.ts";

export const KEY_PREFIX = "fortyard";

/** Within a script, Redis 6 puts these words before the code of a command's error. */
const SCRIPT_PREAMBLE = /^ERR Error running script .*?: -(?=[A-Z]+ )/;
/** What ioredis is to do with the refused command once it has reconnected. */
const [FAIL, SEND_AGAIN] = [1, 2] as const;
/** Refusals that follow one another this closely are logged once. */
const QUIET_MS = 10_000;

/** The address without its password. */
export function describeRedis(url: string): string {
  return url.replace(/\/\/.*@/, "//");
}

/**
 * While Redis is away, a `patient` connection holds commands until it is back, as a worker with a
 * finished job must. An impatient one fails them at once, so that the API can answer.
 */
export async function connectRedis(url: string, log: Logger, { patient }: { patient: boolean }): Promise<Redis> {
  let refusedAt = 0;
  const redis = new Redis(url, {
    lazyConnect: true,
    connectTimeout: 5000,
    // A Redis that hangs, or whose host has vanished, is as good as away.
    socketTimeout: patient ? undefined : 5000,
    enableOfflineQueue: patient,
    maxRetriesPerRequest: patient ? null : 0,
    retryStrategy: (attempt) => Math.min(attempt * 100, 1000),
    // A failover may leave the connection open to what is now a replica, while the address leads to the new primary.
    reconnectOnError(error) {
      // Every error reply passes here, and callers tell an outage by the code that its message starts with.
      error.message = error.message.replace(SCRIPT_PREAMBLE, "");
      if (!error.message.startsWith("READONLY ")) return false;
      if (Date.now() - refusedAt > QUIET_MS) log.error("Redis has become a replica; reconnecting");
      refusedAt = Date.now();
      return patient ? SEND_AGAIN : FAIL;
    },
  });
  let outage: unknown;
  let connected = false;
  redis.on("error", (error) => {
    if (connected && !outage) log.error({ reason: error.message }, "lost Redis; reconnecting");
    outage = error;
  });
  redis.on("ready", () => {
    outage = undefined;
    connected = true;
  });
  try {
    await redis.connect();
    return redis;
  } catch (error) {
    redis.disconnect();
    throw new CurableError(
      `Redis at ${describeRedis(url)} cannot be used: ${messageOf(outage ?? error)}.`,
      "Start it or correct FORTYARD_REDIS_URL; with that unset, Fortyard runs a private Redis.",
    );
  }
}
