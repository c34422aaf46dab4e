import { filesFromFields } from "../core/content.ts";
import { fileNameFault, nameClashes, projectPath } from "../core/paths.ts";
import { Refusal } from "../core/problem.ts";
import type { AdmittedRequest } from "../core/request.ts";
import { fetchGit } from "../core/sources/git.ts";
import { Quota, sizeLimitsOf } from "../core/sources/tree.ts";
import { gatherDependencies } from "../fortran/fpm/gather.ts";
import { InvalidProject, projectError } from "../fortran/plan/plan.ts";
import { filesUnder, Project } from "../fortran/project.ts";
import type { JobEnvironment } from "./job-context.ts";

export const FETCH_SECONDS = 120;

/** Files from several origins have not been checked together. */
function checkPaths({ paths }: Project): void {
  const faults = paths.map((name) => ({ name, fault: fileNameFault(name) })).filter(({ fault }) => fault);
  const [first] = [...faults, ...nameClashes(paths)];
  if (first) throw new InvalidProject([projectError(`The fetched path ${JSON.stringify(first.name)} ${first.fault}.`)]);
}

/** The request's files over its git source, with any fpm dependencies that the operator lets the service fetch. */
export async function assembleProject(request: AdmittedRequest, environment: JobEnvironment): Promise<Project> {
  const { gitHosts: hosts, maxima, runner } = environment;
  const files = environment.files ?? filesFromFields(request);
  const submitted = [...files].map(([name, body]) => ({ ...body, name, path: projectPath(name) }));
  if (!request.git && hosts.length === 0) return new Project(submitted);

  const quota = new Quota(sizeLimitsOf(maxima), "project");
  const timeout = AbortSignal.timeout(FETCH_SECONDS * 1000);
  const policy = { hosts, quota, signal: AbortSignal.any([environment.signal, timeout]) };
  try {
    for (const { bytes } of submitted) quota.take(bytes.length, 1);
    const fetched = request.git ? filesUnder("", await fetchGit(request.git, policy)) : [];
    const project = new Project([...fetched, ...submitted]);
    const { names } = runner.toolchain.dialect;
    const whole = await gatherDependencies(
      project,
      { ...request, libraries: runner.offer.libraries },
      names,
      async ({ git }) => git && fetchGit(git, policy),
    );
    checkPaths(whole);
    return whole;
  } catch (error) {
    if (error instanceof Refusal) throw new InvalidProject([projectError(`${error.message} ${error.details.cure}`)]);
    if (policy.signal.aborted)
      throw new InvalidProject([projectError(`Fetching from git was stopped; it may take ${FETCH_SECONDS} s.`)]);
    throw error;
  }
}
