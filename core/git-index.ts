/** What a checkout tracks, read from git's index. It needs neither git nor Node, so the page uses it too. */

const HEADER_BYTES = 12;
const MODE_AT = 24;
const HASH_AT = 40;
/** Of SHA-1 and SHA-256. The index does not say which it has, but only one fits its entries. */
const HASH_SIZES = [20, 32];
const [EXTENDED, NAME_LENGTH] = [0x4000, 0xfff];

/** The files in a git folder that are indexes. A split index keeps most of its entries in the second sort. */
export const isIndexName = (name: string) => /^(index|sharedindex\.[\da-f]+)$/.test(name);

/** The git folder that a `.git` file names, as in a submodule or a linked work tree. */
export const linkedGitFolder = (text: string) => text.match(/^gitdir: (.+?)\r?$/m)?.[1];

/** Version 4 says how many bytes of the last name to drop, in a number of variable length. */
function readDropped(bytes: Uint8Array, start: number): { dropped: number; end: number } {
  let [dropped, end] = [-1, start];
  do dropped = (dropped + 1) * 128 + ((bytes[end] ?? 0) & 0x7f);
  while ((bytes[end++] ?? 0) & 0x80);
  return { dropped, end };
}

function readEntries(bytes: Uint8Array, hashSize: number): Map<string, number> | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isCompressed = view.getUint32(4) === 4;
  const decoder = new TextDecoder();
  const modes = new Map<string, number>();
  let name: number[] = [];
  for (let left = view.getUint32(8), at = HEADER_BYTES; left > 0; left--) {
    const flagsAt = at + HASH_AT + hashSize;
    if (flagsAt + 2 > bytes.length) return undefined;
    const flags = view.getUint16(flagsAt);
    const nameAt = flagsAt + (flags & EXTENDED ? 4 : 2);
    const { dropped, end: start } = isCompressed ? readDropped(bytes, nameAt) : { dropped: name.length, end: nameAt };
    const end = bytes.indexOf(0, start);
    if (end < 0) return undefined;
    name = [...name.slice(0, name.length - dropped), ...bytes.subarray(start, end)];
    if (Math.min(name.length, NAME_LENGTH) !== (flags & NAME_LENGTH)) return undefined;
    if (name.length > 0)
      modes.set(decoder.decode(Uint8Array.from(name)).normalize("NFC"), view.getUint32(at + MODE_AT));
    at = isCompressed ? end + 1 : at + ((end - at + 8) & ~7);
  }
  return modes;
}

/** Each tracked path with its mode. Nothing, if the bytes are not an index. */
export function readGitIndex(bytes: Uint8Array): Map<string, number> | undefined {
  if (bytes.length < HEADER_BYTES || String.fromCharCode(...bytes.subarray(0, 4)) !== "DIRC") return undefined;
  for (const hashSize of HASH_SIZES) {
    const modes = readEntries(bytes, hashSize);
    if (modes) return modes;
  }
  return undefined;
}
