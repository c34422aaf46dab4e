import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Redis } from "ioredis";
import type { Config } from "../../core/config.ts";
import { CurableError } from "../../core/errors.ts";
import { KeyRing } from "../../core/keys.ts";
import { Refusal } from "../../core/problem.ts";
import { redisIsDown } from "../problems.ts";
import type { Services } from "../services.ts";
import { isLoopback } from "./addresses.ts";
import { type Caller, identify } from "./callers.ts";

declare module "fastify" {
  interface FastifyContextConfig {
    /**
     * `open` asks nothing of anyone, and has no caller. `shared` also lets in those who lack a key, for the route to
     * judge. Every other route needs a caller who may submit jobs.
     */
    access?: "open" | "shared";
    /** Its body is no project, and is held to the route's `bodyLimit`, as that of an open route is. */
    ownBodyLimit?: boolean;
  }
  interface FastifyRequest {
    caller: Caller;
  }
}

/** A wait or an event stream costs memory for as long as it is open. Two for each job in flight are enough. */
const mostOpen = (jobs: number) => Math.max(16, 2 * jobs);

/** Throws unless someone could use the service, and nobody unmeant. */
export async function checkAccess({ host, access }: Config, redis: Redis): Promise<void> {
  if (isLoopback(host) || access === "anonymous") return;
  if ((await new KeyRing(redis).list()).some(({ revokedAt }) => !revokedAt)) return;
  throw new CurableError(
    `Other machines can reach ${host}, and there is no API key yet.`,
    "Make one with `fortyard keys create NAME`, or set FORTYARD_ACCESS=anonymous to let anyone in with tight quotas.",
  );
}

/** Finds out who is calling and holds them to their rate, before any body is read. */
export function registerGate(app: FastifyInstance, services: Services): void {
  const open = new Map<string, number>();

  async function throttle({ id, quotas }: Caller, reply: FastifyReply): Promise<void> {
    if (!quotas) return;
    const earlyMs = await services.store.spendRequest(id, quotas.requestsPerMinute);
    if (earlyMs > 0) {
      const limit = quotas.requestsPerMinute;
      const details = { field: "requestsPerMinute", limit, cure: "Slow down; `?wait=` and events save polling." };
      throw new Refusal(429, `The limit is ${limit} requests a minute.`, details, Math.ceil(earlyMs / 1000));
    }
    const [count, limit] = [open.get(id) ?? 0, mostOpen(quotas.jobs)];
    if (count >= limit) {
      const details = { field: "openRequests", limit, cure: "Close some waits or event streams." };
      throw new Refusal(429, `The limit is ${limit} open requests.`, details);
    }
    if (reply.raw.destroyed) return;
    open.set(id, count + 1);
    reply.raw.once("close", () => {
      const left = (open.get(id) ?? 1) - 1;
      if (left > 0) open.set(id, left);
      else open.delete(id);
    });
  }

  app.decorateRequest("caller");
  app.addHook("onRequest", async (request: FastifyRequest, reply) => {
    const { config, url } = request.routeOptions;
    // The reference's routes are a plug-in's, and cannot be marked.
    if (config.access === "open" || url?.startsWith("/docs")) return;
    if (!services.redisIsUp()) throw redisIsDown();
    request.caller = await identify(request, services);
    if (request.caller.refusal && config.access !== "shared") throw request.caller.refusal;
    await throttle(request.caller, reply);
  });
}
