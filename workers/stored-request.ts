import type { Maxima } from "../core/config.ts";
import { filesFromFields } from "../core/content.ts";
import { messageOf } from "../core/errors.ts";
import type { Offer } from "../core/job.ts";
import { type AdmittedRequest, admittedRequestSchema, type Limits, quote, sizeOfRequest } from "../core/request.ts";
import { emptyFiles, manifestSchema } from "../core/sources/manifest.ts";
import { type Manifest, PieceReader, sizeOfListed } from "../core/sources/pieces.ts";
import type { Files } from "../core/sources/tree.ts";
import type { StartedJob } from "../core/store/jobs.ts";
import { FORMAT, PIECES_FORMAT } from "../core/store/names.ts";
import { asBuffer } from "../core/threads/messages.ts";

const BEYOND_LIMITS = "the job's files are beyond this worker's limits, which differ from the API's";

/** Files that are in pieces are left empty. */
function parse({ format, request, files }: StartedJob): { request: AdmittedRequest; manifest?: Manifest } {
  const fields = JSON.parse(Buffer.concat(request).toString());
  if (format === PIECES_FORMAT && !files) throw new Error("its files are missing");
  const manifest = files && manifestSchema.parse(JSON.parse(asBuffer(files.manifest).toString()));
  const { data, error } = admittedRequestSchema.safeParse(
    manifest ? { ...fields, files: emptyFiles(manifest.files) } : fields,
  );
  if (error) throw new Error(`${quote(error.issues[0]?.path.join(".") ?? "")} ${error.issues[0]?.message}`);
  return { request: data, manifest };
}

interface Unpacked {
  /** Without its files. */
  request: AdmittedRequest;
  files: Files;
}

function read(job: StartedJob, maxima: Maxima): Unpacked | string {
  try {
    const { request, manifest } = parse(job);
    const bytes = sizeOfRequest(request) + sizeOfListed(manifest?.files ?? []);
    if (Object.keys(request.files).length > maxima.files || bytes > maxima.projectMiB * 2 ** 20) return BEYOND_LIMITS;
    const files = filesFromFields(request);
    if (manifest && job.files) {
      const reader = new PieceReader(manifest.pieces, job.files.pieces);
      for (const [path, size] of manifest.files) files.set(path, { ...files.get(path), bytes: reader.whole(size) });
      // The job outlives this, and would hold the pieces for as long as it runs.
      job.files = undefined;
    }
    return { request: { ...request, files: {} }, files };
  } catch (error) {
    return `the stored request is not valid: ${messageOf(error)}`;
  }
}

/** Whoever can write to Redis can queue a job, so a worker checks it as the API did and holds it to its own limits. */
export function readStoredRequest(job: StartedJob, offer: Offer, maxima: Maxima): Unpacked | { fault: string } {
  if (job.format !== FORMAT && job.format !== PIECES_FORMAT)
    return { fault: `the job is stored in format ${job.format}, and this worker reads ${FORMAT} and ${PIECES_FORMAT}` };
  const unpacked = read(job, maxima);
  if (typeof unpacked === "string") return { fault: unpacked };
  const { request } = unpacked;
  if (request.compiler && request.compiler !== offer.id)
    return { fault: `a job for ${quote(request.compiler)} was in the queue of ${offer.id}` };
  for (const name of Object.keys(request.limits) as (keyof Limits)[])
    request.limits[name] = Math.min(request.limits[name], maxima[name]);
  return unpacked;
}
