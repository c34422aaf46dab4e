import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { pack } from "tar-stream";
import { ZipFile } from "yazl";

/** An entry is a file's contents, `{ program }`, `{ link }` or `{ hardLink }`. Entries are pairs, so a name can be given twice. */
export async function tar(entries) {
  const packer = pack();
  for (const [name, entry] of entries) {
    if (typeof entry.link === "string") packer.entry({ name, type: "symlink", linkname: entry.link });
    else if (entry.hardLink) packer.entry({ name, type: "link", linkname: entry.hardLink });
    else if (name.endsWith("/")) packer.entry({ name, type: "directory" });
    else if (entry.program) packer.entry({ name, mode: 0o755 }, entry.program);
    else packer.entry({ name }, Buffer.from(entry));
  }
  packer.finalize();
  return buffer(packer);
}

export const tarGz = async (entries) => gzipSync(await tar(entries));

export function zip(entries) {
  const packer = new ZipFile();
  for (const [name, entry] of entries) {
    if (name.endsWith("/")) packer.addEmptyDirectory(name);
    else if (typeof entry.link === "string") packer.addBuffer(Buffer.from(entry.link), name, { mode: 0o120777 });
    else if (entry.program) packer.addBuffer(Buffer.from(entry.program), name, { mode: 0o100755 });
    else packer.addBuffer(Buffer.from(entry), name);
  }
  packer.end();
  return buffer(packer.outputStream);
}

/** Gives a zip's entry a name that the zip writer would refuse or mend, and clears its UTF-8 flag. */
export function renamedInZip(archive, from, to) {
  const bytes = Buffer.from(archive);
  const [local, central] = [bytes.indexOf(from), bytes.lastIndexOf(from)];
  for (const [at, flags] of [
    [local, local - 24],
    [central, central - 38],
  ]) {
    Buffer.from(to).copy(bytes, at);
    bytes.writeUInt16LE(bytes.readUInt16LE(flags) & ~0x800, flags);
  }
  return bytes;
}
