import type { Redis } from "ioredis";
import type { JobEvent } from "../events.ts";
import type { Job, JobList, JobState, Verdict } from "../job.ts";
import { jobKey, redisKey } from "./names.ts";

/** All that is known of a job without reading anything large. */
export interface JobHead {
  job: Job;
  owner: string;
  verdict?: Verdict;
  /** The number of the latest event. */
  events: number;
  /** All that it holds so far, events included. */
  bytes: number;
  /** About how long its request is as JSON. */
  requestBytes: number;
  resultBytes: number;
}

const HEAD = ["state", "createdAt", "owner", "shared", "delivery", "verdict", "events", "size", "bytes", "plain"];

/** Reads jobs, their events and their results. */
export class JobRecords {
  constructor(private readonly redis: Redis) {}

  async head(id: string): Promise<JobHead | undefined> {
    const [[state, createdAt, owner, shared, delivery, verdict, events, size, bytes, plain], resultBytes] =
      await Promise.all([this.redis.hmget(jobKey(id), ...HEAD), this.redis.hstrlen(jobKey(id), "result")]);
    if (!owner) return undefined;
    const job: Job = { id, state: state as JobState, createdAt: new Date(Number(createdAt)).toISOString() };
    if (shared) job.shared = true;
    if (delivery) job.webhook = JSON.parse(delivery);
    const sizes = { events: Number(events), bytes: Number(bytes), requestBytes: Number(plain ?? size), resultBytes };
    return { job, owner, verdict: (verdict as Verdict | null) ?? undefined, ...sizes };
  }

  /** Events are numbered from 1. */
  async eventsAfter(id: string, after: number, most: number): Promise<{ number: number; event: JobEvent }[]> {
    const entries = await this.redis.xrange(`${jobKey(id)}:events`, `${after + 1}-0`, "+", "COUNT", most);
    return entries.map(([entry, [, json = ""]]) => ({
      number: Number.parseInt(entry, 10),
      event: JSON.parse(json) as JobEvent,
    }));
  }

  /** True too once it has been erased. */
  async isCancelled(id: string): Promise<boolean> {
    const [state, cancelled] = await this.redis.hmget(jobKey(id), "state", "cancelled");
    return !state || Boolean(cancelled);
  }

  /** Oldest first. One that ends meanwhile may be among them. */
  async unfinished(owner: string): Promise<string[]> {
    // Redis 6.0 has no ZDIFF.
    const idsIn = (index: string) => this.redis.zrangebyscore(redisKey("owner", owner, index), "-inf", "+inf");
    const finished = new Set(await idsIn("finished"));
    return (await idsIn("jobs")).filter((id) => !finished.has(id));
  }

  /** An owner's jobs, newest first. */
  async list(owner: string, limit: number, before?: string): Promise<JobList> {
    const [index, from] = [redisKey("owner", owner, "jobs"), before ? `(${before}` : "+inf"];
    const found = await this.redis.zrevrangebyscore(index, from, "-inf", "WITHSCORES", "LIMIT", 0, limit + 1);
    const ids = found.filter((_, at) => at % 2 === 0);
    const heads = await Promise.all(ids.slice(0, limit).map((id) => this.head(id)));
    const jobs = heads.flatMap((head) => (head ? { ...head.job, verdict: head.verdict } : []));
    return { jobs, next: ids.length > limit ? found[2 * limit - 1] : undefined };
  }
}
