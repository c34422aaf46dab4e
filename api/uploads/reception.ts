/** Takes bodies off the network. Nothing here looks into them. */
import { setImmediate as nextTurnOfLoop } from "node:timers/promises";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Maxima } from "../../core/config.ts";
import { Refusal } from "../../core/problem.ts";
import { Rota } from "../../core/rota.ts";
import { LEAVE_OUT } from "../../core/sources/largest.ts";
import type { Parcel } from "../parcel.ts";
import { ownerOf, SMALL_BYTES, STALL_MS, type Transfers } from "../transfers.ts";
import type { Body, Format } from "./bodies.ts";

/** Less than a full read of a socket, so that most are kept as they come, with no copy. */
const BLOCK_BYTES = 32 * 1024;
/** Pieces are joined early, since each takes memory of its own however short it is. */
const MOST_PIECES = 64;

const ARCHIVE_TYPES = ["gzip", "x-gzip", "x-tar", "x-gtar", "zip", "x-zip-compressed", "octet-stream"].map(
  (type) => `application/${type}`,
);

/** A body that has arrived whole. */
export class Arrival {
  constructor(
    readonly format: Format,
    /** All of it if it is small, and otherwise what follows the parcel. */
    private tail: Buffer,
    private readonly parcel?: Parcel,
  ) {}

  /** Its bytes, if they are JSON that is short enough to be read in a moment. */
  get brief(): Buffer | undefined {
    return this.format.kind === "json" && !this.parcel && this.tail.length <= SMALL_BYTES / 2 ? this.tail : undefined;
  }

  /** Once. */
  async unwrap(): Promise<Body> {
    const blocks: Buffer[] = [];
    for await (const block of this.parcel?.contents() ?? []) blocks.push(block);
    return { format: this.format, blocks: [...blocks, this.tail] };
  }

  /** Frees a body that has been dealt with, so that a long wait for the reply does not hold its room. */
  discard(): void {
    this.tail = Buffer.alloc(0);
    this.parcel?.discard();
  }
}

export const jsonArrival = (json = "") => new Arrival({ kind: "json" }, Buffer.from(json));

/** The route must leave the body alone, with `validatorExceptOfBody`. */
export const arrivalOf = ({ body }: { body: unknown }) => (body instanceof Arrival ? body : jsonArrival());

/** Base64 and JSON's escapes make a body larger than its files. */
const bodyLimitOf = ({ projectMiB }: Maxima) => Math.ceil((projectMiB * 1.5 + 1) * 2 ** 20);

/** Nobody, on a route that has a small limit of its own. */
const projectSender = ({ caller, routeOptions }: FastifyRequest) =>
  routeOptions.config.ownBodyLimit ? undefined : caller;

function tooLarge(request: FastifyRequest, limit: number): Refusal {
  const caller = projectSender(request);
  const cause = `The body is too large: the limit is ${limit} bytes`;
  if (!caller) return new Refusal(413, `${cause}.`, { field: "body", limit, cure: "See /docs." });
  const cure = `${LEAVE_OUT}, or have the operator raise FORTYARD_MAX_PROJECT_MIB.`;
  return new Refusal(413, `${cause}, for ${caller.maxima.projectMiB} MiB of files.`, { field: "body", limit, cure });
}

/** One read for each owner in each turn of the event loop, however many connections they have. */
const reads = new Rota(Number.POSITIVE_INFINITY, 1);

async function* piecesOf(request: FastifyRequest): AsyncGenerator<Buffer> {
  const { raw } = request;
  try {
    for await (const piece of raw.iterator({ destroyOnReturn: false })) {
      yield piece;
      if (!raw.complete) await reads.take(ownerOf(request), nextTurnOfLoop);
    }
  } catch {
    throw new Refusal(400, "The body was broken off.", { cure: "Send it again." });
  }
}

/** What no route has read is read and dropped, so that the client gets to hear the reply. Node would do it out of turn. */
export async function dropRest(request: FastifyRequest): Promise<void> {
  const { headers, raw } = request;
  if (raw.readableEnded || !(headers["content-length"] || headers["transfer-encoding"])) return;
  const pieces = piecesOf(request);
  while ((await pieces.next().catch(() => undefined))?.done === false);
}

const joined = (pieces: Buffer[]) => (pieces.length === 1 && pieces[0]) || Buffer.concat(pieces);

async function receive(format: Format, reply: FastifyReply, transfers: Transfers): Promise<Arrival> {
  const { request } = reply;
  const sender = projectSender(request);
  const limit = sender ? bodyLimitOf(sender.maxima) : request.routeOptions.bodyLimit;
  const length = Number(request.headers["content-length"] ?? limit);
  if (length > limit) throw tooLarge(request, limit);
  request.socket.setTimeout(STALL_MS);
  let parcel: Parcel | undefined;
  let [pieces, received] = [[] as Buffer[], 0];
  for await (const piece of piecesOf(request)) {
    received += piece.length;
    if (received > limit) throw tooLarge(request, limit);
    if (pieces.push(piece) > MOST_PIECES) pieces = [Buffer.concat(pieces)];
    if (received > SMALL_BYTES) parcel ??= await transfers.open(reply, length);
    if (parcel && received - parcel.size >= BLOCK_BYTES) await parcel.add(joined(pieces.splice(0)));
  }
  request.socket.setTimeout(0);
  return new Arrival(format, Buffer.concat(pieces), parcel);
}

/** The query's other fields belong to the body, and are moved out of it here. */
function archiveFormat(request: FastifyRequest): Format {
  const { searchParams } = new URL(request.url, "http://localhost");
  const wait = searchParams.get("wait");
  searchParams.delete("wait");
  request.query = wait === null ? {} : { wait };
  return { kind: "archive", query: searchParams.toString() };
}

/** Makes each request's body an Arrival. */
export function registerReception(app: FastifyInstance, transfers: Transfers): void {
  // Fastify gives a parser no reply, and it is the reply that tells when a request is over.
  const replies = new WeakMap<FastifyRequest, FastifyReply>();
  app.addHook("preParsing", (request, reply, _payload, done) => {
    if (request.headers["content-type"]) replies.set(request, reply);
    done();
  });
  const accept = (types: string | string[], formatOf: (request: FastifyRequest) => Format) =>
    app.addContentTypeParser(types, async (request: FastifyRequest) => {
      const reply = replies.get(request);
      return reply && receive(formatOf(request), reply, transfers);
    });
  app.removeAllContentTypeParsers();
  accept("application/json", () => ({ kind: "json" }));
  accept("multipart/form-data", ({ headers }) => ({ kind: "form", contentType: headers["content-type"] ?? "" }));
  accept(ARCHIVE_TYPES, archiveFormat);
}
