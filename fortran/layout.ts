/** Where a workspace lies, as its programs and results see it. */
export const WORKSPACE_ROOT = "/tmp";

/** Where things lie in a workspace. Commands start in the project's folder, so paths for them begin with "..". */
export const PROJECT_FOLDER = "project";
/** The top of the project's files, as programs see it. */
export const PROJECT_TOP = `${WORKSPACE_ROOT}/${PROJECT_FOLDER}`;
export const BUILD_FOLDER = "../build";
/** Where the commands of fortyard.toml install things. */
export const PREFIX_FOLDER = "../prefix";

/** A path as an argument that no tool takes for an option or a response file. */
export function asArgument(path: string): string {
  return /^[-@=$]/.test(path) ? `./${path}` : path;
}
