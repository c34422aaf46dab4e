/** Gives the bot the same way into the queue as any client. */
import pLimit from "p-limit";
import { usualCompilers } from "../bot/compilers.ts";
import type { BotSettings } from "../bot/settings.ts";
import type { Need, Progress } from "../bot/steps.ts";
import type { Answer, AnswerRequest } from "../core/answer.ts";
import { DEFAULT_COMPILER } from "../core/fleet.ts";
import { Refusal } from "../core/problem.ts";
import type { Caller } from "./access/callers.ts";
import { findOffer } from "./admission.ts";
import { readQuestion } from "./intake.ts";
import { callerHasGone, isOutage } from "./problems.ts";
import type { Services } from "./services.ts";
import { submitJob } from "./submission.ts";
import { readJson } from "./uploads/bodies.ts";
import { type Arrival, jsonArrival } from "./uploads/reception.ts";

const PATIENCE_MS = 300_000;

export interface Asker {
  caller: Caller;
  /** Whether the jobs to which the reply links are opened to everyone. */
  share: boolean;
  signal: AbortSignal;
}

async function awaitResult(id: string, signal: AbortSignal, services: Services): Promise<Buffer> {
  const { store, watch } = services;
  const deadline = Date.now() + PATIENCE_MS;
  for await (const _ of watch.changes(id, "done", signal)) {
    try {
      const head = await store.records.head(id);
      if (!head) break;
      const result = head.job.state === "done" && (await services.storeFor(head.resultBytes).payloads.result(id));
      if (result) return Buffer.concat(result);
    } catch (error) {
      if (!isOutage(error, services)) throw error;
    }
    if (Date.now() > deadline) break;
  }
  await store.jobs.cancel(id);
  throw new Refusal(503, "The answer's jobs were not finished.", { cure: "Try again shortly." });
}

/** Gives the JSON that each need asks for. */
function supplierFor(asker: Asker, services: Services): (need: Need) => Promise<Buffer> {
  const { caller, share, signal } = asker;
  const ids = new Map<string, string>();
  const withinQuota = pLimit(caller.quotas?.jobs ?? Number.POSITIVE_INFINITY);
  async function runJob(key: string, request: string): Promise<Buffer> {
    if (signal.aborted) throw callerHasGone();
    const { job } = await submitJob(jsonArrival(request), asker, services);
    ids.set(key, job.id);
    return awaitResult(job.id, signal, services);
  }
  async function linkTo(key: string): Promise<Buffer> {
    const id = ids.get(key);
    if (!id) throw new Error("the result is of no job of this answer");
    if (share) await services.store.jobs.share(id, true);
    return Buffer.from(JSON.stringify(`${services.config.publicUrl}/jobs/${id}`));
  }
  return (need) => ("request" in need ? withinQuota(runJob, need.key, need.request) : linkTo(need.linkTo));
}

/** The rules know gfortran's messages best, so it leads wherever it is available. */
async function chooseCompilers(
  asked: string[] | undefined,
  settings: BotSettings,
  services: Services,
): Promise<[string, ...string[]]> {
  const available = asked ? [] : (await services.compilers({ fresh: false })).filter((each) => each.available);
  const offered = available.map(({ id }) => id);
  const listed =
    settings.compilers.length > 0 ? settings.compilers.filter((id) => offered.includes(id)) : usualCompilers(offered);
  const [lead = settings.compilers[0] ?? DEFAULT_COMPILER, ...others] = new Set(asked ?? listed);
  // A compiler that was asked for by name is refused, as in a job, and not left out in silence.
  for (const compiler of asked ?? []) {
    const offer = await findOffer(compiler, services);
    if (offer instanceof Refusal) throw offer;
  }
  return [lead, ...others];
}

export async function takeQuestion(arrival: Arrival, asker: Asker, { labour, bot }: Services): Promise<AnswerRequest> {
  const terms = { maxima: asker.caller.maxima, postBytes: bot.postBytes };
  const { brief } = arrival;
  const question = brief && labour.atOnce(asker.caller, () => readQuestion(readJson([brief], terms.maxima), terms));
  if (question) return question.result;
  return labour
    .begin(asker, async (run) => run("readQuestion", { body: await arrival.unwrap(), terms }))
    .finally(() => arrival.discard());
}

/** The bot's own work is done on threads, in the asker's turns. Here its needs are seen to. */
export async function answer({ post, compilers }: AnswerRequest, asker: Asker, services: Services): Promise<Answer> {
  const { labour, bot, config } = services;
  const { extraction, hasCode } = await labour.begin(asker, (run) => run("readPost", post));
  const progress: Progress = {
    extraction,
    compilers: hasCode ? await chooseCompilers(compilers, bot, services) : [],
    hasLinks: Boolean(config.publicUrl),
    limits: asker.caller.maxima,
    supplies: new Map(),
  };
  const supply = supplierFor(asker, services);
  const underWay = new Map<string, Promise<unknown>>();
  const failures = new Map<string, unknown>();
  function seeTo(need: Need): Promise<unknown> {
    const fail = (error: unknown) => {
      failures.set(need.key, error);
      return null;
    };
    const supplied =
      underWay.get(need.key) ??
      supply(need)
        .catch(fail)
        .then((json) => progress.supplies.set(need.key, json));
    underWay.set(need.key, supplied);
    return supplied;
  }
  for (;;) {
    const step = await labour.continue(asker, (run) => run("advanceAnswer", progress));
    if ("answer" in step) return step.answer;
    if ("lacks" in step) throw failures.get(step.lacks);
    await Promise.race(step.needs.map(seeTo));
  }
}
