import type { FastifyPluginAsyncZod } from "fastify-type-provider-zod";
import { z } from "zod";
import { startCorrespondents } from "../../bot/forums/correspondent.ts";
import { Refusal } from "../../core/problem.ts";
import { forumBot } from "../access/callers.ts";
import { answer } from "../answering.ts";
import { patronOf } from "../lifetime.ts";
import { refusals } from "../problems.ts";
import type { Services } from "../services.ts";
import { arrivalOf } from "../uploads/reception.ts";

const BODY_LIMIT = 4 * 2 ** 20;

const receipt = z.object({ queued: z.boolean().describe("False for an event that needs no answer.") });

export const webhookRoutes: FastifyPluginAsyncZod<Services> = async (app, services) => {
  const { bot: settings, redisUrl, log, closing, config } = services;
  const correspondents = await startCorrespondents({
    settings,
    redisUrl,
    log,
    answer: (post) => answer({ post }, { caller: forumBot(config), share: true, signal: closing.signal }, services),
  });
  app.addHook("onClose", () => Promise.all([...correspondents.values()].map(({ stop }) => stop())));

  app.post(
    "/v1/webhooks/:forum",
    {
      config: { access: "open" },
      bodyLimit: BODY_LIMIT,
      schema: {
        summary: "Take a forum's signed event",
        params: z.object({ forum: z.enum(["discourse", "github"]) }),
        response: { 200: receipt, ...refusals },
      },
    },
    async (request, reply) => {
      const { params, headers } = request;
      const correspondent = correspondents.get(params.forum);
      const secret = `FORTYARD_${params.forum.toUpperCase()}_SECRET`;
      if (!correspondent)
        throw new Refusal(404, `The bot is not set up for ${params.forum}.`, {
          cure: `The operator sets ${secret} and the other settings in docs/bot.md.`,
        });
      const body = Buffer.concat((await arrivalOf(request).unwrap()).blocks);
      if (!correspondent.forum.isSigned(headers, body)) {
        throw new Refusal(401, "The event's signature is missing or wrong.", {
          field: "signature",
          cure: `Give the webhook the secret in ${secret}.`,
        });
      }
      // A forum has turns of its own, and does not wait behind the bot's answers.
      const forum = { caller: { id: `forum:${params.forum}` }, signal: patronOf(reply).signal };
      const event = { forum: params.forum, settings, headers: { ...headers }, body };
      const question = await services.labour.begin(forum, (run) => run("readForumEvent", event));
      return { queued: question !== undefined && (await correspondent.accept(question)) };
    },
  );
};
