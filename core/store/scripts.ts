import type { Redis } from "ioredis";
import { basics } from "./lua/basics.ts";
import { jobScripts } from "./lua/jobs.ts";
import { pieceScripts, pieces } from "./lua/pieces.ts";
import { retention } from "./lua/retention.ts";
import { turns } from "./lua/turns.ts";
import { upkeepScripts } from "./lua/upkeep.ts";

/** Each change to the store is one Lua script, so it is atomic however many APIs and workers share Redis. */
export function defineScripts(redis: Redis): void {
  for (const [name, body] of Object.entries({ ...jobScripts, ...pieceScripts, ...upkeepScripts }))
    redis.defineCommand(name, { numberOfKeys: 0, lua: basics + turns + pieces + retention + body });
}

type Argument = string | number | Buffer;

/** Jobs whose turn has come. */
export type Released = [id: string, lane: string][];

type Creation =
  | ["created" | "jobs" | "cpu" | "bytes" | "notices" | "full" | "sizes", milliseconds: number, Released]
  | ["missing", digests: string[], Released]
  | ["replayed" | "conflict", id: string, Released];

declare module "ioredis" {
  interface RedisCommander<Context> {
    createJob(...args: Argument[]): Promise<Creation>;
    startJobBuffer(
      ...args: Argument[]
    ): Promise<[facts: Buffer, request: Buffer, upload: Buffer | null, files: Buffer | null] | 0 | null>;
    putPiece(...args: Argument[]): Promise<null>;
    excuseAttempt(...args: Argument[]): Promise<null>;
    appendEvents(...args: Argument[]): Promise<null>;
    attachFile(...args: Argument[]): Promise<null>;
    attachPiece(...args: Argument[]): Promise<null>;
    markJob(...args: Argument[]): Promise<null>;
    finishJob(...args: Argument[]): Promise<Released>;
    cancelJob(...args: Argument[]): Promise<[state: "queued" | "running", ageMs: number, offer: string] | null>;
    eraseJob(...args: Argument[]): Promise<null>;
    enrolWorker(...args: Argument[]): Promise<Released>;
    sweepStore(...args: Argument[]): Promise<[Released, stranded: string[]]>;
    chargeOwner(...args: Argument[]): Promise<null>;
    spendRequest(...args: Argument[]): Promise<number>;
  }
}
