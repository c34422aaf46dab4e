import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import { jobListSchema } from "../../core/job.ts";
import type { StoredFiles } from "../../core/sources/pieces.ts";
import type { Store } from "../../core/store/store.ts";
import { keyNeeded } from "../access/callers.ts";
import { findJob, noSuchJob } from "../access/ownership.ts";
import { JSON_TYPE, load, sendLoaded } from "../downloads.ts";
import { patronOf } from "../lifetime.ts";
import { refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { jobParams } from "./jobs.ts";

export const historyRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  const { store, config } = services;

  app.get(
    "/v1/jobs",
    {
      schema: {
        summary: "List your jobs",
        querystring: z.strictObject({
          limit: z.coerce.number().int().min(1).max(200).default(50),
          before: z
            .string()
            .regex(/^\d{1,15}$/, "must be the `next` of an earlier page")
            .optional(),
        }),
        response: { 200: jobListSchema, ...refusals },
      },
    },
    async ({ caller, query }) => {
      // Strangers may share an address.
      if (caller.kind === "anonymous") throw keyNeeded("Listing jobs needs an API key.");
      return store.records.list(caller.id, query.limit, query.before);
    },
  );

  app.get(
    "/v1/jobs/:id/request",
    {
      config: { access: "shared" },
      schema: {
        summary: "Get a job's request",
        description: "As it was admitted: unpacked, with every default filled in, and without its webhook.",
        params: jobParams,
        response: {
          200: { description: "A JobRequest.", content: { "application/json": { schema: z.unknown() } } },
          ...refusals,
        },
      },
    },
    async ({ params: { id }, caller }, reply) => {
      const { requestBytes: bytes } = await findJob(id, caller, "read", services);
      const asJson = (body: StoredFiles) =>
        services.labour.continue(patronOf(reply), (run) => run("filesAsJson", { body }));
      const read = async ({ payloads }: Store) => (await payloads.request(id, asJson)) ?? Promise.reject(noSuchJob(id));
      await sendLoaded(reply, JSON_TYPE, await load({ bytes, read }, reply, services));
    },
  );

  app.put(
    "/v1/jobs/:id/share",
    {
      schema: {
        summary: "Share a job",
        description: "From then on, anyone who has its id may read the job, its request, its events and its files.",
        params: jobParams,
        response: { 200: z.object({ url: z.string().describe("Its page in the playground.") }), ...refusals },
      },
    },
    async ({ params: { id }, caller, protocol, host }) => {
      await findJob(id, caller, "change", services);
      await store.jobs.share(id, true);
      return { url: `${config.publicUrl ?? `${protocol}://${host}`}/jobs/${id}` };
    },
  );

  app.delete(
    "/v1/jobs/:id/share",
    {
      schema: {
        summary: "Stop sharing a job",
        params: jobParams,
        response: { 204: z.undefined().describe("It is private again."), ...refusals },
      },
    },
    async ({ params: { id }, caller }, reply) => {
      await findJob(id, caller, "change", services);
      await store.jobs.share(id, false);
      return reply.code(204).send(undefined);
    },
  );
};
