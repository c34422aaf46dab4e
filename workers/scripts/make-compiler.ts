/** Gives a makefile the job's compiler and flags, while its variables and conditions stay as they are by hand. */
import { projectNote } from "../../fortran/plan/plan.ts";
import { type Assignment, compilerAssignments, makefilesOf, settledVariables } from "../../fortran/scripts/makefile.ts";
import type { ScriptBuild } from "./script-build.ts";
import { usualName, wrapCompiler } from "./wrappers.ts";

export const DATABASE_QUERY = ["--print-data-base", "--question", "--no-builtin-rules", ".fortyard"];

/** How to call make. */
export interface Make {
  argv: string[];
  environment: Record<string, string>;
  directory: string;
}

export async function prepareMake(build: ScriptBuild): Promise<Make> {
  const { project, request, runner, root } = build.job;
  const { commands, dialect } = runner.toolchain;
  const isOfFamily = (compiler: string) => dialect.names.includes(compiler.replace(/-(mp-)?[\d.]+$/, ""));
  const usual = usualName(build);
  const given = Object.entries(request.variables).map(([name, value]) => `${name}=${value}`);
  const assigned = [...compilerAssignments(makefilesOf(project))].filter(([name]) => !(name in request.variables));

  const isUnsettled = assigned.some(([, all]) => new Set(all.map((each) => JSON.stringify(each))).size > 1);
  const query = { argv: ["make", ...given, ...DATABASE_QUERY], environment: { FC: usual } };
  const settled = compilerAssignments(isUnsettled ? [settledVariables((await build.ask(query)).log)] : []);

  const aliases: string[] = [];
  const overrides: string[] = [];
  for (const [name, all] of assigned) {
    for (const { compiler } of all) if (isOfFamily(compiler)) aliases.push(compiler);
    const inForce: Assignment[] = settled.get(name) ?? all;
    const other = inForce.find(({ compiler }) => !isOfFamily(compiler));
    const [options = "", differing] = new Set(inForce.map((each) => each.options));
    if (other) overrides.push(`${name}=${`${usual} ${differing === undefined ? options : ""}`.trim()}`);
    const replaced = other ?? inForce.find(({ compiler }) => compiler !== commands.fortran && compiler !== usual);
    if (!replaced) continue;
    const note = `The makefile's ${name} = ${replaced.compiler} is replaced by ${commands.fortran}.`;
    build.report.add(0, "", [projectNote(note)]);
  }
  return {
    argv: ["make", ...overrides, ...given],
    environment: await wrapCompiler(build, dialect.profileFlags(request.profile, "bounds"), aliases),
    directory: root,
  };
}
