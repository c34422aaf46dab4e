import type { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { Busboy } from "@fastify/busboy";
import { contentOf } from "../../core/content.ts";
import { messageOf } from "../../core/errors.ts";
import { Refusal } from "../../core/problem.ts";
import { quote } from "../../core/request.ts";
import { readArchive } from "../../core/sources/archive.ts";
import { type FileBody, type Files, Quota, type SizeLimits } from "../../core/sources/tree.ts";
import { fieldsFrom } from "./fields.ts";

const MAX_FIELDS = 10_000;

export interface Upload {
  files: Files;
  fields: Record<string, unknown>;
}

/** Reads a form: `archive` is unpacked, `request` and `stdin` are fields even when sent as files, and other files are the project's. */
export function readMultipart(body: Readable, contentType: string, limits: SizeLimits): Promise<Upload> {
  const quota = new Quota(limits, "upload");
  const files: Files = new Map();
  const pairs: [string, string][] = [];
  const addFile = (path: string, file: FileBody) => {
    if (files.has(path))
      throw quota.refuse(
        `The file ${quote(path)} is a duplicate.`,
        "Send each with its path, as in -F 'files=@a/x.f90;filename=a/x.f90'.",
      );
    files.set(path, file);
  };

  async function readPart(field: string, filename: string, part: Readable): Promise<void> {
    if (field === "archive") {
      for (const [path, file] of await readArchive(part, quota)) addFile(path, file);
      await buffer(part); // padding after the archive's end
      return;
    }
    const bytes = await quota.read(part, filename);
    if (field === "request") pairs.push([field, bytes.toString()]);
    else if (field === "stdin") pairs.push(["request", JSON.stringify({ stdin: contentOf(bytes) })]);
    // curl sends only a file's base name, so a part may be named after its path instead.
    else addFile(/[./\\]/.test(field) ? field : filename, { bytes });
  }

  return new Promise<Upload>((resolve, reject) => {
    const parts: Promise<void>[] = [];
    const form = new Busboy({
      headers: { "content-type": contentType },
      preservePath: true,
      limits: { fields: MAX_FIELDS, fieldSize: limits.bytes + 1 },
    });
    form.on("file", (field, part, filename) => parts.push(readPart(field, filename ?? field, part).catch(reject)));
    form.on("field", (field, text) => {
      pairs.push([field, text]);
      try {
        quota.take(Buffer.byteLength(text));
      } catch (error) {
        reject(error);
      }
    });
    form.on("fieldsLimit", () =>
      reject(quota.refuse(`The form has more than ${MAX_FIELDS} fields.`, "Send them as JSON in `request`.")),
    );
    form.on("finish", () =>
      Promise.all(parts)
        .then(() => resolve({ files, fields: fieldsFrom(pairs) }))
        .catch(reject),
    );
    form.on("error", reject);
    body.on("error", reject).pipe(form);
  }).catch((error) => {
    body.unpipe();
    throw error instanceof Refusal
      ? error
      : quota.refuse(`The form is malformed: ${messageOf(error)}.`, "Send it as multipart/form-data.");
  });
}
