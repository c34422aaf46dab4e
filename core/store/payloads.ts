import type { Redis } from "ioredis";
import type { StoredFiles } from "../sources/pieces.ts";
import { asBuffer } from "../threads/messages.ts";
import { HEAD_BYTES, withRest } from "./long-values.ts";
import { fileField, jobKey, PIECES_FORMAT, redisKey } from "./names.ts";
import { requestPieces } from "./packing.ts";
import type { PieceStore } from "./pieces.ts";
import type { JobHead } from "./records.ts";

/** Reads the large parts of a job as they are stored, in pieces, so that they can be passed on without being parsed. */
export class JobPayloads {
  constructor(
    private readonly redis: Redis,
    private readonly pieces: PieceStore,
  ) {}

  result(id: string): Promise<Buffer[] | null> {
    return this.read(jobKey(id), "result");
  }

  resultBytes({ job, resultBytes }: JobHead): Promise<number> {
    return this.sizeOf(job.id, "result", resultBytes);
  }

  file(id: string, run: number, path: string): Promise<Buffer[] | null> {
    return this.read(jobKey(id), fileField(run, path));
  }

  async fileBytes(id: string, run: number, path: string): Promise<number> {
    const field = fileField(run, path);
    return this.sizeOf(id, field, await this.redis.hstrlen(jobKey(id), field));
  }

  /** `asJson` unpacks files that are in pieces, which may be long work. */
  async request(id: string, asJson: (files: StoredFiles) => Promise<Uint8Array[]>): Promise<Buffer[] | null> {
    const [json, [upload, format]] = await Promise.all([
      this.read(jobKey(id), "request"),
      this.redis.hmget(jobKey(id), "upload", "format"),
    ]);
    if (!json || !upload) return json;
    const files = await this.read(redisKey("upload", upload), "files");
    if (!files || Number(format) !== PIECES_FORMAT) return files && requestPieces(json, files);
    const stored = await this.pieces.filesOf(upload, files);
    return stored ? requestPieces(json, (await asJson(stored)).map(asBuffer)) : null;
  }

  private async read(hash: string, field: string): Promise<Buffer[] | null> {
    return withRest(this.redis, hash, field, await this.redis.hgetBuffer(hash, field));
  }

  private async sizeOf(id: string, field: string, headBytes: number): Promise<number> {
    return headBytes + (headBytes === HEAD_BYTES ? Number(await this.redis.hget(jobKey(id), `more:${field}`)) : 0);
  }
}
