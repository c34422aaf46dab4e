import { DelayedError, type Job as Entry, Queue, UnrecoverableError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { Config } from "../../core/config.ts";
import { codeOf, messageOf } from "../../core/errors.ts";
import type { Logger } from "../../core/log.ts";
import { KEY_PREFIX } from "../../core/redis.ts";
import type { Webhook } from "../../core/request.ts";
import type { JobStore } from "../../core/store/jobs.ts";
import { redisKey } from "../../core/store/names.ts";
import { within } from "../../core/within.ts";
import { deliver } from "./delivery.ts";
import { RefusedDestination } from "./destinations.ts";
import { Lanes } from "./lanes.ts";

/** Written in the same step as the job's result, so that neither exists without the other. */
const OUTBOX = redisKey("notices");
/** Doubling from a second, they span about nine hours. */
const ATTEMPTS = 16;
const AT_ONCE = 512;
const FAREWELL_MS = 3000;
const GONE = 410;

interface Notice {
  webhook: Webhook;
  owner: string;
  at: number;
  summary: object;
}

export interface Courier {
  /** Moves new notices into the queue. */
  collect(): Promise<void>;
  stop(): Promise<void>;
}

/** Delivers the webhooks of finished jobs, at least once each. `redis` must be a patient connection. */
export function startCourier(redis: Redis, jobs: JobStore, config: Config, log: Logger): Courier {
  async function attempt({ id = "", data, attemptsMade }: Entry<Notice>): Promise<void> {
    const job = { id, state: "done", url: `${config.publicUrl ?? ""}/v1/jobs/${id}`, ...data.summary };
    const body = JSON.stringify({ type: "job.completed", timestamp: new Date(data.at).toISOString(), data: job });
    const attempts = attemptsMade + 1;
    const failure = await deliver(data, `msg_${id}`, body, config.webhookNetworks).then(
      (status) => (status >= 200 && status < 300 ? undefined : { error: `status ${status}`, isFinal: status === GONE }),
      (error) => ({ error: codeOf(error) ?? messageOf(error), isFinal: error instanceof RefusedDestination }),
    );
    if (!failure) return jobs.noteDelivery(id, data.owner, { state: "delivered", attempts });
    const { error, isFinal } = failure;
    log.info({ job: id, attempts, reason: error }, "webhook not delivered");
    await jobs.noteDelivery(id, data.owner, {
      state: isFinal || attempts >= ATTEMPTS ? "failed" : "pending",
      attempts,
      error,
    });
    throw isFinal ? new UnrecoverableError(error) : new Error(error);
  }

  const lanes = new Lanes();
  /** A notice that is put off uses up no attempt. */
  async function attemptInTurn(entry: Entry<Notice>, token?: string): Promise<void> {
    const putOffTo = await lanes.use(entry.data.owner, () => attempt(entry));
    if (putOffTo === undefined) return;
    await entry.moveToDelayed(putOffTo, token);
    throw new DelayedError();
  }

  const shared = { connection: redis, prefix: KEY_PREFIX, skipVersionCheck: true };
  const queue = new Queue<Notice>("webhooks", { ...shared, streams: { events: { maxLen: 100 } } });
  const worker = new Worker<Notice>("webhooks", attemptInTurn, {
    ...shared,
    concurrency: AT_ONCE,
    maxStalledCount: ATTEMPTS,
  });
  // The connection reports an outage itself.
  for (const emitter of [queue, worker] as NodeJS.EventEmitter[]) emitter.on("error", () => {});
  const backoff = { type: "exponential", delay: 1000, jitter: 0.2 };
  const opts = { attempts: ATTEMPTS, backoff, removeOnComplete: true, removeOnFail: true, stackTraceLimit: 0 };

  return {
    async collect() {
      const notices = Object.entries(await redis.hgetall(OUTBOX));
      if (notices.length === 0) return;
      await queue.addBulk(
        notices.map(([jobId, json]) => ({ name: "notice", data: JSON.parse(json), opts: { ...opts, jobId } })),
      );
      await redis.hdel(OUTBOX, ...notices.map(([id]) => id));
    },
    async stop() {
      // A delivery that is cut short is taken up again by the next API.
      await within(FAREWELL_MS, Promise.all([worker.close(), queue.close()]));
    },
  };
}
