import { isUtf8 } from "node:buffer";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import { type Entry, fromBuffer, getFileNameLowLevel, type Options, type ZipFile } from "yauzl";
import { quote } from "../request.ts";
import type { Tree } from "./tree.ts";

const UTF8_FLAG = 0x800;
const [FILE_TYPE, SYMBOLIC_LINK] = [0o170000, 0o120000];
const MAX_LINK_BYTES = 4096;

/** macOS writes UTF-8 without saying so, and Windows writes its OEM code page. */
function nameOf({ fileName, generalPurposeBitFlag, extraFields }: Entry): string {
  const raw = Buffer.from(fileName);
  return getFileNameLowLevel(generalPurposeBitFlag | (isUtf8(raw) ? UTF8_FLAG : 0), raw, extraFields, false);
}

async function* entriesOf(zip: ZipFile): AsyncGenerator<Entry> {
  for (;;) {
    const entry = await new Promise<Entry | undefined>((resolve, reject) => {
      zip.removeAllListeners().once("entry", resolve).once("end", resolve).once("error", reject).readEntry();
    });
    if (!entry) return;
    yield entry;
  }
}

/** yauzl checks sizes but not checksums. */
async function* verified(stream: Readable, entry: Entry, name: string): AsyncGenerator<Buffer> {
  let checksum = 0;
  for await (const chunk of stream) {
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error(`the checksum of ${quote(name)} is wrong`);
}

/** A zip's directory is at its end, so the packed bytes are held whole; entries are unpacked against the quota. */
export async function readZip(packed: Buffer, tree: Tree): Promise<void> {
  const zip = await promisify<Buffer, Options, ZipFile>(fromBuffer)(packed, {
    lazyEntries: true,
    decodeStrings: false,
  });
  // Each file may come with a folder and with a companion from macOS.
  if (zip.entryCount > 4 * tree.quota.limits.files + 100) throw tree.quota.exceeded("files");
  const open = promisify<Entry, Readable>(zip.openReadStream.bind(zip));
  for await (const entry of entriesOf(zip)) {
    const name = nameOf(entry);
    const path = name.endsWith("/") ? undefined : tree.admit(name);
    if (!path) continue;
    if (entry.isEncrypted())
      throw tree.quota.refuse(`The entry ${quote(name)} is encrypted.`, "Pack it without a password.");
    const mode = entry.externalFileAttributes >>> 16;
    const isLink = (mode & FILE_TYPE) === SYMBOLIC_LINK;
    const contents = verified(await open(entry), entry, name);
    if (isLink && entry.uncompressedSize <= MAX_LINK_BYTES) tree.addLink(path, await text(contents));
    else await tree.addFile(path, contents, mode);
  }
}
