/**
 * Redis does one thing at a time, and a value of 64 MiB would hold up every other caller for most of a second. So a
 * field of a hash holds only the head of a long value. The field `more:FIELD` then counts the bytes of the rest, which
 * lies in the hash `HASH:pieces` as `1:FIELD`, `2:FIELD` and so on, and is written and read a piece at a time.
 */
import type { Redis } from "ioredis";
import { asBuffer } from "../threads/messages.ts";

export const HEAD_BYTES = 2 * 2 ** 20;
export const PIECE_BYTES = 512 * 1024;
/** Pieces that nothing has come to claim by then are forgotten. */
const STAGED_SECONDS = 600;

export interface LongValue {
  head: Buffer;
  /** The bytes of the pieces. */
  more: number;
  pieces: [name: string, bytes: Buffer][];
}

export function inPieces(field: string, value: Uint8Array): LongValue {
  const bytes = asBuffer(value);
  const pieces: LongValue["pieces"] = [];
  for (let start = HEAD_BYTES; start < bytes.length; start += PIECE_BYTES)
    pieces.push([`${pieces.length + 1}:${field}`, bytes.subarray(start, start + PIECE_BYTES)]);
  return { head: bytes.subarray(0, HEAD_BYTES), more: Math.max(0, bytes.length - HEAD_BYTES), pieces };
}

/** Puts the pieces where a script can claim them for a hash that does not exist yet. */
export async function stage(redis: Redis, key: string, { pieces }: LongValue): Promise<void> {
  for (const [name, bytes] of pieces)
    await Promise.all([redis.hset(key, name, bytes), redis.expire(key, STAGED_SECONDS)]);
}

/** The whole value, given its head. Nothing, if it has been erased since. */
export async function withRest(
  redis: Redis,
  hash: string,
  field: string,
  head: Buffer | null,
): Promise<Buffer[] | null> {
  if (head?.length !== HEAD_BYTES) return head && [head];
  const [more, isThere] = await Promise.all([redis.hget(hash, `more:${field}`), redis.exists(hash)]);
  const pieces = [head];
  for (let left = Number(more); left > 0; ) {
    const piece = await redis.hgetBuffer(`${hash}:pieces`, `${pieces.length}:${field}`);
    if (!piece) return null;
    pieces.push(piece);
    left -= piece.length;
  }
  return isThere ? pieces : null;
}
