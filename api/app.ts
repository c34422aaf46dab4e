import { setMaxListeners } from "node:events";
import { type FastifyBaseLogger, type FastifyInstance, fastify, LogController } from "fastify";
import { serializerCompiler } from "fastify-type-provider-zod";
import type { Logger } from "../core/log.ts";
import { Refusal } from "../core/problem.ts";
import { quote } from "../core/request.ts";
import { registerGate } from "./access/gate.ts";
import { asRefusal, sendProblem } from "./problems.ts";
import { registerReference } from "./reference.ts";
import { answerRoutes } from "./routes/answers.ts";
import { eventRoutes } from "./routes/events.ts";
import { fileRoutes } from "./routes/files.ts";
import { historyRoutes } from "./routes/history.ts";
import { jobRoutes } from "./routes/jobs.ts";
import { metricsRoutes } from "./routes/metrics.ts";
import { pieceRoutes } from "./routes/pieces.ts";
import { playgroundRoutes } from "./routes/playground.ts";
import { serviceRoutes } from "./routes/service.ts";
import { webhookRoutes } from "./routes/webhooks.ts";
import type { Services } from "./services.ts";
import { STALL_MS } from "./transfers.ts";
import { dropRest, registerReception } from "./uploads/reception.ts";
import { validatorCompiler } from "./validation.ts";

export async function buildApp(services: Services, log: Logger): Promise<FastifyInstance> {
  const { trustedProxies } = services.config;
  const app = fastify({
    loggerInstance: log as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    trustProxy: trustedProxies.length > 0 && trustedProxies,
    requestTimeout: 300_000,
    frameworkErrors: (error, _request, reply) => {
      sendProblem(reply, new Refusal(400, `${error.message.slice(0, 200)}.`, { cure: "See /docs for the routes." }));
    },
  });
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);

  registerReception(app, services.transfers);

  app.setErrorHandler((error, request, reply) => {
    const refusal = asRefusal(error, services);
    // Closing on a client that is still sending would show it a broken pipe and not the refusal.
    reply.removeHeader("connection");
    if (!refusal)
      request.log.error({ err: error, job: request.url.match(/^\/v1\/jobs\/([\w-]+)/)?.[1] }, "request failed");
    return sendProblem(reply, refusal ?? new Refusal(500, "The service failed.", { cure: "Its log has the cause." }));
  });
  app.setNotFoundHandler(({ method, url }, reply) =>
    sendProblem(
      reply,
      new Refusal(404, `There is no route ${method} ${quote(url)}.`, { cure: "See /docs for the routes." }),
    ),
  );
  app.addHook("onRequest", (_request, reply, done) => {
    reply.header("x-content-type-options", "nosniff");
    // A pipelined reply is never told if its client leaves before its turn, so until then it is given nothing to hold.
    if (reply.raw.socket) done();
    else reply.raw.once("socket", () => setImmediate(done));
  });
  app.addHook("onSend", (request, reply, _payload, done) => {
    void dropRest(request);
    reply.raw.setTimeout(STALL_MS);
    // Whether a job may be read depends on who asks, and can change.
    if (!reply.hasHeader("cache-control")) reply.header("cache-control", "no-store");
    done();
  });
  registerGate(app, services);
  setMaxListeners(0, services.closing.signal);
  app.addHook("preClose", async () => services.closing.abort());

  await registerReference(app);
  await metricsRoutes(app.withTypeProvider(), services);
  const ofJobs = [jobRoutes, pieceRoutes, historyRoutes, eventRoutes, fileRoutes];
  for (const routes of [...ofJobs, answerRoutes, webhookRoutes, serviceRoutes]) await app.register(routes, services);
  await app.register(playgroundRoutes);
  return app;
}
