/** Passes what is stored on to a client. Nothing is parsed, so the event loop only copies bytes. */
import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import type { JobHead } from "../core/store/records.ts";
import type { Store } from "../core/store/store.ts";
import { noSuchJob } from "./access/ownership.ts";
import { patronOf } from "./lifetime.ts";
import type { Parcel } from "./parcel.ts";
import type { Services } from "./services.ts";
import { SMALL_BYTES } from "./transfers.ts";

export const JSON_TYPE = "application/json; charset=utf-8";

export interface Download {
  /** About how many. */
  bytes: number;
  read(store: Store): Promise<Buffer[]>;
}

export type Loaded = Buffer | Parcel;

/** A large one is read in the caller's turn, and then waits in a parcel for as long as the client takes. */
export async function load({ bytes, read }: Download, reply: FastifyReply, services: Services): Promise<Loaded> {
  const store = services.storeFor(bytes);
  if (bytes <= SMALL_BYTES) return Buffer.concat(await read(store));
  const parcel = await services.transfers.open(reply, bytes);
  try {
    await services.labour.load(patronOf(reply), async () => {
      for (const piece of await read(store)) await parcel.add(piece);
    });
    return parcel;
  } catch (error) {
    parcel.discard();
    throw error;
  }
}

export async function sendLoaded(reply: FastifyReply, type: string, loaded: Loaded): Promise<void> {
  reply.type(type);
  if (Buffer.isBuffer(loaded)) await reply.send(loaded);
  else await reply.header("content-length", loaded.size).send(Readable.from(loaded.contents(), { objectMode: false }));
}

/** The job as JSON, with its result if it has one. */
export async function jobDownload(known: JobHead, { store }: Services): Promise<Download> {
  const { job } = known;
  const head = JSON.stringify(job);
  if (job.state !== "done") return { bytes: 0, read: async () => [Buffer.from(head)] };
  return {
    bytes: await store.payloads.resultBytes(known),
    async read({ payloads }) {
      const result = await payloads.result(job.id);
      if (!result) throw noSuchJob(job.id);
      return [Buffer.from(`${head.slice(0, -1)},"result":`), ...result, Buffer.from("}")];
    },
  };
}
