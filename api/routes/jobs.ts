import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import { jobSchema } from "../../core/job.ts";
import { jobRequestSchema } from "../../core/request.ts";
import { findJob } from "../access/ownership.ts";
import { JSON_TYPE, sendLoaded } from "../downloads.ts";
import { patronOf } from "../lifetime.ts";
import { refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { submitJob } from "../submission.ts";
import { arrivalOf } from "../uploads/reception.ts";
import { validatorExceptOfBody } from "../validation.ts";
import { awaitJob } from "../waiting.ts";

const MAX_WAIT_SECONDS = 600;
const CANCEL_WAIT_SECONDS = 5;

/** Any other text names no job, and must not reach a Redis key. */
export const jobParams = z.object({ id: z.string().transform((id) => id.replace(/[^\w-]/g, "?")) });

const waitQuery = z.strictObject({
  wait: z.coerce
    .number()
    .min(0)
    .default(0)
    .transform((seconds) => Math.min(seconds, MAX_WAIT_SECONDS))
    .describe(`Seconds to wait for the result; more than ${MAX_WAIT_SECONDS} counts as ${MAX_WAIT_SECONDS}.`),
});

const idempotencyHeader = z.looseObject({
  "idempotency-key": z.string().min(1).max(255).optional().describe("Repeating it gives the first request's job."),
});

export const jobRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  const { jobs } = services.store;

  app.setValidatorCompiler(validatorExceptOfBody);

  app.post(
    "/v1/jobs",
    {
      schema: {
        summary: "Submit a job",
        description:
          "200 if the job is done within the wait; otherwise 202 and the job so far. The body may also be a multipart form, or a tar, tar.gz or zip with the other fields in the query. A large project may give `stored` in place of `files`: see PUT /v1/pieces/{digest}.",
        querystring: waitQuery,
        headers: idempotencyHeader,
        body: jobRequestSchema,
        response: { 200: jobSchema, 202: jobSchema, ...refusals },
      },
    },
    async (request, reply) => {
      const accepted = await submitJob(
        arrivalOf(request),
        patronOf(reply),
        services,
        request.headers["idempotency-key"],
      );
      if (accepted.replayed) reply.header("idempotent-replayed", "true");
      reply.header("location", `/v1/jobs/${accepted.job.id}`);
      const { isDone, json } = await awaitJob(accepted.job, request.query.wait, reply, services);
      await sendLoaded(reply.code(isDone ? 200 : 202), JSON_TYPE, json);
    },
  );

  app.get(
    "/v1/jobs/:id",
    {
      config: { access: "shared" },
      schema: {
        summary: "Get a job",
        params: jobParams,
        querystring: waitQuery,
        response: { 200: jobSchema, ...refusals },
      },
    },
    async ({ params, query, caller }, reply) => {
      const { job } = await findJob(params.id, caller, "read", services);
      await sendLoaded(reply, JSON_TYPE, (await awaitJob(job, query.wait, reply, services)).json);
    },
  );

  app.delete(
    "/v1/jobs/:id",
    {
      schema: {
        summary: "Cancel or erase a job",
        description: "200 and the finished job, which is unchanged if it was done already; 202 if it has yet to stop.",
        params: jobParams,
        querystring: z.strictObject({
          purge: z.stringbool().default(false).describe("Also erase the job, with its files, events and result."),
        }),
        response: { 200: jobSchema, 202: jobSchema, 204: z.undefined().describe("It is erased."), ...refusals },
      },
    },
    async ({ params: { id }, query, caller }, reply) => {
      const head = await findJob(id, caller, "change", services);
      if (query.purge) {
        await jobs.erase(id);
        await reply.code(204).send(undefined);
        return;
      }
      await jobs.cancel(id);
      const { isDone, json } = await awaitJob(head.job, CANCEL_WAIT_SECONDS, reply, services);
      await sendLoaded(reply.code(isDone ? 200 : 202), JSON_TYPE, json);
    },
  );
};
