/** Paths in a job's workspace. A relative one starts at the top of the project's files. */
import { posix } from "node:path";
import { PROJECT_TOP } from "../fortran/layout.ts";
import type { Runnable } from "./job-context.ts";

/** As a script or a program sees it. */
export const absolute = (path: string) => posix.resolve(PROJECT_TOP, path);

export const fromTop = (path: string) => posix.relative(PROJECT_TOP, absolute(path)) || ".";

/** A program that Fortyard has built or found, to be started in a folder. */
export function startingIn(directory: string, program: Runnable): Runnable {
  const command = `./${posix.relative(absolute(directory), absolute(program.executable.path))}`;
  return directory === "." ? program : { ...program, directory, command };
}
