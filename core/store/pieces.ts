import type { Redis } from "ioredis";
import type { Config } from "../config.ts";
import type { Compressed, StoredFiles } from "../sources/pieces.ts";
import { asBuffer } from "../threads/messages.ts";
import { redisKey } from "./names.ts";

/** Room for the largest project, if none of it compresses. */
const ROOM_FOR_ONE = 1.05 * 2 ** 20;

export interface Piece {
  digest: string;
  /** Unpacked. */
  size: number;
  bytes: Uint8Array;
}

/** The pieces of large projects, for each owner apart. lua/pieces.ts says how long they stay. */
export class PieceStore {
  constructor(
    private readonly redis: Redis,
    private readonly config: Pick<Config, "queue" | "maxima">,
  ) {}

  /** `projectMiB` is the owner's limit. The piece must be what its digest says. */
  async put(owner: string, piece: Piece, projectMiB = this.config.maxima.projectMiB): Promise<void> {
    const { queue, maxima } = this.config;
    const room = { own: 2 * projectMiB * ROOM_FOR_ONE, all: Math.max(queue.bytes, maxima.projectMiB * ROOM_FOR_ONE) };
    await this.redis.putPiece(owner, piece.digest, piece.size, asBuffer(piece.bytes), room.own, room.all);
  }

  async putSome(owner: string, { bytes, index }: Compressed, digests: string[]): Promise<void> {
    const chosen = new Set(digests);
    for (const { digest, size, start, end } of index)
      if (chosen.has(digest)) await this.put(owner, { digest, size, bytes: bytes.subarray(start, end) });
  }

  /** Reads an upload's pieces one at a time. Nothing, if it has been erased since. */
  async filesOf(upload: string, manifest: Buffer[]): Promise<StoredFiles | undefined> {
    const [owner, digests, weight] = await this.redis.hmget(redisKey("upload", upload), "owner", "digests", "weight");
    if (!owner) return undefined;
    const [bytes, index] = [Buffer.alloc(Number(weight)), [] as Compressed["index"]];
    for (const digest of new Set(digests?.match(/.{64}/g))) {
      const [piece, size] = await this.redis.hmgetBuffer(redisKey("piece", owner, digest), "bytes", "size");
      if (!piece) return undefined;
      const start = index.at(-1)?.end ?? 0;
      index.push({ digest, size: Number(size), start, end: start + piece.copy(bytes, start) });
    }
    return { manifest: Buffer.concat(manifest), pieces: { bytes, index } };
  }
}
