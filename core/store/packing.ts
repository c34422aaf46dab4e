import { createHash } from "node:crypto";
import { sizeOf } from "../content.ts";
import type { JobEvent } from "../events.ts";
import { type JobResult, summaryOf } from "../job.ts";
import type { AdmittedRequest, Webhook } from "../request.ts";
import { type Compressed, compress, cutFiles, type Manifest, sizeOfListed } from "../sources/pieces.ts";
import { DEFAULT_QUEUE } from "./names.ts";

/** Files of this size are stored apart from their job, in pieces that all of an owner's jobs share. */
const UPLOAD_BYTES = 16 * 1024;

const sortedFiles = (files: AdmittedRequest["files"]) =>
  Object.fromEntries(Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1)));

export const sha256 = (...parts: string[]) =>
  parts.reduce((hash, part) => hash.update(part).update("\0"), createHash("sha256")).digest("hex");

export interface Idempotency {
  key: string;
  /** The request as it was sent, without its files. */
  content: string;
}

export interface Upload {
  /** Of the manifest and the owner. */
  digest: string;
  manifest: Uint8Array;
  /** Those of its pieces, end to end. */
  digests: string;
  fileBytes: number;
}

/** A request in the form in which it is stored. Storing it takes no more work than copying its bytes. */
export interface PackedRequest {
  queue: string;
  json: Uint8Array;
  /** The files, if they are not in `json`. */
  upload?: Upload;
  /** The upload's pieces, if its files came with the request. */
  pieces?: Compressed;
  /** It is left out of `json`: its secret must not reach a worker, or whoever the job is shared with. */
  webhook?: Webhook;
  idempotency?: { name: string; fingerprint: string };
}

function uploadOf(manifest: Manifest, owner: string): Upload {
  const json = JSON.stringify(manifest);
  return {
    digest: sha256(owner, "manifest", json),
    manifest: Buffer.from(json),
    digests: manifest.pieces.join(""),
    fileBytes: sizeOfListed(manifest.files),
  };
}

/** The digest of the files' JSON, in whatever order they came, made without holding all of that. */
function digestOfFiles(files: AdmittedRequest["files"], owner: string): string {
  const hash = createHash("sha256").update(`${owner}\0{`);
  for (const [at, [path, content]] of Object.entries(sortedFiles(files)).entries())
    hash.update(`${at > 0 ? "," : ""}${JSON.stringify(path)}:`).update(JSON.stringify(content));
  return hash.update("}\0").digest("hex");
}

/** With a manifest, the request's own files count for nothing. */
export function packRequest(
  request: AdmittedRequest,
  owner: string,
  idempotency?: Idempotency,
  sent?: Manifest,
): PackedRequest {
  const { files, webhook, ...rest } = request;
  const bytes = Object.entries(files).reduce((total, [path, content]) => total + path.length + sizeOf(content), 0);
  const cut = !sent && bytes >= UPLOAD_BYTES ? cutFiles(files) : undefined;
  const manifest = sent ?? cut?.manifest;
  const upload = manifest && uploadOf(manifest, owner);
  return {
    queue: request.compiler ?? DEFAULT_QUEUE,
    json: Buffer.from(JSON.stringify(upload ? rest : { files: sortedFiles(files), ...rest })),
    upload,
    pieces: cut && compress(cut.pieces),
    webhook,
    idempotency: idempotency && {
      name: sha256(owner, idempotency.key),
      fingerprint: sha256(sent && upload ? upload.digest : digestOfFiles(files, owner), idempotency.content),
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

/** The whole request as JSON again, in pieces that are not copied. */
export function requestPieces(json: Buffer[], upload?: Buffer[]): Buffer[] {
  const [head = Buffer.alloc(0), ...rest] = json;
  return upload ? [Buffer.from('{"files":'), ...upload, Buffer.from(","), head.subarray(1), ...rest] : json;
}
