import { matchesGlob } from "../../core/glob.ts";
import { projectPath, SETTINGS_FILE } from "../../core/paths.ts";

/** As in .gitignore: a pattern with no slash matches at any depth, and one that matches a folder takes all within it. */
export function exclusion(patterns: string[]): (path: string) => boolean {
  const globs = patterns.map((pattern) => `${/\/./.test(pattern) ? "" : "**/"}${projectPath(pattern)}`);
  return (path) =>
    path !== SETTINGS_FILE && globs.some((glob) => matchesGlob(glob, path) || matchesGlob(`${glob}/**`, path));
}
