import type { Content } from "../../core/content.ts";
import { guessCodePage } from "../../fortran/source/code-page.ts";

const UTF32 = "utf-32";
const MARKS: [start: string, encoding: string][] = [
  ["\xff\xfe\0\0", `${UTF32}le`],
  ["\0\0\xfe\xff", `${UTF32}be`],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];
/** `String.fromCodePoint` takes its characters on the stack. */
const AT_ONCE = 8192;

export interface Text {
  /** With the lines and columns that the service counts. */
  text: string;
  encoding: string;
  lineBreak: string;
}

function fromCodes(codes: Uint8Array | Uint32Array): string {
  let text = "";
  for (let at = 0; at < codes.length; at += AT_ONCE) text += String.fromCodePoint(...codes.subarray(at, at + AT_ONCE));
  return text;
}

function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Loses no byte. */
export function contentOf(bytes: Uint8Array): Content {
  return (bytes.includes(0) ? undefined : asUtf8(bytes)) ?? { base64: btoa(fromCodes(bytes)) };
}

function bytesOf(raw: string): Uint8Array {
  const bytes = new Uint8Array(raw.length);
  for (let at = 0; at < raw.length; at++) bytes[at] = raw.charCodeAt(at);
  return bytes;
}

/** Takes one character for each byte. Nothing, if they are not text. */
function encodingOf(raw: string): string | undefined {
  const marked = MARKS.find(([start]) => raw.startsWith(start))?.[1];
  if (marked) return marked;
  if (/^([\t\n\r -~]\0){4}/.test(raw)) return "utf-16le";
  if (/^(\0[\t\n\r -~]){4}/.test(raw)) return "utf-16be";
  // NULs may pad the end of a text.
  return /\0[^\0\r\n]/.test(raw) || raw.startsWith("\0") ? undefined : guessCodePage(raw);
}

const isWide = (encoding: string) => encoding.startsWith("utf-");

function decode(raw: string, encoding: string): string {
  if (encoding.startsWith(UTF32)) {
    const view = new DataView(bytesOf(raw).buffer);
    const codeAt = (_: unknown, index: number) => view.getUint32(index * 4, encoding.endsWith("le"));
    return fromCodes(Uint32Array.from({ length: raw.length >> 2 }, codeAt).map((code) => Math.min(code, 0x10ffff)));
  }
  const decoder = new TextDecoder(encoding);
  if (isWide(encoding)) return decoder.decode(bytesOf(raw));
  // Line by line, as the service does, because a file that several editors have saved may mix it with UTF-8.
  return raw.replace(/[^\r\n]+/g, (line) =>
    /[\x80-\xff]/.test(line) ? (asUtf8(bytesOf(line)) ?? decoder.decode(bytesOf(line))) : line,
  );
}

function plain(decoded: string, encoding: string): Text {
  const text = decoded.replace(/\r\r\n|\r\n?/g, "\n").replace(/^\uFEFF+/gm, "");
  return { text, encoding, lineBreak: decoded.includes("\r\n") ? "\r\n" : "\n" };
}

/** A file as an editor shows it. Nothing, for a binary file. */
export function textOf(content: Content): Text | undefined {
  if (typeof content === "string") return content.includes("\0") ? undefined : plain(content, "utf-8");
  const raw = atob(content.base64);
  const encoding = encodingOf(raw);
  const utf8 = encoding && !isWide(encoding) ? asUtf8(bytesOf(raw)) : undefined;
  if (utf8 !== undefined) return plain(utf8, "utf-8");
  return encoding === undefined ? undefined : plain(decode(raw, encoding), encoding);
}

export const sizeOf = (content: Content) =>
  typeof content === "string" ? new Blob([content]).size : atob(content.base64).length;
