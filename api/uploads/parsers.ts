import { type Readable, Transform } from "node:stream";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Maxima } from "../../core/config.ts";
import { filesAsFields } from "../../core/content.ts";
import { Refusal } from "../../core/problem.ts";
import { readArchive } from "../../core/sources/archive.ts";
import { Quota, sizeLimitsOf } from "../../core/sources/tree.ts";
import { parseJsonBody } from "../json-body.ts";
import { STALL_MS, type Transfers } from "../transfers.ts";
import { fieldsFrom } from "./fields.ts";
import { readMultipart, type Upload } from "./multipart.ts";

/** Of deflate. */
const MOST_COMPRESSION = 1032;

export const ARCHIVE_TYPES = ["gzip", "x-gzip", "x-tar", "x-gtar", "zip", "x-zip-compressed", "octet-stream"].map(
  (type) => `application/${type}`,
);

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

/** With an archive as the body, the request's other fields are in the query. They are moved out of it here. */
function takeQueryFields(request: FastifyRequest): Record<string, unknown> {
  const { searchParams } = new URL(request.url, "http://localhost");
  const wait = searchParams.get("wait");
  searchParams.delete("wait");
  request.query = wait === null ? {} : { wait };
  return fieldsFrom(searchParams);
}

/** Base64 and JSON's escapes make a body larger than its files. */
const bodyLimitOf = ({ projectMiB }: Maxima) => Math.ceil((projectMiB * 1.5 + 1) * 2 ** 20);

function tooLarge(maxima: Maxima): Refusal {
  const limit = bodyLimitOf(maxima);
  return new Refusal(
    413,
    `The body is too large: the limit is ${limit} bytes, for ${maxima.projectMiB} MiB of files.`,
    {
      field: "body",
      limit,
      cure: "Leave out what the build does not need, or have the operator raise FORTYARD_MAX_PROJECT_MIB.",
    },
  );
}

const rooms = new WeakMap<FastifyRequest, () => void>();

/** Frees a body that has been stored, so that a long wait for the job does not hold on to it. */
export function dropBody(request: FastifyRequest): void {
  request.body = undefined;
  rooms.get(request)?.();
}

/** After a refusal the rest is read and dropped, so that the client gets to hear it. */
function limited(read: (body: Readable, request: FastifyRequest) => Promise<unknown>) {
  return async (request: FastifyRequest, raw: Readable) => {
    const limit = bodyLimitOf(request.caller.maxima);
    let received = 0;
    const body = new Transform({
      transform(chunk: Buffer, _encoding, done) {
        received += chunk.length;
        done(received > limit ? tooLarge(request.caller.maxima) : null, chunk);
      },
    });
    const brokenOff = () => body.destroy(new Refusal(400, "The body was broken off.", { cure: "Send it again." }));
    raw.on("error", brokenOff).pipe(body.on("error", () => {}));
    if (raw.destroyed) brokenOff();
    request.socket.setTimeout(STALL_MS);
    try {
      return await read(body, request);
    } catch (error) {
      throw received > limit ? tooLarge(request.caller.maxima) : error;
    } finally {
      request.socket.setTimeout(0);
      raw.unpipe(body).resume();
    }
  };
}

/** Gives each kind of body the shape of a JSON request, so that one schema checks them all. */
export function registerBodyParsers(app: FastifyInstance, transfers: Transfers): void {
  app.addHook("preParsing", async (request, reply) => {
    const { headers, caller } = request;
    const hasBody = headers["content-length"] || headers["transfer-encoding"];
    if (!hasBody || request.method === "GET" || request.method === "HEAD") return;
    if (!caller) {
      // A route that is open has a parser and a small limit of its own.
      const { bodyLimit } = request.routeOptions;
      await transfers.reserve(reply, Math.min(Number(headers["content-length"] ?? bodyLimit), bodyLimit));
      request.socket.setTimeout(STALL_MS);
      return;
    }
    const limit = bodyLimitOf(caller.maxima);
    const length = Number(headers["content-length"] ?? limit);
    if (length > limit) throw tooLarge(caller.maxima);
    const unpacked = /^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "") ? 0 : length * MOST_COMPRESSION;
    const room = Math.max(length, Math.min(unpacked, sizeLimitsOf(caller.maxima).bytes));
    rooms.set(request, await transfers.reserve(reply, room));
  });

  app.removeAllContentTypeParsers();
  app.addContentTypeParser(
    "application/json",
    limited(async (body, { caller }) => {
      const bytes = Buffer.concat(await body.toArray());
      return bytes.length === 0
        ? undefined
        : parseJsonBody(bytes, 2 * caller.maxima.files + 100_000, caller.maxima.files);
    }),
  );
  app.addContentTypeParser(
    "multipart/form-data",
    limited(async (body, { headers, caller }) =>
      asRequest(await readMultipart(body, headers, sizeLimitsOf(caller.maxima))),
    ),
  );
  app.addContentTypeParser(
    ARCHIVE_TYPES,
    limited(async (body, request) => {
      const fields = takeQueryFields(request);
      return asRequest({
        fields,
        files: await readArchive(body, new Quota(sizeLimitsOf(request.caller.maxima), "archive")),
      });
    }),
  );
}
