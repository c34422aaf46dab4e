import { KEY_PREFIX } from "../redis.ts";

/** Of jobs and keys as they are stored. docs/operations.md describes it, and test/core/stored holds a sample of each. */
export const FORMAT = 1;

/** Of a job whose files are in pieces. Its upload holds their manifest, where that of format 1 holds the files. */
export const PIECES_FORMAT = 2;

/** The name of something in Redis. The Lua function `key` gives the same. */
export const redisKey = (...parts: string[]) => [KEY_PREFIX, ...parts].join(":");

/** The job's hash, and also the channel that carries "event" when it has new events and "done" when it has its result. */
export const jobKey = (id: string) => redisKey("job", id);

/** The field of a job's hash that holds a file which a run wrote. */
export const fileField = (run: number, path: string) => `file:${run}:${path}`;

export const CANCEL_CHANNEL = redisKey("cancel");

/** For jobs that name no compiler. No compiler's id starts with an underscore. */
export const DEFAULT_QUEUE = "_default";

/** Before a queue's name, it names the lane that leads to the workers' reserved slots. */
export const RESERVED = "_reserved_";

/** Upper bounds of the histograms' buckets. */
export const PHASE_BUCKETS_MS = [5, 25, 100, 250, 500, 1000, 2500, 10_000, 30_000, 120_000, 600_000];
