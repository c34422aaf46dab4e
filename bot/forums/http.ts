import { z } from "zod";

const TIMEOUT_MS = 20_000;
const DEFAULT_WAIT_SECONDS = 60;
const LONGEST_WAIT_SECONDS = 86_400;

/** The forum asks for a pause. */
export class RateLimited extends Error {
  constructor(readonly waitMs: number) {
    super(`rate limited for ${waitMs} ms`);
  }
}

/** The forum does not take the bot's key or token. Nothing is wrong with the request, so it is worth keeping. */
export class Unauthorised extends Error {}

/** The forum will not take this request, however often it is sent. */
export class Rejected extends Error {
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(`status ${status}: ${detail}`);
  }
}

/** Discourse answers a bad key with 403, as it does a post in a category that is closed to the bot. */
const BAD_KEY = /API username or key is invalid|"not_logged_in"/;

const waitBody = z.object({ extras: z.object({ wait_seconds: z.number() }) });

function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // Proxies and Discourse's limiter for addresses answer in plain text.
    return undefined;
  }
}

function secondsToWait({ status, headers }: Response, text: string): number | undefined {
  const isSpent = headers.get("x-ratelimit-remaining") === "0";
  const after = headers.get("retry-after");
  if (status !== 429 && !(status === 403 && (after || isSpent || /rate limit/i.test(text)))) return undefined;
  const until = after ? Date.parse(after) / 1000 : isSpent ? Number(headers.get("x-ratelimit-reset")) : Number.NaN;
  const stated = [
    Number(after ?? Number.NaN),
    waitBody.safeParse(jsonIn(text)).data?.extras.wait_seconds,
    until - Date.now() / 1000,
  ];
  return stated.find((seconds) => Number.isFinite(seconds)) ?? DEFAULT_WAIT_SECONDS;
}

export async function call(
  url: string,
  headers: Record<string, string>,
  method = "GET",
  body?: object,
): Promise<unknown> {
  const response = await fetch(url, {
    method,
    headers: { "user-agent": "fortyard", ...(body ? { "content-type": "application/json" } : {}), ...headers },
    body: body && JSON.stringify(body),
    // A redirect would carry the key to another host.
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  const text = await response.text();
  if (response.ok) return jsonIn(text);
  const seconds = secondsToWait(response, text);
  if (seconds !== undefined)
    throw new RateLimited(Math.ceil(Math.min(Math.max(seconds, 1), LONGEST_WAIT_SECONDS) * 1000));
  if (response.status === 401 || (response.status === 403 && BAD_KEY.test(text)))
    throw new Unauthorised(`status ${response.status}: ${text.slice(0, 300)}`);
  if (response.status < 500 && response.status !== 408) throw new Rejected(response.status, text.slice(0, 300));
  throw new Error(`status ${response.status}`);
}
