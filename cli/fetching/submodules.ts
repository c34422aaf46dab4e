/** Fills in the submodules that a checkout has not checked out. The checkout itself is left as it is. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join, posix, relative, resolve, sep } from "node:path";
import { messageOf } from "../../core/errors.ts";
import { isLocalAddress, submoduleAddress } from "../../core/sources/addresses.ts";
import { isWithin, type LocalProject } from "../local-files.ts";

interface Submodule {
  folder: string;
  url: string;
  ref?: string;
  isPinned: boolean;
}

/** Empty, if git fails or is not installed. */
function git(folder: string, ...args: string[]): string {
  const { status, stdout } = spawnSync("git", args, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 });
  return status === 0 ? stdout : "";
}

const isEmptyFolder = (path: string) =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() === true && readdirSync(path).length === 0;

function settingsOf(listing: string): Map<string, string> {
  return new Map(listing.split("\0").map((entry) => entry.split("\n") as [string, string]));
}

/** Those that the `.gitmodules` in `top` lists and that have no files. */
function absentIn(top: string): Submodule[] {
  const listed = settingsOf(git(top, "config", "--null", "--list", "--file=.gitmodules"));
  const isRepository = existsSync(join(top, ".git"));
  const own = settingsOf(isRepository ? git(top, "config", "--null", "--list", "--local") : "");
  return [...listed].flatMap(([key, path]) => {
    const name = /^(submodule\..+)\.path$/.exec(key)?.[1];
    const setting = (field: string) => own.get(`${name}.${field}`) ?? listed.get(`${name}.${field}`);
    const address = name && setting("url");
    if (!address || !path || setting("update") === "none") return [];
    const folder = resolve(top, path);
    if (!isWithin(top, folder) || (existsSync(folder) && !isEmptyFolder(folder))) return [];
    const commit = /^160000 (\w+)/.exec(git(top, "--literal-pathspecs", "ls-files", "--stage", "--", path))?.[1];
    // An archive of a repository keeps an empty folder for each submodule, and loses its commit.
    if (!commit && (isRepository || !existsSync(folder))) return [];
    const url = submoduleAddress(address, own.get("remote.origin.url") ?? top);
    const isRelative = isLocalAddress(url) && !url.startsWith("file:");
    const ref = commit ?? setting("branch")?.replace(/^\.$/, "HEAD");
    return { folder, url: isRelative ? resolve(top, url) : url, ref, isPinned: commit !== undefined };
  });
}

/** The folders whose `.gitmodules` may concern the project: its own, and the top of the checkout that holds it. */
function listingFolders({ root, files }: LocalProject): string[] {
  let top = root;
  while (!existsSync(join(top, ".git")) && top !== dirname(top)) top = dirname(top);
  const within = [...files.keys()].filter((path) => posix.basename(path) === ".gitmodules");
  const folders = new Set([top, ...within.map((path) => join(root, posix.dirname(path)))]);
  return [...folders].filter((folder) => existsSync(join(folder, ".gitmodules")));
}

/** One that cannot be fetched is only a warning, since the build may do without it. */
export async function withSubmodules(project: LocalProject, paths: string[]): Promise<LocalProject> {
  const isWanted = ({ folder }: Submodule) => paths.some((path) => isWithin(resolve(path), folder));
  for (const submodule of listingFolders(project).flatMap(absentIn).filter(isWanted)) {
    const path = relative(project.root, submodule.folder).split(sep).join("/");
    if (project.excludes?.(path)) continue;
    const { cachedSnapshot } = await import("./cache.ts");
    try {
      const { files, commit } = await cachedSnapshot(submodule, `the submodule ${path} from ${submodule.url}`);
      for (const [file, body] of files)
        if (!project.excludes?.(`${path}/${file}`)) project.files.set(`${path}/${file}`, body);
      if (!submodule.isPinned)
        project.warnings.push(`There is no .git to pin the submodule ${path}, so its latest commit ${commit} is used.`);
    } catch (error) {
      project.warnings.push(`The submodule ${path} is left out. ${messageOf(error)}`);
    }
  }
  return project;
}
