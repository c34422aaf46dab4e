import { createHash, randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { KEY_PREFIX } from "../../core/redis.ts";
import type { Question } from "./forum.ts";

const KEPT_SECONDS = 400 * 86_400;
const HOUR_SECONDS = 3600;
const LOCK_MS = 10_000;

const NOTE = `
local revision = tonumber(redis.call("HGET", KEYS[1], "revision") or -1)
if revision > tonumber(ARGV[1]) then return 0 end
redis.call("HSET", KEYS[1], "revision", ARGV[1])
redis.call("EXPIRE", KEYS[1], ARGV[4])
if redis.call("HGET", KEYS[1], "settled") == ARGV[2] then
  redis.call("HDEL", KEYS[1], "question")
  return 0
end
redis.call("HSET", KEYS[1], "question", ARGV[3], "digest", ARGV[2])
return 1`;
const SETTLE = `
redis.call("HSET", KEYS[1], "settled", ARGV[1])
if redis.call("HGET", KEYS[1], "digest") == ARGV[1] then redis.call("HDEL", KEYS[1], "question", "draft") end`;
const CHARGE = `
if redis.call("SISMEMBER", KEYS[1], ARGV[1]) == 1 then return 1 end
if redis.call("SCARD", KEYS[1]) >= tonumber(ARGV[2]) then return 0 end
redis.call("SADD", KEYS[1], ARGV[1])
if redis.call("TTL", KEYS[1]) < 0 then redis.call("EXPIRE", KEYS[1], ARGV[3]) end
return 1`;
const EXTEND_OWN = `if redis.call("GET", KEYS[1]) == ARGV[1] then redis.call("PEXPIRE", KEYS[1], ARGV[2]) end`;

export const digestOf = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 24);

export interface Entry {
  /** The latest text, until it has been dealt with. */
  question?: Question;
  reply?: string;
  /** A request to create the reply has been sent, and may have arrived. */
  sent?: string;
  /** The reply awaits a moderator. */
  held?: string;
  /** The digest of the reply's text. */
  posted?: string;
  /** An answer that has yet to be delivered, after the digest of its question. */
  draft?: string;
}

/** What the bot has done on one site, kept in Redis so that it outlasts restarts and is shared between processes. */
export class Ledger {
  private readonly prefix: string;

  constructor(
    private readonly redis: Redis,
    site: string,
  ) {
    this.prefix = `${KEY_PREFIX}:bot:${digestOf(site)}`;
  }

  /** Whether the question needs work: it is neither a repeat nor an old revision that arrives late. */
  async note(question: Question): Promise<boolean> {
    return (
      (await this.redis.eval(
        NOTE,
        1,
        this.post(question.id),
        question.revision,
        digestOf(question.text),
        JSON.stringify(question),
        KEPT_SECONDS,
      )) === 1
    );
  }

  /** Whether the bot has replied to the post, or has yet to deal with an earlier text of it. */
  async isEngaged(id: string): Promise<boolean> {
    return (await this.redis.hmget(this.post(id), "sent", "question")).some(Boolean);
  }

  async read(id: string): Promise<Entry> {
    const { question, ...entry } = await this.redis.hgetall(this.post(id));
    return { ...entry, question: question ? (JSON.parse(question) as Question) : undefined };
  }

  async write(id: string, fields: Omit<Entry, "question">): Promise<void> {
    await this.redis.hset(this.post(id), fields);
  }

  async settle({ id, text }: Question): Promise<void> {
    await this.redis.eval(SETTLE, 1, this.post(id), digestOf(text));
  }

  /** Counts a question against its author's hour, once however often it is retried. False if that is used up. */
  async charge({ author, id, text }: Question, most: number): Promise<boolean> {
    return (
      (await this.redis.eval(
        CHARGE,
        1,
        `${this.prefix}:author:${author.toLowerCase()}`,
        `${id}:${digestOf(text)}`,
        most,
        HOUR_SECONDS,
      )) === 1
    );
  }

  /** Runs `work` unless another process is at this post. The lock of a process that dies runs out. */
  async exclusively(id: string, work: () => Promise<void>): Promise<boolean> {
    const [key, token] = [`${this.post(id)}:lock`, randomUUID()];
    if (!(await this.redis.set(key, token, "PX", LOCK_MS, "NX"))) return false;
    const extend = (ms: number) => this.redis.eval(EXTEND_OWN, 1, key, token, ms).catch(() => {});
    const timer = setInterval(() => extend(LOCK_MS), LOCK_MS / 4);
    try {
      await work();
      return true;
    } finally {
      clearInterval(timer);
      await extend(0);
    }
  }

  async pause(ms: number): Promise<void> {
    await this.redis.set(`${this.prefix}:pause`, 1, "PX", ms);
  }

  async pausedMs(): Promise<number> {
    return Math.max(0, await this.redis.pttl(`${this.prefix}:pause`));
  }

  /** The newest post when polling first began, and the newest that it has seen. */
  async cursor(): Promise<{ first: number; seen: number } | undefined> {
    const [first, seen] = await this.redis.hmget(`${this.prefix}:cursor`, "first", "seen");
    return first && seen ? { first: Number(first), seen: Number(seen) } : undefined;
  }

  async advance(cursor: { first: number; seen: number }): Promise<void> {
    await this.redis.hset(`${this.prefix}:cursor`, cursor);
  }

  private post(id: string): string {
    return `${this.prefix}:post:${id}`;
  }
}
