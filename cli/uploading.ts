/** Sends a large request with only those pieces of its files that the service lacks. */
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { type Content, sizeOf } from "../core/content.ts";
import type { JobRequestInput } from "../core/request.ts";
import { cutFiles } from "../core/sources/pieces.ts";
import { type Connection, RefusedError } from "./connection.ts";

/** Below this, one request is quicker than several. */
const WORTH_CUTTING_BYTES = 2 ** 20;
const AT_ONCE = 4;
/** The service may drop a piece between asking for the others and being sent them. */
const MOST_ROUNDS = 4;

/** Anything else is sent as it is, for the service to say what is wrong with it. */
const isWellFormed = (content: Content) =>
  typeof content === "string" || (typeof content?.base64 === "string" && !/[^A-Za-z0-9+/=\r\n]/.test(content.base64));

function isWorthCutting(files: Record<string, Content>): boolean {
  const contents = Object.values(files);
  return contents.every(isWellFormed) && contents.reduce((sum, each) => sum + sizeOf(each), 0) > WORTH_CUTTING_BYTES;
}

const knowsNoPieces = ({ refusal }: RefusedError) =>
  refusal.errors?.some(({ field, message }) => field === "stored" && message === "is an unknown field");

export class Uploader {
  /** Requests that are made together mostly have the same files, so one waits for another's pieces. */
  private sending?: Promise<unknown>;

  constructor(private readonly connection: Connection) {}

  async send<Reply>(request: JobRequestInput, post: (body: object) => Promise<Reply>, signal?: AbortSignal) {
    if (!request?.files || !isWorthCutting(request.files)) return post(request);
    const { manifest, pieces } = cutFiles(request.files);
    for (let rounds = 0; ; ) {
      try {
        return await post({ ...request, files: undefined, stored: manifest });
      } catch (error) {
        if (!(error instanceof RefusedError)) throw error;
        if (knowsNoPieces(error)) return post(request);
        const { missing } = error.refusal;
        if (!missing || rounds >= MOST_ROUNDS) throw error;
        if (this.sending) await this.sending;
        else {
          rounds++;
          await this.sendPieces(missing, pieces, signal);
        }
        signal?.throwIfAborted();
      }
    }
  }

  private async sendPieces(digests: string[], pieces: Map<string, Buffer[]>, signal?: AbortSignal): Promise<void> {
    const left = digests.filter((digest) => pieces.has(digest));
    const sendInTurn = async () => {
      for (let digest = left.shift(); digest && !signal?.aborted; digest = left.shift()) {
        const body = await promisify(gzip)(Buffer.concat(pieces.get(digest) ?? []));
        const call = { method: "PUT", headers: { "content-type": "application/gzip" }, body };
        await this.connection.call(`v1/pieces/${digest}`, call, buffer, () => signal);
      }
    };
    const sent = Promise.all(Array.from({ length: AT_ONCE }, sendInTurn)).finally(() => {
      left.length = 0;
      this.sending = undefined;
    });
    this.sending = sent.catch(() => {});
    await sent;
  }
}
