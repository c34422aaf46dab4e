/** Gives each kind of body the shape of a JSON request, so that one schema checks them all. */
import { Readable } from "node:stream";
import type { Maxima } from "../../core/config.ts";
import { filesAsFields } from "../../core/content.ts";
import { Refusal } from "../../core/problem.ts";
import { readArchive } from "../../core/sources/archive.ts";
import { Quota, sizeLimitsOf } from "../../core/sources/tree.ts";
import { asBuffer } from "../../core/threads/messages.ts";
import { parseJsonBody } from "../json-body.ts";
import { fieldsFrom } from "./fields.ts";
import { readMultipart, type Upload } from "./multipart.ts";

/** With an archive as the body, the request's other fields are in the query. */
export type Format = { kind: "json" } | { kind: "form"; contentType: string } | { kind: "archive"; query: string };

export interface Body {
  format: Format;
  blocks: Uint8Array[];
}

function asRequest({ files, fields }: Upload): object {
  if (files.size === 0) return fields;
  if ("files" in fields)
    throw new Refusal(400, "Files are given both as parts and as a field.", {
      field: "files",
      cure: "Give them one way.",
    });
  const unpacked = filesAsFields(files);
  const named = fields.executables;
  const executables = Array.isArray(named)
    ? [...named, ...(unpacked.executables ?? [])]
    : (named ?? unpacked.executables);
  return { ...fields, files: unpacked.files, executables };
}

export function readJson(blocks: Uint8Array[], { files }: Maxima): unknown {
  const bytes = Buffer.concat(blocks);
  // A file may be a list of three in a manifest, and an executable's name.
  return bytes.length === 0 ? undefined : parseJsonBody(bytes, 5 * files + 100_000, files);
}

export async function readBody({ format, blocks }: Body, maxima: Maxima): Promise<unknown> {
  if (format.kind === "json") return readJson(blocks, maxima);
  const [stream, limits] = [Readable.from(blocks.map(asBuffer), { objectMode: false }), sizeLimitsOf(maxima)];
  if (format.kind === "form") return asRequest(await readMultipart(stream, format.contentType, limits));
  const fields = fieldsFrom(new URLSearchParams(format.query));
  return asRequest({ fields, files: await readArchive(stream, new Quota(limits, "archive")) });
}
