import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import { digestSchema } from "../../core/sources/manifest.ts";
import { MOST_COMPRESSED_BYTES } from "../../core/sources/pieces.ts";
import { patronOf } from "../lifetime.ts";
import { refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { arrivalOf } from "../uploads/reception.ts";

export const pieceRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  app.put(
    "/v1/pieces/:digest",
    {
      bodyLimit: MOST_COMPRESSED_BYTES,
      config: { ownBodyLimit: true },
      schema: {
        summary: "Send a piece of a large project",
        description:
          "The body is the gzip of at most 1 MiB, as application/gzip, and the digest is the SHA-256 of what it unpacks to. A job names its pieces in `stored`, and is refused with 409 and `missing` until they are all here.",
        params: z.object({ digest: digestSchema }),
        response: { 204: z.undefined().describe("It is stored."), ...refusals },
      },
    },
    async (request, reply) => {
      const { caller, params } = request;
      const arrival = arrivalOf(request);
      await services.labour
        .begin(patronOf(reply), async (run) => {
          const { bytes, size } = await run("readPiece", { body: await arrival.unwrap(), digest: params.digest });
          const { pieces } = services.storeFor(bytes.length);
          await pieces.put(caller.id, { digest: params.digest, size, bytes }, caller.maxima.projectMiB);
        })
        .finally(() => arrival.discard());
      return reply.code(204).send(undefined);
    },
  );
};
