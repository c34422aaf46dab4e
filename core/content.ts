import { isUtf8 } from "node:buffer";
import type { Files } from "./sources/tree.ts";

/** Bytes in JSON: a string stands for its UTF-8 encoding, and anything else travels as base64. */
export type Content = string | { base64: string };

export function bytesOf(content: Content): Buffer {
  return typeof content === "string" ? Buffer.from(content) : Buffer.from(content.base64, "base64");
}

export function sizeOf(content: Content): number {
  return typeof content === "string" ? Buffer.byteLength(content) : Buffer.byteLength(content.base64, "base64");
}

export function contentOf(bytes: Buffer): Content {
  // JSON spends six bytes on a control character, so binary data that happens to be valid UTF-8 is smaller as base64.
  const isText = isUtf8(bytes) && !bytes.some((byte) => byte < 8 || (byte > 13 && byte < 32));
  return isText ? bytes.toString() : { base64: bytes.toString("base64") };
}

/** A script of this sort is executable without being listed as such. */
export const namesInterpreter = (bytes: Buffer) => bytes.toString("latin1", 0, 2) === "#!";

export function filesFromFields({ files, executables }: ReturnType<typeof filesAsFields>): Files {
  const marked = new Set(executables);
  return new Map(
    Object.entries(files).map(([name, content]) => [name, { bytes: bytesOf(content), executable: marked.has(name) }]),
  );
}

/** Files as a request carries them. */
export function filesAsFields(files: Files): { files: Record<string, Content>; executables?: string[] } {
  const all = [...files];
  const executables = all.filter(([, { bytes, executable }]) => executable && !namesInterpreter(bytes));
  return {
    files: Object.fromEntries(all.map(([path, { bytes }]) => [path, contentOf(bytes)])),
    executables: executables.length > 0 ? executables.map(([path]) => path) : undefined,
  };
}
