import { readBotSettings } from "../bot/settings.ts";
import type { Config } from "../core/config.ts";
import { Fleet } from "../core/fleet.ts";
import type { Compiler } from "../core/job.ts";
import { KeyRing } from "../core/keys.ts";
import type { Logger } from "../core/log.ts";
import { connectRedis } from "../core/redis.ts";
import { openStore } from "../core/store/store.ts";
import { JobWatch } from "../core/store/watch.ts";
import { Labour } from "./labour/labour.ts";
import { Meter } from "./labour/meter.ts";
import { SMALL_BYTES, Transfers } from "./transfers.ts";

const COMPILERS_FRESH_MS = 1000;

/** What the routes work with. */
export async function connectServices(config: Config, redisUrl: string, log: Logger) {
  const bot = readBotSettings();
  const redis = await connectRedis(redisUrl, log, { patient: false });
  const subscriber = await connectRedis(redisUrl, log, { patient: false });
  const bulk = await connectRedis(redisUrl, log, { patient: false });
  const fleet = new Fleet(redis);
  const store = openStore(redis, config);
  const bulkStore = openStore(bulk, config);
  const labour = new Labour(new Meter(store.accounts));
  const closing = new AbortController();
  let known = { at: Number.NEGATIVE_INFINITY, compilers: [] as Compiler[] };
  return {
    config,
    bot,
    redisUrl,
    log,
    store,
    /** Large values have a connection of their own, so that small commands do not wait behind them. */
    storeFor: (bytes: number) => (bytes > SMALL_BYTES ? bulkStore : store),
    labour,
    keys: new KeyRing(redis),
    transfers: new Transfers(config.transferBytes),
    watch: new JobWatch(subscriber),
    /** Aborts when the API begins to shut down, which ends every wait. */
    closing,
    redisIsUp: () => [redis, subscriber, bulk].every(({ status }) => status === "ready"),
    async compilers({ fresh }: { fresh: boolean }): Promise<Compiler[]> {
      if (fresh || performance.now() - known.at > COMPILERS_FRESH_MS) {
        known = { compilers: await fleet.compilers(), at: performance.now() };
      }
      return known.compilers;
    },
    async close(): Promise<void> {
      await Promise.all([store.close(), bulkStore.close(), labour.close()]);
      for (const connection of [redis, subscriber, bulk]) connection.disconnect();
    },
  };
}

export type Services = Awaited<ReturnType<typeof connectServices>>;
