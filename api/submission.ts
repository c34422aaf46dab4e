import type { Job } from "../core/job.ts";
import { Refusal } from "../core/problem.ts";
import type { Creation } from "../core/store/jobs.ts";
import type { Caller } from "./access/callers.ts";
import { findJob } from "./access/ownership.ts";
import { findOffer } from "./admission.ts";
import { type PreparedJob, prepareJob } from "./intake.ts";
import { overdrawn } from "./problems.ts";
import type { Services } from "./services.ts";
import { readJson } from "./uploads/bodies.ts";
import { badManifest } from "./uploads/pieces.ts";
import type { Arrival } from "./uploads/reception.ts";

function refusalFor(creation: Exclude<Creation, { outcome: "created" }>, { quotas }: Caller): Refusal {
  if (creation.outcome === "jobs") {
    const details = { field: "jobs", limit: quotas?.jobs, cure: "Wait for some to finish, or cancel them." };
    return new Refusal(429, `The limit is ${quotas?.jobs} jobs in flight.`, details);
  }
  if (creation.outcome === "cpu") return overdrawn(quotas?.cpuSeconds, creation.waitMs);
  if (creation.outcome === "bytes") {
    const details = { field: "queueBytes", cure: "Wait for some of your jobs to finish, or cancel them." };
    return new Refusal(429, "Your jobs in flight would take more than half of the queue's room.", details);
  }
  if (creation.outcome === "notices") {
    const details = { field: "webhook", limit: quotas?.jobs, cure: "Mend their receiver, or leave the webhook out." };
    return new Refusal(429, `${quotas?.jobs} of your webhooks have yet to be delivered.`, details, 60);
  }
  if (creation.outcome === "missing") {
    const { missing } = creation;
    const cure = "Send each that `missing` names with PUT /v1/pieces/DIGEST, and then this request again.";
    return new Refusal(409, `The service lacks ${missing.length} of the pieces.`, { field: "stored", missing, cure });
  }
  if (creation.outcome === "sizes") return badManifest("The pieces do not hold as many bytes as the files.");
  if (creation.outcome === "full") return new Refusal(503, "The queue is full.", { cure: "Try again shortly." }, 5);
  const cure = "Use a new key for each different request.";
  return new Refusal(422, "The Idempotency-Key was used for another request.", { field: "Idempotency-Key", cure });
}

interface Submission {
  job: Job;
  replayed: boolean;
}

async function enqueue(prepared: PreparedJob, caller: Caller, services: Services): Promise<Submission> {
  const { jobs } = services.storeFor(prepared.json.length + (prepared.upload?.fileBytes ?? 0));
  const replay = async (id: string) => ({ job: (await findJob(id, caller, "read", services)).job, replayed: true });

  const offer = await findOffer(prepared.compiler, services);
  if (offer instanceof Refusal) {
    const earlier = await jobs.replayOf(prepared);
    if (earlier) return replay(earlier);
    throw offer;
  }
  const creation = await jobs.accept(prepared, offer, caller);
  if (creation.outcome === "replayed") return replay(creation.id);
  if (creation.outcome !== "created") throw refusalFor(creation, caller);
  services.log.info({ job: creation.job.id, owner: caller.id }, "job accepted");
  return { job: creation.job, replayed: false };
}

/** The one way into the queue. Once this has returned, the job will get exactly one result. */
export async function submitJob(
  arrival: Arrival,
  patron: { caller: Caller; signal: AbortSignal },
  services: Services,
  idempotencyKey?: string,
): Promise<Submission> {
  const { caller } = patron;
  const { labour, config } = services;
  const terms = { caller: { id: caller.id, kind: caller.kind, maxima: caller.maxima }, config, idempotencyKey };
  const { brief } = arrival;
  const prepared = brief && labour.atOnce(caller, () => prepareJob(readJson([brief], caller.maxima), terms));
  if (prepared) return enqueue(prepared.result, caller, services);
  // Storing is part of the turn, which bounds the unpacked projects in memory, and each owner's load on Redis.
  return labour
    .begin(patron, async (run) =>
      enqueue(await run("prepareJob", { body: await arrival.unwrap(), terms }), caller, services),
    )
    .finally(() => arrival.discard());
}
