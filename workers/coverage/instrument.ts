import type { AdmittedRequest } from "../../core/request.ts";
import { COVERAGE_FLAGS, NOTES_EXTENSION } from "../../fortran/coverage/gcov.ts";
import { InvalidProject, projectError } from "../../fortran/plan/plan.ts";
import { sha256 } from "../../fortran/project.ts";
import type { BuildCache, CacheEntry } from "../build/cache.ts";
import type { JobContext, Runner } from "../job-context.ts";

/** Well above the notes of the largest object that the cache takes. */
const MAX_NOTES_BYTES = 256 << 20;

/** The request as it is to be planned. To a project kind, coverage is only more flags. */
export function withCoverageFlags(request: AdmittedRequest, { toolchain }: Runner): AdmittedRequest {
  if (!request.coverage) return request;
  if (toolchain.dialect.names.includes("gfortran")) return { ...request, flags: [...request.flags, ...COVERAGE_FLAGS] };
  const refusal = projectError(`Coverage is measured only with gfortran, and this job's compiler is ${toolchain.id}.`);
  const hint = "Use --compiler gfortran with --coverage, and test the other compilers without it.";
  throw new InvalidProject([{ ...refusal, hint }]);
}

/** The compiler writes notes beside each object, and gcov needs them. So they enter and leave the cache with it. */
export function cachingNotes(job: JobContext): JobContext {
  if (!job.request.coverage) return job;
  const { cache, stage } = job;
  // A job that names the same flags itself stores its objects without notes.
  const ownKey = (key: string) => sha256("with notes", key);
  const isNotes = ({ path }: { path: string }) => path.endsWith(NOTES_EXTENSION);

  async function putWithNotes(key: string, entry: CacheEntry, object: string): Promise<void> {
    const path = object.replace(/\.o$/, NOTES_EXTENSION);
    // A workspace keeps the order of its calls, so this is read before any program starts.
    const bytes = await stage.workspace.read(path, MAX_NOTES_BYTES);
    cache.put(key, bytes ? { ...entry, files: [...entry.files, { path, bytes }] } : entry);
  }

  const withNotes: BuildCache = {
    async get(key) {
      const entry = await cache.get(ownKey(key));
      stage.add(entry?.files.filter(isNotes) ?? []);
      return entry && { ...entry, files: entry.files.filter((file) => !isNotes(file)) };
    },
    put(key, entry) {
      const object = entry.files.find(({ path }) => path.endsWith(".o"));
      if (!object) return cache.put(ownKey(key), entry);
      putWithNotes(ownKey(key), entry, object.path).catch(() => {}); // the job meets a lost workspace by itself
    },
  };
  return { ...job, cache: withNotes };
}
