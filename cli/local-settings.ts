/** What the command itself takes from fortyard.toml. The service reads the rest. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { SETTINGS_FILE } from "../core/paths.ts";
import type { JobOptions } from "./job-request.ts";
import { rootOf } from "./local-files.ts";

/** The file counts only if it is sent. One with a mistake is left for the service to report, like any other file. */
async function readSettings(paths: string[]) {
  const root = rootOf(paths);
  const path = join(root, SETTINGS_FILE);
  if (!paths.some((given) => [root, path].includes(resolve(given))) || !existsSync(path) || !statSync(path).isFile())
    return {};
  // These need libraries that most commands can do without loading.
  const [{ SettingsFile }, { InvalidProject }, { Project }] = await Promise.all([
    import("../fortran/settings/file.ts"),
    import("../fortran/plan/plan.ts"),
    import("../fortran/project.ts"),
  ]);
  try {
    const project = new Project([{ name: SETTINGS_FILE, path: SETTINGS_FILE, bytes: readFileSync(path) }]);
    const { compilers, exclude } = SettingsFile.of(project)?.content ?? {};
    return { compilers, exclude };
  } catch (error) {
    if (error instanceof InvalidProject) return {};
    throw error;
  }
}

export async function withLocalSettings(paths: string[], options: JobOptions): Promise<JobOptions> {
  const { compilers, exclude = [] } = await readSettings(paths);
  return {
    ...options,
    compiler: options.compiler ?? compilers?.join(),
    exclude: [...exclude, ...(options.exclude ?? [])],
  };
}
