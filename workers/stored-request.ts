import type { Maxima } from "../core/config.ts";
import { messageOf } from "../core/errors.ts";
import type { Offer } from "../core/job.ts";
import { type AdmittedRequest, admittedRequestSchema, type Limits, quote, sizeOfRequest } from "../core/request.ts";
import type { StartedJob } from "../core/store/jobs.ts";
import { FORMAT } from "../core/store/names.ts";

function parse(json: string): AdmittedRequest | string {
  try {
    const { data, error } = admittedRequestSchema.safeParse(JSON.parse(json));
    return data ?? `${quote(error.issues[0]?.path.join(".") ?? "")} ${error.issues[0]?.message}`;
  } catch (error) {
    return messageOf(error);
  }
}

/** Whoever can write to Redis can queue a job, so a worker checks it as the API did and holds it to its own limits. */
export function readStoredRequest(
  { format, request: pieces }: StartedJob,
  offer: Offer,
  maxima: Maxima,
): { request: AdmittedRequest } | { fault: string } {
  if (format !== FORMAT) return { fault: `the job is stored in format ${format}, and this worker reads ${FORMAT}` };
  const request = parse(Buffer.concat(pieces).toString());
  if (typeof request === "string") return { fault: `the stored request is not valid: ${request}` };
  if (request.compiler && request.compiler !== offer.id)
    return { fault: `a job for ${quote(request.compiler)} was in the queue of ${offer.id}` };
  if (Object.keys(request.files).length > maxima.files || sizeOfRequest(request) > maxima.projectMiB * 2 ** 20)
    return { fault: "the job's files are beyond this worker's limits, which differ from the API's" };
  for (const name of Object.keys(request.limits) as (keyof Limits)[])
    request.limits[name] = Math.min(request.limits[name], maxima[name]);
  return { request };
}
