import type { Redis } from "ioredis";
import { jobKey, redisKey } from "./names.ts";
import { requestPieces } from "./packing.ts";

/** Reads the large parts of a job as the JSON that is stored, so that they can be passed on without being parsed. */
export class JobPayloads {
  constructor(private readonly redis: Redis) {}

  result(id: string): Promise<Buffer | null> {
    return this.redis.hgetBuffer(jobKey(id), "result");
  }

  async request(id: string): Promise<Buffer[] | null> {
    const [json, upload] = await this.redis.hmgetBuffer(jobKey(id), "request", "upload");
    const files = upload && (await this.redis.hgetBuffer(redisKey("upload", upload.toString()), "files"));
    return json && (files || !upload) ? requestPieces(json, files) : null;
  }
}
