import { posix } from "node:path";
import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import { Refusal } from "../../core/problem.ts";
import { quote } from "../../core/request.ts";
import type { Store } from "../../core/store/store.ts";
import { findJob } from "../access/ownership.ts";
import { load, sendLoaded } from "../downloads.ts";
import { refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { jobParams } from "./jobs.ts";

/** RFC 8187: everything but plain letters is escaped, so no name can break out of the header. */
const encodeName = (name: string) =>
  encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);

export const fileRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  const { payloads } = services.store;
  app.get(
    "/v1/jobs/:id/runs/:run/files/*",
    {
      config: { access: "shared" },
      schema: {
        summary: "Download a file that a run wrote",
        description: "The request must have asked for it in `outputs`. Each run's `files` has the addresses.",
        params: jobParams.extend({ run: z.coerce.number().int().min(0), "*": z.string() }),
        response: {
          200: { description: "The file.", content: { "application/octet-stream": { schema: z.unknown() } } },
          ...refusals,
        },
      },
    },
    async ({ params: { id, run, "*": path }, caller }, reply) => {
      await findJob(id, caller, "read", services);
      const read = async (store: Store) => {
        const pieces = await store.payloads.file(id, run, path);
        if (pieces) return pieces;
        const cure = "Ask for it in the request's `outputs`, and use the address in the run's `files`.";
        throw new Refusal(404, `Job ${quote(id)} has no file ${quote(path)} from run ${run}.`, { cure });
      };
      const file = await load({ bytes: await payloads.fileBytes(id, run, path), read }, reply, services);
      // Always a download: a browser must never render what a job wrote.
      const disposition = `attachment; filename*=UTF-8''${encodeName(posix.basename(path))}`;
      await sendLoaded(reply.header("content-disposition", disposition), "application/octet-stream", file);
    },
  );
};
