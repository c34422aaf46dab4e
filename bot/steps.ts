/**
 * An answer as a series of pure steps, so that each can run on any thread and none holds one while jobs run.
 * A step plays the answer from its start with the results so far, until it ends or needs more.
 */
import { setImmediate as nextTurnOfLoop } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import type { Answer } from "../core/answer.ts";
import type { JobResult } from "../core/job.ts";
import { sha256 } from "../core/store/packing.ts";
import { asBuffer } from "../core/threads/messages.ts";
import { answerExtraction, type LinkTo } from "./answer.ts";
import { extract } from "./post/extract.ts";
import type { Submit } from "./trial.ts";

/** The result of a job with this request, or the address of the job of an earlier need. Both come back as JSON. */
export type Need = { key: string } & ({ request: string } | { linkTo: string });

export interface Progress {
  /** As `readPost` gave it. */
  extraction: Uint8Array;
  compilers: string[];
  hasLinks: boolean;
  /** The most that a job may ask for. */
  limits: Record<string, number>;
  /** By the key of each need that has been seen to: its JSON, or null if it could not be had. */
  supplies: Map<string, Uint8Array | null>;
}

/** With `lacks`, the answer has failed for want of that need. */
export type Step = { answer: Answer } | { needs: Need[] } | { lacks: string };

class Lack extends Error {
  constructor(readonly key: string) {
    super("a need of the answer was not met");
  }
}

/** The extraction is packed, so that passing it from step to step costs no more than a copy. */
export function readPost(post: string): { extraction: Uint8Array; hasCode: boolean } {
  const extraction = extract(post.toWellFormed());
  return { extraction: serialize(extraction), hasCode: extraction.readings.length > 0 };
}

export function advanceAnswer({ extraction, compilers, hasLinks, limits, supplies }: Progress): Promise<Step> {
  const needs: Need[] = [];
  const timesAsked = new Map<string, number>();
  const keys = new Map<JobResult, string>();

  async function obtain<Supply>(need: Need): Promise<Supply> {
    const json = supplies.get(need.key);
    if (json === null) throw new Lack(need.key);
    return json ? JSON.parse(asBuffer(json).toString()) : new Promise(() => needs.push(need));
  }
  const submit: Submit = async (input) => {
    const allowed = Object.entries(input.limits ?? {}).map(([name, asked]) => [
      name,
      Math.min(asked, limits[name] ?? asked),
    ]);
    const request = JSON.stringify({ ...input, limits: Object.fromEntries(allowed) });
    // A program is run again to see whether it does the same.
    const times = (timesAsked.get(request) ?? 0) + 1;
    timesAsked.set(request, times);
    const key = `${sha256(request)} ${times}`;
    const result = await obtain<JobResult>({ key, request });
    keys.set(result, key);
    return result;
  };
  const linkTo: LinkTo = (result) => obtain({ key: `link ${keys.get(result)}`, linkTo: keys.get(result) ?? "" });

  const ending = answerExtraction(deserialize(extraction), compilers, submit, hasLinks ? linkTo : undefined).then(
    (answer) => ({ answer }),
    (error) => (error instanceof Lack ? { lacks: error.key } : Promise.reject(error)),
  );
  // The bot waits for nothing but its needs, so by the next turn of the event loop it has gone as far as it can.
  return Promise.race([ending, nextTurnOfLoop({ needs })]);
}
