import type { FastifyReply, FastifyRequest } from "fastify";
import { Refusal } from "../core/problem.ts";
import { networkOf } from "./access/addresses.ts";
import { Parcel } from "./parcel.ts";

/** Not worth counting: the number of open requests bounds these. */
export const SMALL_BYTES = 64 * 1024;
/** What a caller with nothing else under way may keep in memory even when the budget is spent. */
const MODEST_BYTES = 2 * 2 ** 20;
/** Temporary files may hold this many times what memory does. */
const DISK_FACTOR = 16;
const PATIENCE_MS = 30_000;
/** A client that neither sends nor takes a byte for this long has vanished. */
export const STALL_MS = 60_000;

/** An open route has no caller. */
export const ownerOf = ({ caller, ip }: FastifyRequest) => caller?.id ?? `visitor:${networkOf(ip)}`;

interface Share {
  bytes: number;
  waiting: Set<() => void>;
}

/**
 * Bounds the large bodies that this process holds at once, coming or going. A caller waits only for bodies of their
 * own: one that finds the memory taken by others goes through a temporary file.
 */
export class Transfers {
  private readonly shares = new Map<string, Share>();
  private readonly held = { memory: 0, disk: 0 };

  constructor(private readonly budget: number) {}

  /** Of the bodies that are under way, as far as their sizes are known. */
  get bytes(): number {
    return [...this.shares.values()].reduce((total, { bytes }) => total + bytes, 0);
  }

  /** Waits until the caller may move up to `bytes` more. The parcel is discarded when the reply has gone, at the latest. */
  async open(reply: FastifyReply, bytes: number): Promise<Parcel> {
    const owner = ownerOf(reply.request);
    const share = this.shares.get(owner) ?? { bytes: 0, waiting: new Set() };
    this.shares.set(owner, share);
    await this.take(share, bytes, reply);
    const isModest = share.bytes === bytes && bytes <= MODEST_BYTES;
    // Anyone can have many addresses, so those without a key leave half of the disk to those with one.
    const kind = reply.request.caller?.kind ?? "visitor";
    const disk = this.budget * (kind === "visitor" || kind === "anonymous" ? DISK_FACTOR / 2 : DISK_FACTOR);
    const discard = () => parcel.discard();
    const parcel = new Parcel({
      count: (place, more) => {
        const most = place === "disk" ? disk : isModest ? Number.POSITIVE_INFINITY : this.budget;
        if (more > 0 && this.held[place] + more > most) return false;
        this.held[place] += more;
        return true;
      },
      leave: () => {
        reply.raw.off("close", discard);
        share.bytes -= bytes;
        for (const tryAgain of share.waiting) tryAgain();
        if (share.bytes === 0) this.shares.delete(owner);
      },
    });
    reply.raw.once("close", discard);
    if (reply.raw.destroyed) discard();
    return parcel;
  }

  /** A caller may begin a body of any size while they have less than half of the budget under way. */
  private take(share: Share, bytes: number, { raw }: FastifyReply): Promise<void> {
    return new Promise((resolve, reject) => {
      const stopWaiting = () => {
        clearTimeout(timer);
        raw.off("close", giveUp);
        share.waiting.delete(tryAgain);
      };
      const giveUp = () => {
        stopWaiting();
        const cure = "Try again shortly, with fewer large requests at once.";
        reject(new Refusal(503, "Too many of your large bodies are being sent or received.", { cure }));
      };
      const tryAgain = () => {
        if (share.bytes >= this.budget / 2) return;
        stopWaiting();
        share.bytes += bytes;
        resolve();
      };
      const timer = setTimeout(giveUp, PATIENCE_MS);
      raw.once("close", giveUp);
      share.waiting.add(tryAgain);
      tryAgain();
    });
  }
}
