import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import type { Tree } from "./tree.ts";

/** Headers, padding and folders for each file, and room for entries that are skipped. */
const OVERHEAD_PER_FILE = 4096;

export async function readTar(input: AsyncIterable<Buffer>, tree: Tree, { gzip }: { gzip: boolean }): Promise<void> {
  const { quota } = tree;
  const entries = extract();
  // A bomb can hide in headers or in skipped entries, which the quota itself never sees.
  async function* bounded(chunks: AsyncIterable<Buffer>) {
    let room = quota.limits.bytes + (quota.limits.files + 8) * OVERHEAD_PER_FILE;
    for await (const chunk of chunks) {
      room -= chunk.length;
      if (room < 0) throw quota.exceeded("bytes");
      yield chunk;
    }
  }
  async function collect() {
    for await (const entry of entries) {
      const { name, type, linkname, mode } = entry.header;
      const isLink = type === "symlink" || type === "link";
      const path = isLink || type === "file" || type === "contiguous-file" ? tree.admit(name) : undefined;
      if (path && isLink) tree.addLink(path, linkname ?? "", type === "link" ? "." : undefined);
      if (path && !isLink) await tree.addFile(path, entry as AsyncIterable<Buffer>, mode);
      else entry.resume();
    }
  }
  const source = Readable.from(input, { objectMode: false });
  const sink = entries as unknown as NodeJS.WritableStream;
  const fed = gzip ? pipeline(source, createGunzip(), bounded, sink) : pipeline(source, bounded, sink);
  // Either failure ends the other side too. The reader's is the cause, unless it only saw its input end.
  const [reading, feeding] = await Promise.allSettled([collect(), fed]);
  if (reading.status === "rejected") throw reading.reason;
  if (feeding.status === "rejected") throw feeding.reason;
}
