/** Gives a build the job's compiler and flags. Flags in FC or FFLAGS would change what its scripts decide. */
import { posix } from "node:path";
import { absolute } from "../places.ts";
import { type ScriptBuild, splitFlags } from "./script-build.ts";

const WRAPPERS = "../wrappers";

const quoted = (words: string[]) => words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");

/**
 * Libraries go last, and only to a link: with them, a mere question would be taken for one.
 * The PATH is put back, since the compiler may itself be a script that calls one of these names.
 */
function wrapperScript(compiler: string, path: string, flags: string[], libraries: string[]): string {
  const call = `exec ${quoted([compiler, ...flags])} "$@"`;
  const unlinked = `case " $* " in *" -c "* | *" -E "* | *" -S "* | " -v ") ${call} ;; esac`;
  return `#!/bin/sh\nPATH=${quoted([path])}\n${libraries.length > 0 ? `${unlinked}\n${call} ${quoted(libraries)}` : call}\n`;
}

/** Build scripts ask whether FC is gfortran, whatever its version. */
export function usualName({ job }: ScriptBuild): string {
  const { dialect, commands } = job.runner.toolchain;
  return dialect.names[0] ?? commands.fortran;
}

/**
 * The environment in which the compiler's usual name, and each of `aliases`, is a script that adds the flags.
 * `profileFlags` are left out where the project chooses its own.
 */
export async function wrapCompiler(
  build: ScriptBuild,
  profileFlags: string[],
  aliases: string[] = [],
): Promise<Record<string, string>> {
  const { stage, runner } = build.job;
  const [FC, command] = [usualName(build), runner.toolchain.commands.fortran];
  const names = new Set([FC, posix.basename(command), ...aliases]);
  const { options, libraries } = splitFlags(build.plan.flags);
  const flags = [...(build.plan.ownFlags ? [] : profileFlags), ...options];
  if (names.size === 1 && flags.length + libraries.length === 0) return { FC };

  const { log } = await build.ask({ argv: ["sh", "-c", 'command -v "$0"; echo "$PATH"', command] });
  const [compiler = command, path = ""] = log.split("\n");
  const bytes = Buffer.from(wrapperScript(compiler, path, flags, libraries));
  stage.add([...names].map((name) => ({ path: `${WRAPPERS}/${name}`, bytes, executable: true })));
  return { FC, PATH: `${absolute(WRAPPERS)}:${path}` };
}
