import type { Program } from "../plan/plan.ts";
import { canNameFile } from "../plan/targets.ts";
import type { Project } from "../project.ts";

/** Where fpm has a hash of its flags. */
const FLAGS_HASH = "0".repeat(16);

/**
 * Tests look for an application beside themselves, as `../app/NAME`, or below `build`. There is no such path for a name
 * that a file cannot have, or where one of the project's own files is in the way.
 */
export function executablePath(
  project: Project,
  root: string,
  { name, role }: Pick<Program, "name" | "role">,
  [compiler]: string[],
): string | undefined {
  const steps = [...(root === "." ? [] : [root]), "build", `${compiler}_${FLAGS_HASH}`, role, name];
  const path = steps.join("/");
  const blocked =
    steps.some((_, index) => project.has(steps.slice(0, index + 1).join("/"))) ||
    project.paths.some((other) => other.startsWith(`${path}/`));
  return canNameFile(name) && !blocked ? path : undefined;
}
