import type { FastifyReply } from "fastify";
import type { Caller } from "./access/callers.ts";
import type { Services } from "./services.ts";

/** Aborts when the client leaves, the reply is sent, the API shuts down, or `seconds` have passed. */
export function lifetimeOf(reply: FastifyReply, { closing }: Services, seconds?: number): AbortSignal {
  const lifetime = new AbortController();
  const timer = seconds === undefined ? undefined : setTimeout(end, seconds * 1000);
  function end() {
    clearTimeout(timer);
    closing.signal.removeEventListener("abort", end);
    lifetime.abort(null); // building the default reason, an exception, costs more than the rest of a small request
  }
  closing.signal.addEventListener("abort", end);
  reply.raw.once("close", end);
  if (closing.signal.aborted || reply.raw.destroyed) end();
  return lifetime.signal;
}

const departures = new WeakMap<FastifyReply, AbortSignal>();

function departureOf(reply: FastifyReply): AbortSignal {
  const known = departures.get(reply);
  if (known) return known;
  const departure = new AbortController();
  if (reply.raw.destroyed) departure.abort(null);
  else reply.raw.once("close", () => departure.abort(null));
  departures.set(reply, departure.signal);
  return departure.signal;
}

/** The caller, until the client leaves. Unlike a wait, their work goes on while the API shuts down. */
export function patronOf(reply: FastifyReply): { caller: Caller; signal: AbortSignal } {
  return {
    caller: reply.request.caller,
    get signal() {
      return departureOf(reply);
    },
  };
}
