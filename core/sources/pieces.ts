/**
 * A project's files, end to end, cut into pieces that are named by their content. Where a cut falls depends only on the
 * files near it, so a change to one file leaves nearly every piece as it was. Small files share a piece, since they
 * compress better together, and since Redis then has hundreds of things to count for a project and not thousands.
 */
import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { bytesOf, type Content } from "../content.ts";

export const MOST_PIECE_BYTES = 2 ** 20;
/** gzip makes random bytes a little longer. */
export const MOST_COMPRESSED_BYTES = MOST_PIECE_BYTES + 4096;
/** More than `cutFiles` makes of the largest project. */
export const MOST_PIECES = 5000;
/** Redis would round anything above 1 MiB up by a quarter. */
const CUT_BYTES = MOST_PIECE_BYTES - 4096;
const LEAST_PIECE_BYTES = 64 * 1024;
/** A file of this size shares no piece with another. */
const LARGE_FILE_BYTES = 256 * 1024;
/** On average, a piece that is long enough ends after this many more files. */
const FILES_TO_A_CUT = 8;

export type Listed = [path: string, bytes: number, form: "text" | "base64"];

export interface Manifest {
  files: Listed[];
  /** The SHA-256 of each, in order. */
  pieces: string[];
}

/** Distinct pieces, each gzipped, in one buffer that can move between threads. */
export interface Compressed {
  bytes: Uint8Array;
  index: { digest: string; size: number; start: number; end: number }[];
}

/** A job's files as they are read from the store. */
export interface StoredFiles {
  manifest: Uint8Array;
  pieces: Compressed;
}

export const digestOf = (...parts: (Uint8Array | string)[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256")).digest("hex");

export const sizeOfListed = (files: Listed[]) => files.reduce((total, [, bytes]) => total + bytes, 0);

const endsAPiece = (path: string) => Number.parseInt(digestOf(path).slice(0, 2), 16) % FILES_TO_A_CUT === 0;

/** Each distinct piece is given as its parts, which are not copied. */
export function cutFiles(files: Record<string, Content>): { manifest: Manifest; pieces: Map<string, Buffer[]> } {
  const manifest: Manifest = { files: [], pieces: [] };
  const pieces = new Map<string, Buffer[]>();
  let [parts, size] = [[] as Buffer[], 0];
  const cut = () => {
    if (size === 0) return;
    const digest = digestOf(...parts);
    manifest.pieces.push(digest);
    pieces.set(digest, parts);
    [parts, size] = [[], 0];
  };
  for (const [path, content] of Object.entries(files).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const bytes = bytesOf(content);
    const isLarge = bytes.length >= LARGE_FILE_BYTES;
    manifest.files.push([path, bytes.length, typeof content === "string" ? "text" : "base64"]);
    if (isLarge || size + bytes.length > CUT_BYTES) cut();
    for (let start = 0; start < bytes.length; start += CUT_BYTES) {
      const part = bytes.subarray(start, start + CUT_BYTES);
      parts.push(part);
      size += part.length;
      if (isLarge) cut();
    }
    if (size >= LEAST_PIECE_BYTES && endsAPiece(path)) cut();
  }
  cut();
  return { manifest, pieces };
}

export function compress(pieces: Map<string, Buffer[]>): Compressed {
  const [index, packed] = [[] as Compressed["index"], [] as Buffer[]];
  for (const [digest, parts] of pieces) {
    const plain = Buffer.concat(parts);
    const bytes = gzipSync(plain, { level: 1 });
    const start = index.at(-1)?.end ?? 0;
    index.push({ digest, size: plain.length, start, end: start + bytes.length });
    packed.push(bytes);
  }
  return { bytes: Buffer.concat(packed), index };
}

/** Throws if it is not gzip, or holds more than a piece may. */
export const inflate = (bytes: Uint8Array) => gunzipSync(bytes, { maxOutputLength: MOST_PIECE_BYTES });

/** Reads the files of a manifest in order, with one piece inflated at a time. */
export class PieceReader {
  private readonly places: Map<string, Uint8Array>;
  private rest: Buffer = Buffer.alloc(0);
  private next = 0;

  constructor(
    private readonly digests: string[],
    { bytes, index }: Compressed,
  ) {
    this.places = new Map(index.map(({ digest, start, end }) => [digest, bytes.subarray(start, end)]));
  }

  /** The next file's bytes, in parts. */
  *parts(size: number): Generator<Buffer> {
    for (let left = size; left > 0; ) {
      if (this.rest.length === 0) this.rest = this.nextPiece();
      const part = this.rest.subarray(0, left);
      this.rest = this.rest.subarray(part.length);
      left -= part.length;
      yield part;
    }
  }

  /** They share their memory with nothing, since all of that would go with them to another thread. */
  whole(size: number): Buffer {
    const bytes = Buffer.alloc(size);
    let filled = 0;
    for (const part of this.parts(size)) filled += part.copy(bytes, filled);
    return bytes;
  }

  private nextPiece(): Buffer {
    const bytes = this.places.get(this.digests[this.next++] ?? "");
    if (!bytes) throw new Error("a piece of its files is missing");
    return inflate(bytes);
  }
}
