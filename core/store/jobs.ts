import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import type { Config } from "../config.ts";
import type { JobEvent } from "../events.ts";
import { bareResult, type Job, type JobResult, type Offer, serviceFault } from "../job.ts";
import type { Owner } from "../keys.ts";
import type { AdmittedRequest } from "../request.ts";
import { asBuffer } from "../threads/messages.ts";
import { FORMAT, redisKey } from "./names.ts";
import {
  type Idempotency,
  type PackedRequest,
  type PackedResult,
  packEvent,
  packRequest,
  packResult,
  requestPieces,
} from "./packing.ts";
import type { JobQueues } from "./queues.ts";

/** Whoever has large ones packs them first, away from the event loop. */
type Event = JobEvent | Uint8Array;
type Result = JobResult | PackedResult;

const encode = (event: Event) => asBuffer(event instanceof Uint8Array ? event : packEvent(event));

export interface Attempt {
  id: string;
  /** Counts from 1. Only the latest attempt can add events or a result. */
  number: number;
  owner: string;
}

export interface StartedJob extends Attempt {
  format: number;
  /** Earlier attempts that ended without a result, and were not excused. */
  failures: number;
  queueMs: number;
  cancelled: boolean;
  /** The owner's quota for an hour; 0 if there is none. */
  cpuSeconds: number;
  /** Its JSON, in pieces. */
  request: Uint8Array[];
}

export type Creation =
  | { outcome: "created"; job: Job }
  | { outcome: "replayed" | "conflict"; id: string }
  | { outcome: "jobs" | "cpu" | "bytes" | "notices" | "full"; waitMs: number };

/** Takes jobs from their acceptance to their one result. JobRecords reads them. */
export class JobStore {
  constructor(
    private readonly redis: Redis,
    private readonly queues: JobQueues,
    private readonly config: Pick<Config, "retention" | "queue">,
  ) {}

  /** Packs a request on this thread, and accepts it. */
  create(request: AdmittedRequest, offer: Offer, owner: Owner, idempotency?: Idempotency): Promise<Creation> {
    return this.accept(packRequest(request, owner.id, idempotency), offer, owner);
  }

  async accept(request: PackedRequest, offer: Offer, owner: Owner): Promise<Creation> {
    const id = randomUUID();
    const [json, upload] = [asBuffer(request.json), request.upload ? asBuffer(request.upload.files) : ""];
    const marks = request.idempotency;
    const job = {
      format: FORMAT,
      owner: owner.id,
      queue: request.queue,
      offer: JSON.stringify(offer),
      size: json.length + upload.length,
      upload: request.upload?.digest,
      idempotency: marks?.name,
      webhook: request.webhook && JSON.stringify(request.webhook),
      delivery: request.webhook && JSON.stringify({ state: "pending", attempts: 0 }),
    };
    const { jobs = 0, cpuSeconds = 0 } = owner.quotas ?? {};
    const terms = JSON.stringify({ job, jobs, cpuSeconds, queue: this.config.queue, fingerprint: marks?.fingerprint });
    const queued = encode({ type: "state", state: "queued" });
    const [outcome, detail, released] = await this.redis.createJob(id, terms, json, upload, queued);
    await this.queues.add(released);
    if (outcome === "replayed" || outcome === "conflict") return { outcome, id: String(detail) };
    if (outcome !== "created") return { outcome, waitMs: Number(detail) };
    return { outcome, job: { id, state: "queued", createdAt: new Date(detail).toISOString() } };
  }

  /** The job that the same request with the same idempotency key has made. */
  async replayOf({ idempotency }: PackedRequest): Promise<string | undefined> {
    if (!idempotency) return undefined;
    const [id, fingerprint] = await this.redis.hmget(redisKey("idempotency", idempotency.name), "id", "fingerprint");
    return id && fingerprint === idempotency.fingerprint ? id : undefined;
  }

  /** Nothing, if the job is over. With more failures behind it than `mostFailures`, it is left as it is. */
  async start(id: string, mostFailures = Number.MAX_SAFE_INTEGER): Promise<StartedJob | "suspect" | undefined> {
    const started = await this.redis.startJobBuffer(id, mostFailures);
    if (!started) return started === 0 ? "suspect" : undefined;
    const [facts, json, upload] = started;
    return { ...(JSON.parse(facts.toString()) as StartedJob), id, request: requestPieces(json, upload) };
  }

  /** The attempt ended through no fault of the job's, and does not count against it. */
  async excuse({ id, number }: Attempt): Promise<void> {
    await this.redis.excuseAttempt(id, number);
  }

  async append({ id, number }: Attempt, events: Event[]): Promise<void> {
    await this.redis.appendEvents(id, number, ...events.map(encode));
  }

  /** Keeps a file that a run wrote for as long as the job is kept, and returns its address. */
  async attach({ id, number }: Attempt, run: number, path: string, bytes: Buffer): Promise<string> {
    await this.redis.attachFile(id, number, `file:${run}:${path}`, bytes);
    return `/v1/jobs/${id}/runs/${run}/files/${path.split("/").map(encodeURIComponent).join("/")}`;
  }

  /** Stores the result, and charges the owner `costMs` of CPU time. */
  finish({ id, number, owner }: Attempt, result: Result, costMs = 0, lastEvents: Event[] = []): Promise<void> {
    return this.end(id, { attempt: number, owner, costMs }, result, lastEvents);
  }

  /** A queued job ends here. A running one is ended by its worker, which keeps the output so far. */
  async cancel(id: string): Promise<void> {
    const [state, ageMs = 0, offer = ""] = (await this.redis.cancelJob(id)) ?? [];
    if (state === "queued") await this.end(id, { attempt: 0 }, bareResult("cancelled", JSON.parse(offer), ageMs));
  }

  /** Ends the job now, whatever a worker is doing with it: as the service's fault, if there is a `reason`. */
  async abandon(id: string, reason?: (offer: Offer) => string): Promise<void> {
    const marked = await this.redis.cancelJob(id);
    if (!marked) return;
    const [ageMs, offer] = [marked[1], JSON.parse(marked[2]) as Offer];
    await this.end(id, {}, reason ? serviceFault(offer, ageMs, reason(offer)) : bareResult("cancelled", offer, ageMs));
  }

  async erase(id: string): Promise<void> {
    await this.abandon(id);
    await this.redis.eraseJob(id);
  }

  async share(id: string, shared: boolean): Promise<void> {
    await this.redis.markJob(id, "shared", shared ? 1 : "");
  }

  async noteDelivery(id: string, owner: string, delivery: NonNullable<Job["webhook"]>): Promise<void> {
    await this.redis.markJob(id, "delivery", JSON.stringify(delivery));
    if (delivery.state !== "pending") await this.redis.zrem(redisKey("owner", owner, "notices"), id);
  }

  private async end(id: string, terms: object, result: Result, lastEvents: Event[] = []): Promise<void> {
    const { summary, json } = "json" in result ? result : packResult(result);
    const released = await this.redis.finishJob(
      id,
      JSON.stringify({ ...terms, retention: this.config.retention }),
      JSON.stringify(summary),
      asBuffer(json),
      ...lastEvents.map(encode),
      encode({ type: "state", state: "done" }),
    );
    await this.queues.add(released);
  }
}
