import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { type ByteCount, inUtf8 } from "./columns.ts";
import type { Decoded } from "./decode.ts";

/** A file's lines, to look up by number. */
export class Listing {
  readonly lines: string[];
  private readonly rawLines?: string[];

  constructor(private readonly decoded: Decoded) {
    this.lines = decoded.text.split("\n");
    this.rawLines = decoded.legacy?.raw.split("\n");
  }

  /** How the compiler counts the columns of a line: in bytes, and a file may have lines in two encodings. */
  byteCount(line: number): ByteCount {
    const [raw, codePage] = [this.rawLines?.[line - 1], this.decoded.legacy?.codePage];
    if (!raw || !codePage || isUtf8(Buffer.from(raw, "latin1"))) return inUtf8;
    return (text) => iconv.encode(text, codePage).length;
  }
}
