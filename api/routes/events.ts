import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import type { JobEvent } from "../../core/events.ts";
import type { JobHead } from "../../core/store/records.ts";
import type { Store } from "../../core/store/store.ts";
import { findJob } from "../access/ownership.ts";
import { type Download, jobDownload, load } from "../downloads.ts";
import { lifetimeOf } from "../lifetime.ts";
import { asRefusal, refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { jobParams } from "./jobs.ts";

const EVENTS_AT_ONCE = 8;
/** An event holds up to about 128 KiB of output. */
const BATCH_BYTES = EVENTS_AT_ONCE * 128 * 1024;
const KEEP_ALIVE_MS = 15_000;

const eventNumber = z.coerce.number().int().min(0).optional();

/** JSON holds no line breaks, so a program's output cannot end its event or forge another. */
const opening = (number: number, type: JobEvent["type"]) => `id: ${number}\nevent: ${type}\ndata: `;

async function doneEvent(head: JobHead, services: Services): Promise<Download> {
  const { bytes, read } = await jobDownload(head, services);
  const start = Buffer.from(`${opening(head.events + 1, "done")}{"type":"done","job":`);
  return { bytes, read: async (store) => [start, ...(await read(store)), Buffer.from("}\n\n")] };
}

async function* passOn(download: Download, reply: FastifyReply, services: Services): AsyncGenerator<Buffer> {
  const loaded = await load(download, reply, services);
  if (Buffer.isBuffer(loaded)) yield loaded;
  else {
    yield* loaded.contents();
    loaded.discard();
  }
}

/** Reads from Redis only as fast as the client takes the text, so a slow client holds one batch at most. */
async function* eventStream(id: string, after: number, reply: FastifyReply, services: Services) {
  let last = after;
  let wroteAt = Number.NEGATIVE_INFINITY;
  for await (const _ of services.watch.changes(id, "any", lifetimeOf(reply, services))) {
    const head = await findJob(id, reply.request.caller, "read", services);
    const read = async ({ records }: Store) => {
      const events = await records.eventsAfter(id, last, EVENTS_AT_ONCE);
      last = events.at(-1)?.number ?? head.events;
      const texts = events.map(({ number, event }) => `${opening(number, event.type)}${JSON.stringify(event)}\n\n`);
      return [Buffer.from(texts.join(""))];
    };
    while (last < head.events) {
      yield* passOn({ bytes: Math.min(head.bytes, BATCH_BYTES), read }, reply, services);
      wroteAt = performance.now();
    }
    if (head.job.state === "done") {
      yield* passOn(await doneEvent(head, services), reply, services);
      return;
    }
    if (performance.now() - wroteAt < KEEP_ALIVE_MS) continue;
    yield ": keep-alive\n\n";
    wroteAt = performance.now();
  }
}

/** Once a stream has begun it cannot be refused. It ends, and the client is told why when it resumes. */
async function* untilRefused(events: AsyncGenerator<Buffer | string>, services: Services) {
  try {
    yield* events;
  } catch (error) {
    if (!asRefusal(error, services)) throw error;
  }
}

export const eventRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  app.get(
    "/v1/jobs/:id/events",
    {
      config: { access: "shared" },
      schema: {
        summary: "Follow a job",
        description: "Server-sent events: state, progress, diagnostics, output, and last of all done, with the job.",
        params: jobParams,
        querystring: z.strictObject({ after: eventNumber.describe("Resume after this event id.") }),
        headers: z.looseObject({ "last-event-id": eventNumber }),
        response: {
          200: { description: "The events.", content: { "text/event-stream": { schema: z.unknown() } } },
          204: z.undefined().describe("The client has had every event."),
          ...refusals,
        },
      },
    },
    async ({ params: { id }, query, headers, caller }, reply) => {
      const after = headers["last-event-id"] ?? query.after ?? 0;
      const head = await findJob(id, caller, "read", services);
      // 204 is what stops an EventSource from reconnecting.
      if (head.job.state === "done" && after > head.events) return reply.code(204).send(undefined);
      const events = untilRefused(eventStream(id, after, reply, services), services);
      reply
        .type("text/event-stream; charset=utf-8")
        .headers({ "cache-control": "no-store", "x-accel-buffering": "no" });
      return reply.send(Readable.from(events, { objectMode: false }));
    },
  );
};
