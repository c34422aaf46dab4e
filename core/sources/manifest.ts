import { StringDecoder } from "node:string_decoder";
import { z } from "zod";
import { Refusal } from "../problem.ts";
import { type Listed, type Manifest, PieceReader, type StoredFiles } from "./pieces.ts";

const BLOCK_CHARACTERS = 256 * 1024;
/** JSON spends six bytes on a control character, so a text's size does not bound this. */
const MOST_JSON_BYTES = 512 * 2 ** 20;

export const digestSchema = z.string().regex(/^[\da-f]{64}$/, "must be a SHA-256 in lower-case hexadecimal");

export const manifestSchema = z
  .strictObject({
    files: z.array(z.tuple([z.string(), z.number().int().min(0), z.enum(["text", "base64"])])),
    pieces: z.array(digestSchema),
  })
  .describe("In place of files: each one's path, size and form, and the pieces that hold their bytes end to end.");

/** Empty files of the same names, so that a request can be checked before its files are read. */
export const emptyFiles = (files: Listed[]) => Object.fromEntries(files.map(([path]) => [path, ""]));

function* jsonParts({ files, pieces }: Manifest, stored: StoredFiles): Generator<string> {
  const reader = new PieceReader(pieces, stored.pieces);
  yield "{";
  for (const [at, [path, size, form]] of files.entries()) {
    const decoder = new StringDecoder(form === "text" ? "utf8" : "base64");
    yield `${at > 0 ? "," : ""}${JSON.stringify(path)}:${form === "text" ? '"' : '{"base64":"'}`;
    for (const part of reader.parts(size)) yield JSON.stringify(decoder.write(part)).slice(1, -1);
    yield decoder.end();
    yield form === "text" ? '"' : '"}';
  }
  yield "}";
}

/** The JSON of a request's `files`, in blocks. */
export function filesAsJson(stored: StoredFiles): Uint8Array[] {
  const blocks: Buffer[] = [];
  let [text, bytes] = ["", 0];
  for (const part of jsonParts(JSON.parse(Buffer.from(stored.manifest).toString()), stored)) {
    text += part;
    if (text.length < BLOCK_CHARACTERS) continue;
    bytes += Buffer.byteLength(text);
    if (bytes > MOST_JSON_BYTES) {
      const details = { limit: MOST_JSON_BYTES, cure: "Send binary files in the form base64." };
      throw new Refusal(413, "The job's files are too large to be given as JSON.", details);
    }
    blocks.push(Buffer.from(text));
    text = "";
  }
  return [...blocks, Buffer.from(text)];
}
