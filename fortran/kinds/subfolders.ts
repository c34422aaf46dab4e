/** Where else a build may start, when the project's root has no build file. */
import { posix } from "node:path";
import { isAside, isTestFolder, isVendored } from "../plan/roles.ts";
import { kindOf } from "../source/kinds.ts";
import { fromRoot, isBelow, type Site } from "./kind.ts";
import { KINDS } from "./table.ts";

const MARKERS = new Set(Object.values(KINDS).flatMap(({ markers }) => markers));
const MOST_DEPTH = 3;
/** More than these side by side are a collection, and no one of them is the project. */
const MOST_FOLDERS = 8;

/** The files below the root that are not others' code, as in a git submodule. */
function ownPaths({ project, root }: Site): string[] {
  const modules = project.has(".gitmodules") ? project.peek(".gitmodules").slice(0, 65_536) : "";
  const submodules = [...modules.matchAll(/^[ \t]*path[ \t]*=[ \t]*(\S+)/gm)].map(([, path = ""]) => path);
  const isForeign = (path: string) =>
    isVendored(fromRoot(root, path)) ||
    submodules.some((folder) => isBelow(folder, path) && !isBelow(folder, `${root}/`));
  return project.paths.filter((path) => isBelow(root, path) && !isForeign(path));
}

export interface Subfolders {
  /** The nearest that have a build file, and of those the ones that hold only tests. */
  builds: string[];
  tests: string[];
  /** The project's own Fortran. */
  sources: string[];
}

export function subfoldersOf(site: Site): Subfolders {
  const paths = ownPaths(site);
  const depthOf = (folder: string) => fromRoot(site.root, folder).split("/").length;
  const marked = paths
    .filter((path) => MARKERS.has(posix.basename(path)) && !isAside(fromRoot(site.root, path)))
    .map((path) => posix.dirname(path))
    .filter((folder) => folder !== site.root && depthOf(folder) <= MOST_DEPTH);
  const least = marked.reduce((depth, folder) => Math.min(depth, depthOf(folder)), MOST_DEPTH);
  const nearest = [...new Set(marked.filter((folder) => depthOf(folder) === least))];
  const folders = nearest.length > MOST_FOLDERS ? [] : nearest;
  return {
    builds: folders.filter((folder) => !isTestFolder(folder)),
    tests: folders.filter(isTestFolder),
    sources: paths.filter((path) => kindOf(path)?.language === "fortran" || path.endsWith(".fypp")),
  };
}
