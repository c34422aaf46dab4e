import type { Config, Maxima } from "../core/config.ts";
import { sizeOf } from "../core/content.ts";
import { messageOf } from "../core/errors.ts";
import { DEFAULT_COMPILER, FALLBACK_COMPILER } from "../core/fleet.ts";
import type { Compiler, Offer } from "../core/job.ts";
import { Refusal } from "../core/problem.ts";
import { type AdmittedRequest, type JobRequest, type Limits, quote, sizeOfRequest } from "../core/request.ts";
import { allowedGitUrl } from "../core/sources/git-hosts.ts";
import { LEAVE_OUT, largestFiles } from "../core/sources/largest.ts";
import { type Manifest, sizeOfListed } from "../core/sources/pieces.ts";
import { type Caller, keyNeeded } from "./access/callers.ts";
import { tooManyFiles } from "./json-body.ts";
import { checkLiteral } from "./notices/destinations.ts";
import type { Services } from "./services.ts";

export type Applicant = Pick<Caller, "id" | "kind" | "maxima">;

/** With a manifest, the request's own files are empty. */
function checkSize(request: JobRequest, maxima: Maxima, { files: listed = [] }: Partial<Manifest> = {}): void {
  if (Object.keys(request.files).length > maxima.files) throw tooManyFiles(maxima.files);
  const limit = maxima.projectMiB * 2 ** 20;
  const bytes = sizeOfRequest(request) + sizeOfListed(listed);
  if (bytes <= limit) return;
  const sizes = new Map(Object.entries(request.files).map(([path, content]) => [path, sizeOf(content)]));
  for (const [path, size] of listed) sizes.set(path, size);
  const field = sizeOf(request.stdin) > limit ? "stdin" : "files";
  const cause = `The files and input hold ${bytes} bytes, and the limit is ${maxima.projectMiB} MiB.`;
  const cure = `${LEAVE_OUT}, or have the operator raise FORTYARD_MAX_PROJECT_MIB.`;
  throw new Refusal(413, field === "files" ? `${cause} ${largestFiles(sizes)}` : cause, { field, limit, cure });
}

function checkGit({ git }: JobRequest, { gitHosts }: Config): void {
  const allowed = git && allowedGitUrl(git.url, gitHosts);
  if (!allowed || !("fault" in allowed)) return;
  throw new Refusal(422, `git.url ${allowed.fault}.`, {
    field: "git.url",
    cure: "Send the files or an archive instead.",
  });
}

/** These make the service connect elsewhere, and only someone who is known may have it do so. */
function checkReach({ git, webhook }: JobRequest, { kind }: Applicant): void {
  const field = git ? "git" : webhook && "webhook";
  if (field && kind === "anonymous") throw keyNeeded(`The field ${field} needs an API key.`, 403, field);
}

/** A name is judged when it is connected to. */
function checkWebhook({ webhook }: JobRequest, { webhookNetworks }: Config): void {
  try {
    if (webhook) checkLiteral(new URL(webhook.url), webhookNetworks);
  } catch (error) {
    const cure = "Give a public address, or have the operator list its network in FORTYARD_WEBHOOK_NETWORKS.";
    throw new Refusal(422, `webhook.url: ${messageOf(error)}.`, { field: "webhook.url", cure });
  }
}

function decideLimits(request: JobRequest, maxima: Maxima, { defaults }: Config): Limits {
  const decide = (name: keyof Limits, fallback = maxima[name]) => {
    const [asked, limit] = [request.limits[name], maxima[name]];
    if (asked === undefined || asked <= limit) return asked ?? Math.min(fallback, limit);
    const cure = `Ask for ${limit} or less, or have the operator raise the limit.`;
    throw new Refusal(400, `limits.${name} is ${asked}, above the limit of ${limit}.`, {
      field: `limits.${name}`,
      limit,
      cure,
    });
  };
  return {
    buildSeconds: decide("buildSeconds"),
    runSeconds: decide(
      "runSeconds",
      request.action === "test" && !request.cases ? defaults.testSeconds : defaults.runSeconds,
    ),
    memoryMiB: decide("memoryMiB"),
    outputKiB: decide("outputKiB", defaults.outputKiB),
  };
}

function refuseCompiler(id: string, compilers: Compiler[]): Refusal {
  const available = compilers.filter((compiler) => compiler.available).map((compiler) => compiler.id);
  const known = compilers.find((compiler) => compiler.id === id);
  const choose = available.length > 0 ? `Choose from: ${available.join(", ")}.` : "See /v1/compilers.";
  if (!known) return new Refusal(422, `The compiler ${quote(id)} is unknown.`, { field: "compiler", cure: choose });
  if (!known.version && available.length > 0) {
    const cure = `${choose} The operator adds it with \`fortyard images build ${id}\`.`;
    return new Refusal(422, `The compiler ${quote(id)} is not installed on this service.`, { field: "compiler", cure });
  }
  const cure = "Try again shortly. The operator starts a worker with `fortyard worker`.";
  return new Refusal(503, `No worker is offering the compiler ${quote(id)} now.`, { field: "compiler", cure });
}

/** For a job that names no compiler this is only the likely one: a worker decides when the job starts. */
export async function findOffer(id: string | undefined, services: Services): Promise<Offer | Refusal> {
  const wanted = id ? [id] : [DEFAULT_COMPILER, FALLBACK_COMPILER];
  const firstOffered = (compilers: Compiler[]) =>
    wanted.flatMap((each) => compilers.filter((compiler) => compiler.id === each && compiler.available))[0];
  let compilers = await services.compilers({ fresh: false });
  if (!firstOffered(compilers)) compilers = await services.compilers({ fresh: true });
  const compiler = firstOffered(compilers);
  if (!compiler?.version) return refuseCompiler(id ?? DEFAULT_COMPILER, compilers);
  return { id: compiler.id, version: compiler.version, sandbox: compiler.sandbox };
}

/** Holds a well-formed request to the caller's limits, and settles what it leaves open. */
export function admit(request: JobRequest, caller: Applicant, config: Config, manifest?: Manifest): AdmittedRequest {
  checkSize(request, caller.maxima, manifest);
  checkReach(request, caller);
  checkGit(request, config);
  checkWebhook(request, config);
  const limits = decideLimits(request, caller.maxima, config);
  // The flag is common in pasted commands, and it leaves nothing to link.
  const action = request.flags.includes("-fsyntax-only") ? "check" : request.action;
  return { ...request, action, limits };
}
