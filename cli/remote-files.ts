/** Files that are not simply in the named folder: those in an archive, and an fpm project's dependencies. */
import { createReadStream, existsSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { CurableError } from "../core/errors.ts";
import { Refusal } from "../core/problem.ts";
import { readArchive } from "../core/sources/archive.ts";
import type { Files } from "../core/sources/tree.ts";
import type { FpmChoice, MissingDependency } from "../fortran/fpm/dependencies.ts";
import { gatherDependencies } from "../fortran/fpm/gather.ts";
import { filesUnder, Project } from "../fortran/project.ts";
import { cachedSnapshot, localQuota } from "./fetching/cache.ts";
import { type LocalProject, readLocalProject, unreadable } from "./local-files.ts";

/** A dependency's library is all that is built, and these can be most of its bytes. */
const NOT_LIBRARY = /^(docs?|pages|media|logos?|pictures|assets|\.\w+)\/|\.(png|jpe?g|gif|svg|pdf|md|html)$/i;

function curable(error: unknown): never {
  throw error instanceof Refusal ? new CurableError(error.message, error.details.cure) : error;
}

export async function readLocalArchive(path: string): Promise<LocalProject> {
  const files = await readArchive(createReadStream(path), localQuota("archive")).catch((error) =>
    curable(error instanceof Refusal ? error : unreadable(path, error)),
  );
  return { root: resolve(path), files, warnings: [] };
}

/** Adds dependencies where the service looks for them: from their local folders, from an earlier fpm build, or from git. */
export async function withDependencies(
  local: LocalProject,
  choice: FpmChoice,
  compilers: string[],
): Promise<LocalProject> {
  /** Where on this machine each part of the project lies. */
  const origins = new Map([[".", local.root]]);
  const localPathOf = (path: string) => {
    const [part = ".", origin] = [...origins].findLast(([at]) => `${path}/`.startsWith(`${at}/`)) ?? [".", local.root];
    return origin && join(origin, relative(part, path));
  };

  async function obtain({ name, folder, declaredBy, git, path }: MissingDependency): Promise<Files | undefined> {
    const owner = localPathOf(declaredBy.folder);
    const places = [...(path && owner ? [resolve(owner, path)] : []), join(local.root, folder)];
    const place = places.find((candidate) => existsSync(join(candidate, "fpm.toml")));
    // A fetched package has no folder here, so its manifest cannot have local files sent.
    origins.set(folder, place ?? "");
    const files = place
      ? readLocalProject([place]).files
      : git && (await cachedSnapshot(git, `${name} from ${git.url}`)).files;
    return files && new Map([...files].filter(([file]) => !NOT_LIBRARY.test(file)));
  }

  let project = new Project(filesUnder("", local.files));
  // A feature may name a dependency for one family of compilers only.
  const families = new Set(compilers.map((id) => id.replace(/-\d.*/, "")));
  for (const family of families.size > 0 ? families : ["gfortran"]) {
    project = await gatherDependencies(project, choice, [family], obtain).catch(curable);
  }
  const files = new Map(project.all().map((file) => [file.name, file]));
  return { ...local, files, originOf: localPathOf };
}
