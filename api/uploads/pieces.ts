/** Checks what a client sends in place of a large project's files: its pieces, and their manifest. */
import { z } from "zod";
import { messageOf } from "../../core/errors.ts";
import { Refusal } from "../../core/problem.ts";
import type { JobRequest } from "../../core/request.ts";
import { emptyFiles, manifestSchema } from "../../core/sources/manifest.ts";
import { digestOf, inflate, type Manifest, MOST_PIECE_BYTES, MOST_PIECES } from "../../core/sources/pieces.ts";
import { validBody } from "../validation.ts";
import type { Body } from "./bodies.ts";

const withManifest = z.looseObject({
  stored: manifestSchema,
  files: z.undefined({ error: "cannot be given beside stored" }).optional(),
});

export const badManifest = (cause: string) =>
  new Refusal(400, cause, { field: "stored", cure: "docs/uploads.md describes the field." });

/** The rest has empty files of the manifest's names. */
export function partManifest(fields: unknown): { manifest?: Manifest; rest: unknown } {
  if (typeof fields !== "object" || !fields || !("stored" in fields)) return { rest: fields };
  const { stored, ...rest } = validBody(withManifest, fields);
  return { manifest: stored, rest: { ...rest, files: emptyFiles(stored.files) } };
}

export function checkManifest({ files, pieces }: Manifest, request: JobRequest): void {
  if (Object.keys(request.files).length !== files.length)
    throw badManifest("stored.files names a file twice, or by a reserved name.");
  if (pieces.length > MOST_PIECES) throw badManifest(`stored.pieces holds more than ${MOST_PIECES} pieces.`);
}

export function readPiece({ body, digest }: { body: Body; digest: string }): { bytes: Uint8Array; size: number } {
  const cure = `Send the gzip of 1 to ${MOST_PIECE_BYTES} bytes, under the SHA-256 of those bytes.`;
  const refuse = (cause: string) => new Refusal(400, `The piece ${cause}.`, { field: "body", cure });
  const bytes = Buffer.concat(body.blocks);
  let plain: Buffer;
  try {
    plain = inflate(bytes);
  } catch (error) {
    throw refuse(`cannot be unpacked: ${messageOf(error)}`);
  }
  if (plain.length === 0) throw refuse("is empty");
  if (digestOf(plain) !== digest) throw refuse("does not have that digest");
  return { bytes, size: plain.length };
}
