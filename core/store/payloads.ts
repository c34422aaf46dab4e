import type { Redis } from "ioredis";
import { HEAD_BYTES, withRest } from "./long-values.ts";
import { fileField, jobKey, redisKey } from "./names.ts";
import { requestPieces } from "./packing.ts";
import type { JobHead } from "./records.ts";

/** Reads the large parts of a job as they are stored, in pieces, so that they can be passed on without being parsed. */
export class JobPayloads {
  constructor(private readonly redis: Redis) {}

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

  async request(id: string): Promise<Buffer[] | null> {
    const [json, upload] = await Promise.all([this.read(jobKey(id), "request"), this.redis.hget(jobKey(id), "upload")]);
    const files = upload ? await this.read(redisKey("upload", upload), "files") : undefined;
    return json && files !== null ? requestPieces(json, files) : null;
  }

  private async read(hash: string, field: string): Promise<Buffer[] | null> {
    return withRest(this.redis, hash, field, await this.redis.hgetBuffer(hash, field));
  }

  private async sizeOf(id: string, field: string, headBytes: number): Promise<number> {
    return headBytes + (headBytes === HEAD_BYTES ? Number(await this.redis.hget(jobKey(id), `more:${field}`)) : 0);
  }
}
