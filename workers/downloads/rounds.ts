/**
 * Runs a job whose build may download. When the build wants what the job lacks, the service fetches that from a listed
 * host and starts over, or ends the job for its client to do so. Failing both, the build goes on without.
 */
import { bareResult, type Diagnostic, type JobResult } from "../../core/job.ts";
import { Refusal } from "../../core/problem.ts";
import type { AdmittedRequest } from "../../core/request.ts";
import { fetchSnapshot } from "../../core/sources/git.ts";
import { allowedGitUrl } from "../../core/sources/git-hosts.ts";
import { type Files, Quota, sizeLimitsOf } from "../../core/sources/tree.ts";
import { fetchWebFile } from "../../core/sources/web-file.ts";
import {
  DOWNLOADS_FOLDER,
  Downloads,
  type Fetch,
  MOST_DOWNLOADS,
  nameOf,
  remoteRefOf,
  SINGLE_FILE,
  type Want,
} from "../../fortran/downloads/downloads.ts";
import { buildTexts, mayDownload } from "../../fortran/downloads/spelling.ts";
import { InvalidProject, projectError } from "../../fortran/plan/plan.ts";
import type { JobEnvironment } from "../job-context.ts";
import { runJob } from "../pipeline.ts";
import { FETCH_SECONDS } from "../sources.ts";
import { allFiles, partDownloads } from "./parting.ts";
import { SuppliedWorkspace } from "./supplied-workspace.ts";

const SEND_IT =
  "The fortyard command fetches it and sends it with the job. The service fetches only from the hosts in FORTYARD_GIT_HOSTS.";

/** Ends a round. */
class Wanting extends Error {
  constructor(readonly log: string) {
    super("the build wants a download");
  }
}

/** All that it fetches counts against the project's limits. */
function fetchFromListedHosts(sent: Files, { gitHosts: hosts, maxima, signal }: JobEnvironment): Fetch {
  let quota: Quota | undefined;
  return async (want) => {
    const timeout = AbortSignal.timeout(FETCH_SECONDS * 1000);
    if (!quota) {
      quota = new Quota(sizeLimitsOf(maxima), "project");
      for (const { bytes } of sent.values()) quota.take(bytes.length, 1);
    }
    const policy = { hosts, quota, signal: AbortSignal.any([signal, timeout]) };
    try {
      if (want.kind === "git") return await fetchSnapshot({ url: want.url, ref: remoteRefOf(want) }, policy);
      return { files: new Map([[SINGLE_FILE, { bytes: await fetchWebFile(want.url, policy) }]]) };
    } catch (error) {
      if (!policy.signal.aborted) throw error;
      throw new Refusal(422, `Fetching it was stopped; that may take ${FETCH_SECONDS} s.`, { cure: SEND_IT });
    }
  };
}

class Rounds {
  private readonly started = performance.now();
  private wanted: Want[] = [];

  constructor(
    private readonly request: AdmittedRequest,
    private readonly environment: JobEnvironment,
    private readonly downloads: Downloads,
    /** A client that sends an index of downloads will bring what is not in it. */
    private readonly clientBrings: boolean,
  ) {}

  async run(fetch: Fetch, queueMs: number): Promise<JobResult> {
    for (;;) {
      this.wanted = [];
      try {
        return this.explained(await runJob(this.request, this.supplied(), queueMs));
      } catch (error) {
        if (!(error instanceof Wanting)) throw error;
        const result = bareResult("invalid_project", this.environment.runner.offer, queueMs);
        if (this.clientBrings) return this.explained({ ...result, build: { ...result.build, log: error.log } });
        for (const want of this.wanted.filter(this.canBeBrought)) await this.downloads.bring(want, fetch);
      }
    }
  }

  private readonly canBeBrought = (want: Want): boolean => {
    const { downloads, environment, request } = this;
    if (downloads.entryFor(want) || downloads.all().length >= MOST_DOWNLOADS) return false;
    if (this.clientBrings) return true;
    // Each round has the whole time limit of a build, so none starts after that has passed once.
    const hasTime = performance.now() - this.started < request.limits.buildSeconds * 1000;
    return hasTime && "url" in allowedGitUrl(want.url, environment.gitHosts);
  };

  private supplied(): JobEnvironment {
    const { environment, downloads } = this;
    const { sandbox, toolchain } = environment.runner;
    const onWanted = (wants: Want[], log: string) => {
      this.wanted = wants;
      if (wants.some(this.canBeBrought)) throw new Wanting(log);
    };
    const terms = { downloads, compilers: Object.values(toolchain.commands), onWanted };
    const supplying = {
      kind: sandbox.kind,
      identity: sandbox.identity,
      open: async (slot?: { reserved?: boolean }) => new SuppliedWorkspace(await sandbox.open(slot), terms),
      isUsable: () => sandbox.isUsable(),
      close: () => sandbox.close(),
    };
    return { ...environment, runner: { ...environment.runner, sandbox: supplying } };
  }

  private explained(result: JobResult): JobResult {
    if (this.wanted.length === 0) return result;
    const lacking = this.wanted.map((want): Diagnostic => {
      const failure = this.downloads.entryFor(want)?.failure;
      return {
        severity: result.verdict === "invalid_project" ? "error" : "warning",
        message: `The build tried to download ${nameOf(want)}, and jobs have no network.`,
        hint: failure ?? SEND_IT,
        origin: "project",
      };
    });
    return { ...result, wanted: this.wanted, diagnostics: [...lacking, ...result.diagnostics] };
  }
}

async function resultOf(sent: AdmittedRequest, given: JobEnvironment, queueMs: number): Promise<JobResult> {
  const whole = await allFiles(sent, given);
  const { files, packed } = partDownloads(whole);
  const [request, environment] = [
    { ...sent, git: undefined },
    { ...given, files },
  ];
  const texts = environment.runner.sandbox.kind === "docker" ? buildTexts(files) : [];
  if (!mayDownload(texts)) return runJob(request, environment, queueMs);
  const downloads = new Downloads(texts, request.variables);
  if (packed.size > 0 && !downloads.unpack(packed))
    throw new InvalidProject([projectError(`The folder ${DOWNLOADS_FOLDER} has no valid index of downloads.`)]);
  const rounds = new Rounds(request, environment, downloads, packed.size > 0);
  return rounds.run(fetchFromListedHosts(whole, environment), queueMs);
}

/** Fetching, and rounds that were given up, count as time spent on the build. */
export async function runWithDownloads(request: AdmittedRequest, environment: JobEnvironment, queueMs: number) {
  const started = performance.now();
  const result = await resultOf(request, environment, queueMs).catch((error) => {
    if (!(error instanceof InvalidProject)) throw error;
    return bareResult("invalid_project", environment.runner.offer, queueMs, error.diagnostics);
  });
  if (environment.signal.aborted) Object.assign(result, { verdict: "cancelled", limit: undefined });
  const [workMs, { runMs }] = [performance.now() - started, result.timing];
  const rounded = (milliseconds: number) => Math.round(milliseconds * 10) / 10;
  return {
    ...result,
    timing: { queueMs, buildMs: rounded(workMs - runMs), runMs, totalMs: rounded(queueMs + workMs) },
  };
}
