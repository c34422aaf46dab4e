/** The command's cache on disk. It only saves work, so what cannot be read or written is done without. */
import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { gunzipSync, gzipSync } from "node:zlib";

const KEPT_UNUSED_MS = 30 * 86_400_000;

function folder(): string {
  const base = process.env.XDG_CACHE_HOME;
  return join(base && isAbsolute(base) ? base : join(homedir(), ".cache"), "fortyard", "downloads");
}

async function dropUnused(): Promise<void> {
  for (const path of (await readdir(folder())).map((name) => join(folder(), name)))
    if (Date.now() - (await stat(path)).mtimeMs > KEPT_UNUSED_MS) await rm(path, { force: true });
}

/** Holds one sort of value, each under a key of several parts. */
export class Shelf<Value> {
  constructor(private readonly sort: string) {}

  async get(key: string[]): Promise<Value | undefined> {
    try {
      const value: Value = deserialize(gunzipSync(await readFile(this.pathOf(key))));
      await utimes(this.pathOf(key), new Date(), new Date()).catch(() => {});
      return value;
    } catch {
      return undefined;
    }
  }

  async put(key: string[], value: Value): Promise<void> {
    const draft = `${this.pathOf(key)}.${randomUUID()}`;
    try {
      // It may hold private repositories.
      await mkdir(folder(), { recursive: true });
      await writeFile(draft, gzipSync(serialize(value), { level: 1 }), { mode: 0o600 });
      await rename(draft, this.pathOf(key));
      await dropUnused();
    } catch {
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  private pathOf(key: string[]): string {
    return join(folder(), `${this.sort}-${createHash("sha256").update(JSON.stringify(key)).digest("hex")}`);
  }
}
