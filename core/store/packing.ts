import { createHash } from "node:crypto";
import type { JobEvent } from "../events.ts";
import { type JobResult, summaryOf } from "../job.ts";
import type { AdmittedRequest, Webhook } from "../request.ts";
import { DEFAULT_QUEUE } from "./names.ts";

/** Files of this size are stored apart from their job, once for all the jobs of an owner that send the same. */
const UPLOAD_CHARACTERS = 16 * 1024;

export const sha256 = (...parts: string[]) =>
  parts.reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256")).digest("hex");

export interface Idempotency {
  key: string;
  /** The request as it was sent, without its files. */
  content: string;
}

/** A request in the form in which it is stored. Storing it takes no more work than copying its bytes. */
export interface PackedRequest {
  queue: string;
  json: Uint8Array;
  /** The files, if they are not in `json`. The digest is of them, in whatever order they came, and of the owner. */
  upload?: { files: Uint8Array; digest: string };
  /** It is left out of `json`: its secret must not reach a worker, or whoever the job is shared with. */
  webhook?: Webhook;
  idempotency?: { name: string; fingerprint: string };
}

export function packRequest(request: AdmittedRequest, owner: string, idempotency?: Idempotency): PackedRequest {
  const { files, webhook, ...rest } = request;
  const sorted = Object.fromEntries(Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1)));
  const filesJson = JSON.stringify(sorted);
  const digest = sha256(owner, filesJson);
  const isApart = filesJson.length >= UPLOAD_CHARACTERS;
  return {
    queue: request.compiler ?? DEFAULT_QUEUE,
    json: Buffer.from(JSON.stringify(isApart ? rest : { files: sorted, ...rest })),
    upload: isApart ? { files: Buffer.from(filesJson), digest } : undefined,
    webhook,
    idempotency: idempotency && {
      name: sha256(owner, idempotency.key),
      fingerprint: sha256(digest, idempotency.content),
    },
  };
}

export interface PackedResult {
  summary: ReturnType<typeof summaryOf>;
  json: Uint8Array;
}

export const packResult = (result: JobResult): PackedResult => ({
  summary: summaryOf(result),
  json: Buffer.from(JSON.stringify(result)),
});

export const packEvent = (event: JobEvent): Uint8Array => Buffer.from(JSON.stringify(event));

/** The whole request as JSON again. */
export function joinRequest(json: string, upload?: string | null): string {
  return upload ? `{"files":${upload},${json.slice(1)}` : json;
}

/** The same, in pieces that are not copied. */
export function requestPieces(json: Buffer[], upload?: Buffer[]): Buffer[] {
  const [head = Buffer.alloc(0), ...rest] = json;
  return upload ? [Buffer.from('{"files":'), ...upload, Buffer.from(","), head.subarray(1), ...rest] : json;
}
