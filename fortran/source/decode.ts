import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { guessCodePage, WESTERN } from "./code-page.ts";

const BYTE_ORDER_MARKS: [Buffer, string][] = [
  [Buffer.from([0xff, 0xfe, 0, 0]), "utf-32le"],
  [Buffer.from([0, 0, 0xfe, 0xff]), "utf-32be"],
  [Buffer.from([0xff, 0xfe]), "utf-16le"],
  [Buffer.from([0xfe, 0xff]), "utf-16be"],
];

/** Source is mostly ASCII, so in unmarked UTF-16 every other byte is zero. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > sample.length / 4 && even < odd / 8) return "utf-16le";
  return even > sample.length / 4 && odd < even / 8 ? "utf-16be" : undefined;
}

const UTF8_SEQUENCE = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/;

/** Text in a code page can hold a UTF-8 sequence by chance, so the majority decides. */
function decodeMixedLine(line: string, codePage: string): string {
  const as = (encoding: string, text: string) =>
    iconv.decode(Buffer.from(text, "latin1"), encoding, { stripBOM: false });
  const parts = line.split(UTF8_SEQUENCE);
  const strays = parts
    .filter((_, index) => index % 2 === 0)
    .join("")
    .replace(/[^\x80-\xff]/g, "").length;
  if (strays > (codePage === WESTERN ? parts.length >> 1 : 0)) return as(codePage, line);
  return parts.map((part, index) => as(index % 2 === 0 ? codePage : "utf8", part)).join("");
}

/** Takes one character for each byte. It goes line by line, because several editors or programs may have had a part. */
export function decodeLegacy(raw: string, codePage: string): string {
  return raw.replace(/[^\r\n]+/g, (line) => (/[\x80-\xff]/.test(line) ? decodeMixedLine(line, codePage) : line));
}

/** DOS ends a file with Ctrl-Z, and block devices pad it with NULs. */
function withoutPadding(text: string): string {
  let end = text.length;
  for (let at = end - 1; at >= 0 && "\x1a\0\n".includes(text.charAt(at)); at--) {
    if (text[at] !== "\n") end = at;
  }
  return text.slice(0, end);
}

function withPlainLines(text: string, mark: RegExp): string {
  // Files joined with `cat` have a byte-order mark at the start of each part.
  const lines = withoutPadding(text.replace(/\r\r\n|\r\n?/g, "\n").replace(mark, ""));
  return lines === "" || lines.endsWith("\n") ? lines : `${lines}\n`;
}

/** A file that is in no form of Unicode. */
export interface LegacyText {
  /** Its own bytes, one to a character, with plain line ends. */
  raw: string;
  codePage: string;
}

export interface Decoded {
  /** As an editor would show it: lines keep their numbers and end in "\n". */
  text: string;
  legacy?: LegacyText;
}

/** `tidy` changes the lines before any code page is applied, so that its columns are the compiler's. */
export function decode(bytes: Buffer, tidy = (lines: string) => lines): Decoded {
  const startsWith = (mark: Buffer) => bytes.subarray(0, mark.length).equals(mark);
  const wide = BYTE_ORDER_MARKS.find(([mark]) => startsWith(mark))?.[1] ?? unmarkedUtf16(bytes);
  if (wide || isUtf8(bytes))
    return { text: tidy(withPlainLines(wide ? iconv.decode(bytes, wide) : bytes.toString(), /^\uFEFF+/gm)) };
  const raw = tidy(withPlainLines(bytes.toString("latin1"), /^(?:\xef\xbb\xbf)+/gm));
  const codePage = guessCodePage(raw);
  return { text: decodeLegacy(raw, codePage), legacy: { raw, codePage } };
}

export const decodeText = (bytes: Buffer) => decode(bytes).text;
