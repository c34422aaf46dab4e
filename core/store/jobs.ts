import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { inBatches } from "../batches.ts";
import type { Config } from "../config.ts";
import type { JobEvent } from "../events.ts";
import { bareResult, type Job, type JobResult, type Offer, serviceFault } from "../job.ts";
import type { Owner } from "../keys.ts";
import type { AdmittedRequest } from "../request.ts";
import type { StoredFiles } from "../sources/pieces.ts";
import { asBuffer } from "../threads/messages.ts";
import { inPieces, type LongValue, PIECE_BYTES, stage, withRest } from "./long-values.ts";
import { FORMAT, fileField, jobKey, PIECES_FORMAT, redisKey } from "./names.ts";
import {
  type Idempotency,
  type PackedRequest,
  type PackedResult,
  packEvent,
  packRequest,
  packResult,
  requestPieces,
} from "./packing.ts";
import type { PieceStore } from "./pieces.ts";
import type { JobQueues } from "./queues.ts";

/** Of storing pieces, which others' may push out before the job claims them. */
const MOST_ROUNDS = 3;

/** Whoever has large ones packs them first, away from the event loop. */
type Event = JobEvent | Uint8Array;
type Result = JobResult | PackedResult;

const encode = (event: Event) => asBuffer(event instanceof Uint8Array ? event : packEvent(event));

const batchesOf = (events: Buffer[]) => inBatches(events, ({ length }) => length, { bytes: PIECE_BYTES, items: 1000 });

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
  /** Its files, if they are not in that. */
  files?: StoredFiles;
}

export type Creation =
  | { outcome: "created"; job: Job }
  | { outcome: "replayed" | "conflict"; id: string }
  | { outcome: "jobs" | "cpu" | "bytes" | "notices" | "full" | "sizes"; waitMs: number }
  | { outcome: "missing"; missing: string[] };

/** Takes jobs from their acceptance to their one result. JobRecords reads them. */
export class JobStore {
  private readonly appending = new WeakMap<Attempt, Promise<void>>();

  constructor(
    private readonly redis: Redis,
    private readonly queues: JobQueues,
    private readonly pieces: PieceStore,
    private readonly config: Pick<Config, "retention" | "queue">,
  ) {}

  /** Packs a request on this thread, and accepts it. */
  create(request: AdmittedRequest, offer: Offer, owner: Owner, idempotency?: Idempotency): Promise<Creation> {
    return this.accept(packRequest(request, owner.id, idempotency), offer, owner);
  }

  /** Pieces that came with the request are stored only if the owner lacks them, and only if the job is not refused. */
  async accept(request: PackedRequest, offer: Offer, owner: Owner): Promise<Creation> {
    for (let round = 1; ; round++) {
      const creation = await this.enter(request, offer, owner);
      if (creation.outcome !== "missing" || !request.pieces) return creation;
      if (round > MOST_ROUNDS) return { outcome: "full", waitMs: 0 };
      await this.pieces.putSome(owner.id, request.pieces, creation.missing);
    }
  }

  private async enter(request: PackedRequest, offer: Offer, owner: Owner): Promise<Creation> {
    const id = randomUUID();
    const { json, upload } = request;
    const { manifest = Buffer.alloc(0), digests = "", fileBytes = 0 } = upload ?? {};
    const marks = request.idempotency;
    const job = {
      format: upload ? PIECES_FORMAT : FORMAT,
      owner: owner.id,
      queue: request.queue,
      offer: JSON.stringify(offer),
      size: json.length + manifest.length + digests.length,
      plain: upload && json.length + manifest.length + Math.ceil((fileBytes * 4) / 3),
      upload: upload?.digest,
      idempotency: marks?.name,
      webhook: request.webhook && JSON.stringify(request.webhook),
      delivery: request.webhook && JSON.stringify({ state: "pending", attempts: 0 }),
    };
    const { jobs = 0, cpuSeconds = 0 } = owner.quotas ?? {};
    const terms = { job, jobs, cpuSeconds, fileBytes, queue: this.config.queue, fingerprint: marks?.fingerprint };
    const [outcome, detail, released] = await this.store(
      id,
      terms,
      inPieces("request", json),
      inPieces("files", manifest),
      digests,
    );
    await this.queues.add(released);
    if (outcome === "replayed" || outcome === "conflict") return { outcome, id: String(detail) };
    if (outcome === "missing") return { outcome, missing: detail };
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
    const [facts, jsonHead, upload, filesHead] = started;
    const json = await withRest(this.redis, jobKey(id), "request", jsonHead);
    const files = upload && (await withRest(this.redis, redisKey("upload", upload.toString()), "files", filesHead));
    const job = { ...(JSON.parse(facts.toString()) as StartedJob), id };
    // What is missing makes a request that is not valid, which ends the job if it has not been erased.
    if (job.format !== PIECES_FORMAT) return { ...job, request: requestPieces(json ?? [], files ?? undefined) };
    return { ...job, request: json ?? [], files: await this.pieces.filesOf(String(upload), files ?? []) };
  }

