/** Requests that no client would make. */
import { request } from "node:http";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import { pack } from "tar-stream";

export const MIB = 2 ** 20;

export interface Sending {
  path?: string;
  headers: Record<string, string | number>;
  body(): Iterable<Buffer>;
}

export const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));

export function whole(type: string, bytes: Buffer, path?: string): Sending {
  return { path, headers: { "content-type": type, "content-length": bytes.length }, body: () => [bytes] };
}

export const json = (value: object, path?: string) =>
  whole("application/json", Buffer.from(JSON.stringify(value)), path);

export async function tarball(entries: { name: string; blocks?: Buffer[]; linkname?: string }[]): Promise<Sending> {
  const tar = pack();
  const packed = buffer(Readable.from(tar).pipe(createGzip({ level: 1 })));
  for (const { name, blocks = [], linkname } of entries) {
    if (linkname) {
      // Links that queue up are written by recursion.
      await new Promise((written) => tar.entry({ name, linkname, type: "symlink" }, written));
      continue;
    }
    const entry = tar.entry({ name, size: blocks.reduce((total, { length }) => total + length, 0) });
    for (const block of blocks) entry.write(block);
    entry.end(Buffer.alloc(0));
  }
  tar.finalize();
  return whole("application/gzip", await packed);
}

/** Hangs up as soon as the status has come, or when `signal` aborts. */
export function statusOf(
  url: string,
  key: string,
  sending: Sending,
  signal?: AbortSignal,
): Promise<number | undefined> {
  const { path = "/v1/jobs", headers, body } = sending;
  return new Promise((resolve, reject) => {
    const sent = request(url + path, {
      method: "POST",
      headers: { ...headers, authorization: `Bearer ${key}` },
      signal,
    });
    sent.on("error", (error) => (signal?.aborted ? resolve(undefined) : reject(error)));
    sent.on("response", ({ statusCode }) => {
      resolve(statusCode);
      sent.destroy();
    });
    Readable.from(body()).pipe(sent);
  });
}
