import { posix } from "node:path";
import { BUILD_FOLDER } from "../../fortran/layout.ts";
import type { JobContext } from "../job-context.ts";

/** `build` in the root, where people build and where their tests expect it, unless that name is taken. */
export function buildFolderOf({ project, recipe, root }: JobContext): string {
  const folder = posix.join(root, recipe.buildFolder ?? "build");
  const holds = (name: string) => project.has(`${folder}/${name}`);
  const isOwn = ["CMakeLists.txt", "meson.build", "Makefile"].some(holds) && !holds("CMakeCache.txt");
  return recipe.buildFolder === undefined && (project.has(folder) || isOwn) ? BUILD_FOLDER : folder;
}
