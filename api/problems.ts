import { STATUS_CODES } from "node:http";
import type { FastifyReply } from "fastify";
import { codeOf, messageOf } from "../core/errors.ts";
import { type Problem, problemSchema, Refusal } from "../core/problem.ts";
import type { Services } from "./services.ts";

const PROBLEM_JSON = "application/problem+json";

/** The refusals in a route's schema. */
export const refusals = {
  default: {
    description: "A refusal, or a fault of the service.",
    content: { [PROBLEM_JSON]: { schema: problemSchema } },
  },
};

export const redisIsDown = () =>
  new Refusal(503, "The job store (Redis) is not available.", { cure: "Try again shortly; nothing accepted is lost." });

/** Nobody reads it, unless it is the API that is going. */
export const callerHasGone = () =>
  new Refusal(503, "The request was broken off before it was dealt with.", { cure: "Send it again." });

export function overdrawn(cpuSeconds: number | undefined, waitMs: number): Refusal {
  const seconds = Math.ceil(waitMs / 1000);
  const details = { field: "cpuSeconds", limit: cpuSeconds, cure: `Try again in ${seconds} s.` };
  return new Refusal(429, `The quota of ${cpuSeconds} CPU seconds an hour is used up.`, details, seconds);
}

export function sendProblem(reply: FastifyReply, refusal: Refusal): FastifyReply {
  const { status, message, details } = refusal;
  const isTight = reply.request.caller?.kind === "anonymous" && details.limit !== undefined;
  const cure = isTight ? `${details.cure} Limits are tighter without an API key.` : details.cure;
  const problem: Problem = {
    type: "about:blank",
    title: STATUS_CODES[status] ?? "Error",
    status,
    detail: `${message} ${cure}`,
    ...details,
    cure,
  };
  if (status === 429 || status === 503) reply.header("retry-after", refusal.retrySeconds);
  if (status === 401 && details.field === "Authorization") reply.header("www-authenticate", "Bearer");
  return reply.code(status).type(PROBLEM_JSON).send(JSON.stringify(problem));
}

export function isOutage(error: unknown, services: Services): boolean {
  return (
    !(error instanceof Refusal) &&
    (!services.redisIsUp() || /^(LOADING|MISCONF|OOM|READONLY|BUSY) /.test(messageOf(error)))
  );
}

/** Nothing, for a fault of the service's own. */
export function asRefusal(error: unknown, services: Services): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (codeOf(error) === "FST_ERR_CTP_INVALID_MEDIA_TYPE") {
    const cure =
      "Send JSON as application/json, a form as multipart/form-data, or an archive as application/octet-stream.";
    return new Refusal(415, "The body's content type is missing or not supported.", { field: "Content-Type", cure });
  }
  const status = error instanceof Error && "statusCode" in error ? Number(error.statusCode) : 500;
  if (status < 500) return new Refusal(status, `${messageOf(error)}.`, { cure: "See /docs." });
  return isOutage(error, services) ? redisIsDown() : undefined;
}
