import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { Worker } from "bullmq";
import type { Config } from "../core/config.ts";
import { messageOf } from "../core/errors.ts";
import { ANNOUNCE_EVERY_MS, Fleet } from "../core/fleet.ts";
import type { Compiler } from "../core/job.ts";
import type { Logger } from "../core/log.ts";
import { connectRedis } from "../core/redis.ts";
import { CANCEL_CHANNEL, RESERVED } from "../core/store/names.ts";
import { QUEUE_PREFIX } from "../core/store/queues.ts";
import { openStore } from "../core/store/store.ts";
import { within } from "../core/within.ts";
import { Attempts } from "./attempts.ts";
import { DiskCache } from "./build/cache.ts";
import { Slots } from "./memory/slots.ts";
import { type FittedRunner, Roster } from "./roster.ts";

const REDIS_FAREWELL_MS = 3000;

export interface RunningWorker {
  /** Starts taking the jobs of another toolchain. */
  add(runner: FittedRunner): Promise<void>;
  /** Running jobs get `drainMs` to finish, and then go back to the queue. */
  stop(drainMs: number): Promise<void>;
}

export async function startWorker(config: Config, redisUrl: string, log: Logger): Promise<RunningWorker> {
  const redis = await connectRedis(redisUrl, log, { patient: true });
  const subscriber = await connectRedis(redisUrl, log, { patient: true });
  const id = randomUUID();
  const store = openStore(redis, config);
  const fleet = new Fleet(redis);
  const roster = new Roster(id, fleet, log);
  const cache = new DiskCache(join(config.folders.cache, "builds"), config.cacheBytes, log);
  const attempts = new Attempts(store, cache, config, log);
  const slots = new Slots();
  const consumers = new Map<string, Worker[]>();
  const everyConsumer = () => [...consumers.values()].flat();
  let stopping = false;
  let offered: Compiler[] = [];

  subscriber.on("message", (_channel, job: string) => attempts.cancel(job));
  await subscriber.subscribe(CANCEL_CHANNEL);

  function enrol(queues: string[], lastsMs?: number): Promise<void> {
    const room = { slots: slots.ordinary, reservedSlots: slots.reserved };
    return store.upkeep.enrol(id, { queues, ...room, running: attempts.count, pools: roster.pools() }, lastsMs);
  }

  /** A queue's jobs are taken only while a sandbox that can run them works. */
  async function refresh(): Promise<void> {
    await roster.announce();
    offered = (await fleet.compilers()).filter(({ available }) => available);
    const served: string[] = [];
    for (const [queue, lanes] of consumers) {
      const able = Boolean(await roster.runnerFor(queue));
      if (able) served.push(queue);
      for (const lane of lanes)
        if (!stopping && able === lane.isPaused()) await (able ? lane.resume() : lane.pause(true));
    }
    if (!stopping) await enrol(served);
  }

  /** Throwing puts the job back in its queue. */
  async function take(queue: string, job: string, reserved: boolean): Promise<void> {
    try {
      const runner = await roster.runnerFor(queue);
      if (!runner) throw new Error("no sandbox can run it now");
      runner.jobs.running++;
      await attempts.run(job, { runner, reserved, offered }).finally(() => runner.jobs.running--);
    } catch (error) {
      await refresh(); // the sandbox may have gone, and the next attempt should know
      throw error;
    }
  }

  /** A lane is read even with no slot of its own, since the worker whose slot a job was released for may have gone. */
  const widthOf = (lane: string) => Math.max(1, lane.startsWith(RESERVED) ? slots.reserved : slots.ordinary);

  function consume(queue: string, reserved: boolean): Worker {
    const lane = reserved ? RESERVED + queue : queue;
    // A dead worker's job is taken over after its lock runs out and two checks for stalled jobs have passed.
    const lockMs = config.takeoverSeconds * 1000;
    const consumer = new Worker(lane, (job) => slots.run(reserved, () => take(queue, job.id ?? "", reserved)), {
      connection: redis,
      prefix: QUEUE_PREFIX,
      concurrency: widthOf(lane),
      lockDuration: lockMs,
      lockRenewTime: lockMs / 4,
      stalledInterval: lockMs / 4,
      maxStalledCount: 100, // the store counts attempts
      runRetryDelay: 1000,
      skipVersionCheck: true,
    });
    return consumer.on("error", (error) => log.debug({ reason: error.message }, "queue error"));
  }

  const heartbeat = setInterval(() => {
    if (redis.status !== "ready") return;
    Promise.all([attempts.checkCancellations(), refresh()]).catch((error) =>
      log.warn({ reason: messageOf(error) }, "heartbeat failed"),
    );
  }, ANNOUNCE_EVERY_MS);

  return {
    async add(runner) {
      if (stopping) return;
      slots.add(runner.fit);
      for (const consumer of everyConsumer()) consumer.concurrency = widthOf(consumer.name);
      for (const queue of roster.add(runner).filter((each) => !consumers.has(each))) {
        consumers.set(queue, [consume(queue, false), consume(queue, true)]);
      }
      await Promise.all(everyConsumer().map((consumer) => consumer.waitUntilReady()));
      await refresh();
    },

    async stop(drainMs) {
      stopping = true;
      clearInterval(heartbeat);
      const closed = Promise.allSettled([
        roster.withdraw(),
        enrol([], 0),
        ...everyConsumer().map((consumer) => consumer.close()),
      ]);
      await within(drainMs, closed);
      attempts.interrupt();
      await within(REDIS_FAREWELL_MS, closed);
      await cache.flush();
      redis.disconnect();
      subscriber.disconnect();
    },
  };
}