  /** The attempt ended through no fault of the job's, and does not count against it. */
  async excuse({ id, number }: Attempt): Promise<void> {
    await this.redis.excuseAttempt(id, number);
  }

  /** Events keep the order of the calls, awaited or not. A flood of output goes in several commands. */
  append(attempt: Attempt, events: Event[]): Promise<void> {
    const send = async () => {
      for (const batch of batchesOf(events.map(encode)))
        await this.redis.appendEvents(attempt.id, attempt.number, ...batch);
    };
    const sent = this.appending.get(attempt)?.then(send) ?? send();
    this.appending.set(
      attempt,
      sent.catch(() => {}),
    );
    return sent;
  }

  /** Keeps a file that a run wrote for as long as the job is kept, and returns its address. */
  async attach(attempt: Attempt, run: number, path: string, bytes: Buffer): Promise<string> {
    const { id, number } = attempt;
    const { head, more } = await this.attachPieces(attempt, fileField(run, path), bytes);
    await this.redis.attachFile(id, number, fileField(run, path), head, more);
    return `/v1/jobs/${id}/runs/${run}/files/${path.split("/").map(encodeURIComponent).join("/")}`;
  }

  /** Stores the result, and charges the owner `costMs` of CPU time. */
  async finish(attempt: Attempt, result: Result, costMs = 0, lastEvents: Event[] = []): Promise<void> {
    const { id, number, owner } = attempt;
    const { summary, json } = "json" in result ? result : packResult(result);
    const batches = [...batchesOf(lastEvents.map(encode))];
    const last = batches.pop();
    await this.append(attempt, batches.flat());
    const { head, more } = await this.attachPieces(attempt, "result", json);
    await this.end(id, { attempt: number, owner, costMs, more }, { summary, json: head }, last);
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

  private async store(id: string, terms: object, request: LongValue, files: LongValue, digests: string) {
    const staged = Object.entries({ request, files })
      .filter(([, { more }]) => more > 0)
      .map(([field, value]) => ({ field, value, key: redisKey("staged", id, field) }));
    const pieces = Object.fromEntries(staged.map(({ field, value }) => [field, value.pieces.length]));
    const allTerms = JSON.stringify({ ...terms, pieces, more: { request: request.more, files: files.more } });
    try {
      for (const { key, value } of staged) await stage(this.redis, key, value);
      const queued = encode({ type: "state", state: "queued" });
      return await this.redis.createJob(id, allTerms, request.head, files.head, digests, queued);
    } finally {
      for (const { key } of staged) await this.redis.unlink(key).catch(() => {}); // it expires anyway
    }
  }

  private async attachPieces({ id, number }: Attempt, field: string, bytes: Uint8Array): Promise<LongValue> {
    const value = inPieces(field, bytes);
    for (const piece of value.pieces) await this.redis.attachPiece(id, number, ...piece);
    return value;
  }

  private async end(id: string, terms: object, result: Result, lastEvents: Event[] = []): Promise<void> {
    const { summary, json } = "json" in result ? result : packResult(result);
    const released = await this.redis.finishJob(
      id,
      JSON.stringify({ more: 0, ...terms, retention: this.config.retention }),
      JSON.stringify(summary),
      asBuffer(json),
      ...lastEvents.map(encode),
      encode({ type: "state", state: "done" }),
    );
    await this.queues.add(released);
  }
}
