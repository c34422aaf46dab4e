/** The package's export. It takes only types from the server's side, so importing it loads none of those libraries. */
import { randomUUID } from "node:crypto";
import { buffer, json } from "node:stream/consumers";
import { createParser, type EventSourceMessage } from "eventsource-parser";
import type { Answer, AnswerRequest } from "../core/answer.ts";
import { CurableError } from "../core/errors.ts";
import type { JobEvent } from "../core/events.ts";
import type { Compiler, Job, JobList, JobResult } from "../core/job.ts";
import type { AdmittedRequest, JobRequestInput } from "../core/request.ts";
import { type Call, type ClientOptions, Connection, hadNoEffect, RefusedError } from "./connection.ts";
import { Uploader } from "./uploading.ts";

export type { Answer, AnswerRequest, Finding, Fix, Outcome } from "../core/answer.ts";
export type { Content } from "../core/content.ts";
export type { JobEvent } from "../core/events.ts";
export type {
  Compiler,
  Diagnostic,
  Fault,
  Job,
  JobList,
  JobResult,
  JobState,
  Mismatch,
  Run,
  Verdict,
} from "../core/job.ts";
export type { Problem } from "../core/problem.ts";
export type { AdmittedRequest, Case, JobRequestInput, Limits, Webhook } from "../core/request.ts";
export type { ClientOptions, Retry } from "./connection.ts";
export { CurableError, RefusedError };

export type FinishedJob = Job & { result: JobResult };

export interface Access {
  keyRequired: boolean;
  /** The name of the key that the client has sent. */
  key: string | null;
  quotas?: { requestsPerMinute: number; jobs: number; cpuSeconds: number };
}

export interface SubmitOptions {
  waitSeconds?: number;
  /** Defaults to a new random one. */
  idempotencyKey?: string;
  /** Ends the retries, unless an attempt may have made a job: then they go on, so that the caller learns its id. */
  signal?: AbortSignal;
}

export interface RunOptions {
  /** Cancels the job, whose result then arrives as usual. If there is no job yet, the call rejects with the reason. */
  signal?: AbortSignal;
  onSubmitted?: (job: Job) => void;
  onEvent?: (event: JobEvent) => void;
}

const jobPath = (id: string) => `v1/jobs/${encodeURIComponent(id)}`;

const posting = (body: unknown, headers = {}): Call => ({
  method: "POST",
  headers: { "content-type": "application/json", ...headers },
  body: JSON.stringify(body),
});

export class Client {
  readonly url: URL;
  private readonly connection: Connection;
  private readonly uploader: Uploader;

  constructor(options: ClientOptions = {}) {
    this.connection = new Connection(options);
    this.uploader = new Uploader(this.connection);
    this.url = this.connection.url;
  }

  /** Submits a job and follows it to its end. */
  async run(request: JobRequestInput, { signal, onSubmitted, onEvent }: RunOptions = {}): Promise<FinishedJob> {
    const job = await this.submit(request, { signal });
    // If the service cannot be told, following it fails as well or gives the job's own result.
    const cancel = () => void this.cancel(job.id).catch(() => {});
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    try {
      onSubmitted?.(job);
      for await (const event of this.events(job.id)) {
        onEvent?.(event);
        if (event.type === "done" && event.job.result) return { ...event.job, result: event.job.result };
      }
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
    throw new CurableError("The job ended without a result.", "The service's log has the cause.");
  }

  /** However often the request has to be sent, it makes one job. */
  async submit(request: JobRequestInput, options: SubmitOptions = {}): Promise<Job> {
    const { waitSeconds = 0, idempotencyKey = randomUUID(), signal } = options;
    signal?.throwIfAborted();
    let mayExist = false;
    const post = (body: object) => {
      const call = { ...posting(body, { "idempotency-key": idempotencyKey }), waitSeconds };
      return this.json<Job>(`v1/jobs?wait=${waitSeconds}`, call, (error) => {
        mayExist ||= !hadNoEffect(error);
        return mayExist ? undefined : signal;
      });
    };
    return this.uploader.send(request, post, signal);
  }

  job(id: string, { waitSeconds = 0 } = {}): Promise<Job> {
    return this.json(`${jobPath(id)}?wait=${waitSeconds}`, { waitSeconds });
  }

  /** Every event of the job exactly once, across lost connections. The last is `done`. */
  async *events(id: string): AsyncGenerator<JobEvent> {
    let pause = this.connection.patience();
    const renewPatience = () => {
      pause = this.connection.patience();
    };
    for (let last = "0"; ; ) {
      const arrived: EventSourceMessage[] = [];
      const parser = createParser({ onEvent: (message) => arrived.push(message), onComment: renewPatience });
      try {
        const call = { headers: { "last-event-id": last }, expects: "text/event-stream" };
        for await (const chunk of (await this.connection.send(`${jobPath(id)}/events`, call)).setEncoding("utf8")) {
          parser.feed(chunk);
          for (const message of arrived.splice(0)) {
            last = message.id ?? last;
            renewPatience();
            yield JSON.parse(message.data) as JobEvent;
            if (message.event === "done") return;
          }
        }
        throw new Error("the events broke off");
      } catch (error) {
        await pause(error);
      }
    }
  }

  cancel(id: string): Promise<Job> {
    return this.json(jobPath(id), { method: "DELETE" });
  }

  /** Takes the `url` of a file that a run wrote. */
  download(url: string): Promise<Buffer> {
    // Made relative, so that the service's own prefix applies and no other host can be named.
    return this.connection.call(`./${url.replace(/^\//, "")}`, {}, buffer);
  }

  /** The job's request, as it was admitted. */
  request(id: string): Promise<AdmittedRequest> {
    return this.json(`${jobPath(id)}/request`, {});
  }

  /** One page of this key's jobs, newest first. */
  list({ limit, before }: { limit?: number; before?: string } = {}): Promise<JobList> {
    const query = new URLSearchParams();
    if (limit !== undefined) query.set("limit", String(limit));
    if (before !== undefined) query.set("before", before);
    return this.json(`v1/jobs?${query}`, {});
  }

  /** Lets anyone who has the address read the job, its request, events and files. */
  share(id: string): Promise<{ url: string }> {
    return this.json(`${jobPath(id)}/share`, { method: "PUT" });
  }

  async unshare(id: string): Promise<void> {
    await this.connection.call(`${jobPath(id)}/share`, { method: "DELETE" }, buffer);
  }

  /** Erases the job and all that is kept of it. */
  async purge(id: string): Promise<void> {
    let mayBeGone = false;
    const noteDoubt = (error: unknown) => {
      mayBeGone ||= !hadNoEffect(error);
      return undefined;
    };
    try {
      await this.connection.call(`${jobPath(id)}?purge=true`, { method: "DELETE" }, buffer, noteDoubt);
    } catch (error) {
      if (!(mayBeGone && error instanceof RefusedError && error.refusal.status === 404)) throw error;
    }
  }

  answer(request: AnswerRequest): Promise<Answer> {
    return this.json("v1/answers", { ...posting(request), waitSeconds: 600 });
  }

  compilers(): Promise<Compiler[]> {
    return this.json("v1/compilers", {});
  }

  /** Whether the service wants a key, and the name of the one in use. */
  access(): Promise<Access> {
    return this.json("v1/access", {});
  }

  private json<Reply>(path: string, call: Call, onFailure?: Parameters<Connection["call"]>[3]): Promise<Reply> {
    return this.connection.call(path, { ...call, expects: "json" }, json, onFailure) as Promise<Reply>;
  }
}
