/** Gives a makefile the job's compiler and flags, while its variables and conditions stay as they are by hand. */
import { posix } from "node:path";
import { PROJECT_FOLDER } from "../../fortran/layout.ts";
import { projectNote, type ScriptPlan } from "../../fortran/plan/plan.ts";
import { type Assignment, compilerAssignments, makefilesOf, settledVariables } from "../../fortran/scripts/makefile.ts";
import { type ScriptBuild, splitFlags } from "./script-build.ts";

const WRAPPERS = "../wrappers";

export const DATABASE_QUERY = ["--print-data-base", "--question", "--no-builtin-rules", ".fortyard"];

export interface Make {
  argv: string[];
  environment: Record<string, string>;
}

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

/** Puts a script of each name ahead of the compiler on the PATH. Flags in FC or FFLAGS would change what a makefile decides. */
async function wrap(build: ScriptBuild, names: Set<string>, flags: string[], libraries: string[]) {
  const { stage, runner } = build.job;
  const command = runner.toolchain.commands.fortran;
  const { log } = await build.ask({ argv: ["sh", "-c", 'command -v "$0"; echo "$PATH"', command] });
  const [compiler = command, path = ""] = log.split("\n");
  const bytes = Buffer.from(wrapperScript(compiler, path, flags, libraries));
  stage.add([...names].map((name) => ({ path: `${WRAPPERS}/${name}`, bytes, executable: true })));
  return { PATH: `${posix.join(stage.workspace.root, PROJECT_FOLDER, WRAPPERS)}:${path}` };
}

export async function prepareMake(build: ScriptBuild, plan: ScriptPlan): Promise<Make> {
  const { project, request, runner } = build.job;
  const { commands, dialect } = runner.toolchain;
  const isOfFamily = (compiler: string) => dialect.names.includes(compiler.replace(/-(mp-)?[\d.]+$/, ""));
  // Makefiles ask whether FC is gfortran, whatever its version.
  const usual = dialect.names[0] ?? commands.fortran;
  const given = Object.entries(request.variables).map(([name, value]) => `${name}=${value}`);
  const assigned = [...compilerAssignments(makefilesOf(project))].filter(([name]) => !(name in request.variables));

  const isUnsettled = assigned.some(([, all]) => new Set(all.map((each) => JSON.stringify(each))).size > 1);
  const query = { argv: ["make", ...given, ...DATABASE_QUERY], environment: { FC: usual } };
  const settled = compilerAssignments(isUnsettled ? [settledVariables((await build.ask(query)).log)] : []);

  const names = new Set([usual, posix.basename(commands.fortran)]);
  const overrides: string[] = [];
  for (const [name, all] of assigned) {
    for (const { compiler } of all) if (isOfFamily(compiler)) names.add(compiler);
    const inForce: Assignment[] = settled.get(name) ?? all;
    const other = inForce.find(({ compiler }) => !isOfFamily(compiler));
    const [options = "", differing] = new Set(inForce.map((each) => each.options));
    if (other) overrides.push(`${name}=${`${usual} ${differing === undefined ? options : ""}`.trim()}`);
    const replaced = other ?? inForce.find(({ compiler }) => compiler !== commands.fortran && compiler !== usual);
    if (!replaced) continue;
    const note = `The makefile's ${name} = ${replaced.compiler} is replaced by ${commands.fortran}.`;
    build.report.add(0, "", [projectNote(note)]);
  }

  const { options, libraries } = splitFlags(build.job, plan.flags);
  const flags = [...(plan.ownFlags ? [] : dialect.profileFlags(request.profile, "bounds")), ...options];
  const needsWrappers = names.size > 1 || flags.length + libraries.length > 0;
  return {
    argv: ["make", ...overrides, ...given],
    environment: { FC: usual, ...(needsWrappers && (await wrap(build, names, flags, libraries))) },
  };
}
