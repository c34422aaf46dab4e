import type { Project } from "../project.ts";

const MAKEFILE = /(^|\/)((GNU)?[Mm]akefile[^/]*|[^/]*\.(mk|mak|make)|make\.(inc|config|sys))$/;
const CMAKE_FILE = /(^|\/)(CMakeLists\.txt|[^/]*\.cmake)$/;
/** No one writes more by hand, and reading them must not hold a worker up. */
const MOST_BYTES = { each: 2 ** 20, inAll: 4 * 2 ** 20 };

export const isMakefile = (path: string) => MAKEFILE.test(path);
export const isCMakeFile = (path: string) => CMAKE_FILE.test(path);
export const isBuildFile = (path: string) =>
  isMakefile(path) || isCMakeFile(path) || /(^|\/)(fpm\.toml|meson\.build|configure\.ac)$/.test(path);

export interface BuildFile {
  path: string;
  /** With comments blanked. */
  text: string;
}

/** The project's build files, those nearest to the root first. */
export function buildFileText(project: Project, isWanted: (path: string) => boolean = isBuildFile): BuildFile[] {
  const depthOf = (path: string) => path.split("/").length;
  let room = MOST_BYTES.inAll;
  return project.paths
    .filter(isWanted)
    .sort((a, b) => depthOf(a) - depthOf(b))
    .flatMap((path) => {
      const size = project.sizeOf(path);
      if (size > Math.min(room, MOST_BYTES.each)) return [];
      room -= size;
      return { path, text: project.peek(path).replace(/(?<![\\$])#.*/g, "") };
    });
}

export const lineAt = (text: string, index: number) => text.slice(0, index).split("\n").length;
