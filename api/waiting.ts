import type { FastifyReply } from "fastify";
import type { Job } from "../core/job.ts";
import { findJob } from "./access/ownership.ts";
import { jobDownload, type Loaded, load } from "./downloads.ts";
import { lifetimeOf } from "./lifetime.ts";
import { isOutage } from "./problems.ts";
import type { Services } from "./services.ts";

interface Sight {
  isDone: boolean;
  json: Loaded;
}

/** The job once it is done, or as it stands after `seconds`. The wait outlasts an outage of Redis: the job does too. */
export async function awaitJob(known: Job, seconds: number, reply: FastifyReply, services: Services): Promise<Sight> {
  let sight: Sight = { isDone: false, json: Buffer.from(JSON.stringify(known)) };
  const look = async () => {
    try {
      const head = await findJob(known.id, reply.request.caller, "read", services);
      sight = {
        isDone: head.job.state === "done",
        json: await load(await jobDownload(head, services), reply, services),
      };
    } catch (error) {
      if (!isOutage(error, services) || known.state === "done") throw error;
    }
  };
  if (seconds > 0 && known.state !== "done") {
    for await (const _ of services.watch.changes(known.id, "done", lifetimeOf(reply, services, seconds))) {
      await look();
      if (sight.isDone) return sight;
    }
  }
  await look();
  return sight;
}
