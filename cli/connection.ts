/** HTTP to one service, with the patience to outlast dropped connections, restarts and "try again later". */
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { CurableError, codeOf, messageOf } from "../core/errors.ts";
import type { Problem } from "../core/problem.ts";

const DEFAULT_RETRY_SECONDS = 60;
const PAUSE_MS = { first: 50, longest: 2000 };
/** The service sends something at least every 15 seconds on a stream. */
const SILENCE_MS = 60_000;
const PASSING_STATUSES = [429, 502, 503, 504];

export interface ClientOptions {
  /** Defaults to FORTYARD_URL, and then to the address at which `fortyard serve` listens. */
  url?: string;
  /** Defaults to FORTYARD_API_KEY. */
  apiKey?: string;
  /**
   * How long a call goes on trying after its first failure. Left out, it is 60, but an address at which nothing has
   * ever listened fails at once.
   */
  retrySeconds?: number;
  /** Called before each pause. */
  onRetry?: (retry: Retry) => void;
}

export interface Retry {
  reason: string;
  pauseMs: number;
}

export interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
  waitSeconds?: number;
  /** What the reply's content type must hold. */
  expects?: string;
}

/** The service has refused a request. */
export class RefusedError extends CurableError {
  constructor(
    readonly refusal: Problem,
    /** From the Retry-After header. */
    readonly retryAfterMs?: number,
  ) {
    const hint = refusal.status === 401 ? " This client takes its key from FORTYARD_API_KEY." : "";
    super(refusal.detail.replace(refusal.cure, "").trim(), refusal.cure + hint);
  }
}

/** A proxy has answered in the service's place. */
class GatewayError extends Error {
  constructor(
    status: number,
    readonly retryAfterMs?: number,
  ) {
    super(`status ${status}`);
  }
}

function parseUrl(address: string): URL {
  const url = URL.canParse(address) ? new URL(address.endsWith("/") ? address : `${address}/`) : undefined;
  if (url?.protocol === "http:" || url?.protocol === "https:") return url;
  throw new CurableError(`${address} is not an HTTP address.`, "Give one such as http://127.0.0.1:7790.");
}

function authorization(apiKey = ""): Record<string, string> {
  const key = apiKey.trim();
  if (/^[!-~]*$/.test(key)) return key ? { authorization: `Bearer ${key}` } : {};
  throw new CurableError("The API key holds a character that no key has.", "Copy it again, on one line.");
}

/** The header holds seconds, or a date by the server's clock. */
function retryAfterOf({ headers }: IncomingMessage): number | undefined {
  const value = headers["retry-after"] ?? "";
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  return Date.parse(value) - (Date.parse(headers.date ?? "") || Date.now()) || undefined;
}

async function problemIn(response: IncomingMessage): Promise<Problem | undefined> {
  if (!response.headers["content-type"]?.includes("problem+json")) return undefined;
  const body = await text(response);
  try {
    const problem = JSON.parse(body) as Problem;
    return typeof problem.detail === "string" && typeof problem.cure === "string" ? problem : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the service certainly did nothing on account of the attempt that ended in `error`. */
export const hadNoEffect = (error: unknown) => error instanceof RefusedError || codeOf(error) === "ECONNREFUSED";

export class Connection {
  readonly url: URL;
  private readonly authorization: Record<string, string>;
  private wasReached = false;

  constructor(private readonly options: ClientOptions) {
    const { FORTYARD_URL, FORTYARD_PORT, FORTYARD_API_KEY } = process.env;
    this.url = parseUrl(options.url || FORTYARD_URL || `http://127.0.0.1:${FORTYARD_PORT || 7790}`);
    this.authorization = authorization(options.apiKey || FORTYARD_API_KEY);
  }

  /** Repeats the call until the whole reply is in. `onFailure` may give a signal that ends the pause, and the call. */
  async call<Reply>(
    path: string,
    call: Call,
    read: (response: IncomingMessage) => Promise<Reply>,
    onFailure?: (error: unknown) => AbortSignal | undefined,
  ): Promise<Reply> {
    for (const pause = this.patience(); ; ) {
      try {
        return await read(await this.send(path, call));
      } catch (error) {
        await pause(error, onFailure?.(error));
      }
    }
  }

  /** Gives a function for one series of failures. It pauses after each, and throws once another attempt is of no use. */
  patience(): (error: unknown, signal?: AbortSignal) => Promise<void> {
    const { retrySeconds = DEFAULT_RETRY_SECONDS, onRetry } = this.options;
    let deadline: number | undefined;
    let failures = 0;
    return async (error, signal) => {
      deadline ??= performance.now() + retrySeconds * 1000;
      const leftMs = deadline - performance.now();
      const askedMs = (error instanceof RefusedError || error instanceof GatewayError ? error.retryAfterMs : 0) ?? 0;
      const reason = codeOf(error) ?? (error instanceof CurableError ? error.problem : messageOf(error));
      if (!this.mayPass(error) || leftMs <= Math.max(0, askedMs))
        throw error instanceof CurableError ? error : this.unreachable(reason);
      signal?.throwIfAborted();
      // The random part keeps the clients of a restarted service from coming back all at once.
      const backOffMs = Math.min(PAUSE_MS.first * 2 ** failures++, PAUSE_MS.longest) * (1 - Math.random() / 2);
      const pauseMs = Math.ceil(Math.max(askedMs, Math.min(backOffMs, leftMs)));
      onRetry?.({ reason, pauseMs });
      await sleep(pauseMs, undefined, { signal }).catch(() => signal?.throwIfAborted());
    };
  }

  /** One attempt. Only a successful reply is returned. */
  async send(path: string, { method, headers, body, waitSeconds = 0, expects }: Call): Promise<IncomingMessage> {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const open = this.url.protocol === "https:" ? httpsRequest : httpRequest;
      const timeout = SILENCE_MS + waitSeconds * 1000;
      const options = { method, headers: { ...headers, ...this.authorization }, timeout };
      const request = open(new URL(path, this.url), options, resolve);
      request.on("timeout", () => request.destroy(new Error("timed out")));
      request.on("error", reject).end(body);
    });
    this.wasReached = true;
    const status = response.statusCode ?? 500;
    if (status < 300 && (response.headers["content-type"] ?? "").includes(expects ?? "")) return response;
    const problem = await problemIn(response);
    if (problem) throw new RefusedError(problem, retryAfterOf(response));
    response.destroy();
    if (PASSING_STATUSES.includes(status)) throw new GatewayError(status, retryAfterOf(response));
    const address = this.url.origin + this.url.pathname;
    const cure = status === 413 ? "Have the proxy in front of it allow larger requests." : "Check FORTYARD_URL.";
    throw new CurableError(`${address} does not answer as Fortyard does (status ${status}).`, cure);
  }

  private mayPass(error: unknown): boolean {
    if (error instanceof RefusedError) return PASSING_STATUSES.includes(error.refusal.status);
    if (error instanceof CurableError) return false;
    const code = codeOf(error) ?? "";
    if (code === "ECONNRESET" || code === "EPIPE") this.wasReached = true;
    const mayBeStarting = ["ECONNREFUSED", "ETIMEDOUT", "EAI_AGAIN"].includes(code);
    return this.wasReached || (mayBeStarting && this.options.retrySeconds !== undefined);
  }

  private unreachable(reason: string): CurableError {
    return new CurableError(
      `The service at ${this.url.origin} does not answer (${reason}).`,
      this.wasReached
        ? "Try again when it is back, or allow it longer with --retry-seconds."
        : "Start one with `fortyard serve`, or name another in FORTYARD_URL.",
    );
  }
}
