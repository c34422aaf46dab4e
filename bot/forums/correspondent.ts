import { DelayedError, Queue, Worker } from "bullmq";
import type { Answer } from "../../core/answer.ts";
import type { Logger } from "../../core/log.ts";
import { connectRedis, KEY_PREFIX } from "../../core/redis.ts";
import type { BotSettings } from "../settings.ts";
import { type Desk, respond } from "./conversation.ts";
import { Discourse } from "./discourse.ts";
import type { Forum, Question } from "./forum.ts";
import { Github } from "./github.ts";
import { RateLimited, Unauthorised } from "./http.ts";
import { digestOf, Ledger } from "./ledger.ts";
import { poll } from "./polling.ts";

const BUSY_MS = 500;
/** While a forum refuses the bot's key, the pause doubles from the first to the longest, and questions are kept. */
const UNAUTHORISED_MS = { first: 1000, longest: 60_000, kept: 7 * 86_400_000 };
/** Doubling from a second, twelve attempts span about half an hour. */
const RETRIES = {
  attempts: 12,
  backoff: { type: "exponential", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: true,
};

/** The bot's presence on one forum. */
export interface Correspondent {
  forum: Forum;
  /** Resolves once the question is safely queued. False, if there is nothing to do about it. */
  accept(question: Question): Promise<boolean>;
  stop(): Promise<void>;
}

export interface Office {
  settings: BotSettings;
  redisUrl: string;
  log: Logger;
  answer(post: string): Promise<Answer>;
}

async function start(
  forum: Forum,
  { settings, redisUrl, log, answer }: Office,
  pollSeconds?: number,
): Promise<Correspondent> {
  const [prompt, patient] = [
    await connectRedis(redisUrl, log, { patient: false }),
    await connectRedis(redisUrl, log, { patient: true }),
  ];
  // A dry run keeps its own books, so that it does not use up the questions of the real one.
  const site = settings.dryRun ? `${forum.site} dry` : forum.site;
  const desk: Desk = { forum, ledger: new Ledger(prompt, site), settings, log, answer };
  const name = `forum-${digestOf(site)}`;
  const queue = new Queue<{ id: string }>(name, { connection: prompt, prefix: KEY_PREFIX });

  const pauseAfter = (error: unknown, waitedMs: number): number | undefined => {
    if (error instanceof RateLimited) return error.waitMs;
    if (!(error instanceof Unauthorised) || waitedMs > UNAUTHORISED_MS.kept) return undefined;
    log.error({ site: forum.site, reason: error.message }, "the forum refuses the bot's key; questions are kept");
    return Math.min(Math.max(waitedMs, UNAUTHORISED_MS.first), UNAUTHORISED_MS.longest);
  };
  /** How long to put the question off, if it cannot be dealt with now. */
  const attend = async (id: string, queuedAt: number): Promise<number> => {
    try {
      return (
        (await desk.ledger.pausedMs()) || ((await desk.ledger.exclusively(id, () => respond(id, desk))) ? 0 : BUSY_MS)
      );
    } catch (error) {
      const waitMs = pauseAfter(error, Date.now() - queuedAt);
      if (waitMs === undefined) throw error;
      await desk.ledger.pause(waitMs);
      return waitMs;
    }
  };
  const worker = new Worker<{ id: string }>(
    name,
    async (job, token) => {
      const waitMs = await attend(job.data.id, job.timestamp);
      if (waitMs === 0) return;
      await job.moveToDelayed(Date.now() + waitMs, token);
      throw new DelayedError();
    },
    { connection: patient, prefix: KEY_PREFIX, lockDuration: 10_000, stalledInterval: 5000, maxStalledCount: 5 },
  );
  worker.on("failed", (job, error) => log.warn({ post: job?.data.id, reason: error.message }, "answering failed"));
  // The connections report an outage themselves.
  for (const emitter of [queue, worker] as NodeJS.EventEmitter[]) emitter.on("error", () => {});

  const accept = async (question: Question) => {
    if (settings.ignored.includes(question.author.toLowerCase())) return false;
    if (question.dormant && !(await desk.ledger.isEngaged(question.id))) return false;
    if (!(await desk.ledger.note(question))) return false;
    const jobId = `post-${question.id}-${question.revision}-${digestOf(question.text)}`;
    await queue.add("question", { id: question.id }, { ...RETRIES, jobId });
    return true;
  };
  const stopping = new AbortController();
  if (pollSeconds && forum instanceof Discourse) void poll(forum, pollSeconds, desk, accept, stopping.signal);
  return {
    forum,
    accept,
    async stop() {
      stopping.abort();
      await worker.close(patient.status !== "ready");
      await queue.close();
      for (const redis of [prompt, patient]) redis.disconnect();
    },
  };
}

export async function startCorrespondents(office: Office): Promise<Map<Question["forum"], Correspondent>> {
  const { discourse, github } = office.settings;
  const started = new Map<Question["forum"], Correspondent>();
  if (discourse) started.set("discourse", await start(new Discourse(discourse), office, discourse.pollSeconds));
  if (github) started.set("github", await start(new Github(github), office));
  return started;
}
