import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import { answerRequestSchema, answerSchema } from "../../core/answer.ts";
import { answer, takeQuestion } from "../answering.ts";
import { lifetimeOf } from "../lifetime.ts";
import { refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { arrivalOf } from "../uploads/reception.ts";
import { validatorExceptOfBody } from "../validation.ts";

export const answerRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  app.setValidatorCompiler(validatorExceptOfBody);

  app.post(
    "/v1/answers",
    {
      schema: {
        summary: "Answer a forum post",
        description:
          "Finds the Fortran in a post, builds and runs it, explains the fault and offers a fix that has been checked.",
        querystring: z.strictObject({
          share: z
            .stringbool()
            .default(false)
            .describe("Share the jobs to which the reply links, so that it can be posted."),
        }),
        body: answerRequestSchema,
        response: { 200: answerSchema, ...refusals },
      },
    },
    async (request, reply) => {
      const asker = { caller: request.caller, share: request.query.share, signal: lifetimeOf(reply, services) };
      return answer(await takeQuestion(arrivalOf(request), asker, services), asker, services);
    },
  );
};
