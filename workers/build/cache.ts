import { createHash, randomUUID } from "node:crypto";
import { readFileSync, renameSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { mkdir, readdir, readFile, rm, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import pLimit from "p-limit";
import { messageOf } from "../../core/errors.ts";
import type { Logger } from "../../core/log.ts";

const CHECKSUM_BYTES = 32;
const BLOCK_BYTES = 4096;
/** Below this, handing a call to a thread costs more than the call. */
const SMALL_BYTES = 256 * 1024;
const USE_RECORDED_WITHIN_MS = 60_000;
/** A sweep leaves this share of the budget in use, and the next comes once the rest has been written. */
const SWEEP_TO = 0.85;

export interface CacheEntry {
  log: string;
  files: { path: string; bytes: Buffer }[];
}

/** Never fails: what cannot be read is a miss, and what cannot be written is forgotten. */
export interface BuildCache {
  get(key: string): Promise<CacheEntry | undefined>;
  put(key: string, entry: CacheEntry): void;
}

const checksum = (bytes: Buffer) => createHash("sha256").update(bytes).digest();
const onDisk = (size: number) => Math.ceil(size / BLOCK_BYTES) * BLOCK_BYTES;

/** One file for each entry, least recently used out first. Workers on one host may share the folder. */
export class DiskCache implements BuildCache {
  private readonly writing = new Map<string, { entry: CacheEntry; done: Promise<void> }>();
  private readonly reads = pLimit(16);
  private readonly writes = pLimit(1);
  private writtenSinceSweep = Number.POSITIVE_INFINITY;

  constructor(
    private readonly folder: string,
    private readonly budgetBytes: number,
    private readonly log: Logger,
  ) {}

  async get(key: string): Promise<CacheEntry | undefined> {
    const unwritten = this.writing.get(key);
    if (unwritten) return unwritten.entry;
    const path = join(this.folder, key);
    try {
      const found = statSync(path, { throwIfNoEntry: false });
      if (!found) return undefined;
      const stored = found.size < SMALL_BYTES ? readFileSync(path) : await this.reads(() => readFile(path));
      const body = stored.subarray(CHECKSUM_BYTES);
      if (!checksum(body).equals(stored.subarray(0, CHECKSUM_BYTES))) return undefined;
      if (Date.now() - found.mtimeMs > USE_RECORDED_WITHIN_MS) utimesSync(path, new Date(), new Date());
      return deserialize(body) as CacheEntry;
    } catch {
      return undefined;
    }
  }

  put(key: string, entry: CacheEntry, log = this.log): void {
    if (this.writing.has(key)) return;
    const done = this.writes(() => this.write(key, entry))
      .catch((error) => log.warn({ reason: messageOf(error) }, "could not write to the build cache"))
      .finally(() => this.writing.delete(key));
    this.writing.set(key, { entry, done });
  }

  /** Waits until every entry so far is on disk. */
  async flush(): Promise<void> {
    await Promise.all([...this.writing.values()].map(({ done }) => done));
  }

  private async write(key: string, entry: CacheEntry): Promise<void> {
    const body = serialize(entry);
    const size = onDisk(body.length + CHECKSUM_BYTES);
    const slack = this.budgetBytes * (1 - SWEEP_TO);
    if (size > slack) return;
    if (this.writtenSinceSweep + size > slack) await this.sweep();
    this.writtenSinceSweep += size;
    const partial = join(this.folder, `partial-${randomUUID()}`);
    try {
      await (size < SMALL_BYTES ? writeFileSync : writeFile)(partial, Buffer.concat([checksum(body), body]));
      renameSync(partial, join(this.folder, key));
    } catch (error) {
      this.writtenSinceSweep = Number.POSITIVE_INFINITY; // a sweep also restores a folder that was deleted
      await rm(partial, { force: true });
      throw error;
    }
  }

  private async sweep(): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const entries: { path: string; size: number; usedAt: number }[] = [];
    for (const name of await readdir(this.folder)) {
      const path = join(this.folder, name);
      const found = await stat(path).catch(() => undefined);
      if (found) entries.push({ path, size: onDisk(found.size), usedAt: found.mtimeMs });
    }
    let kept = 0;
    for (const { path, size } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      kept += size;
      if (kept > this.budgetBytes * SWEEP_TO) await rm(path, { force: true });
    }
    this.writtenSinceSweep = 0;
  }
}

export const NO_CACHE: BuildCache = { get: async () => undefined, put: () => {} };
