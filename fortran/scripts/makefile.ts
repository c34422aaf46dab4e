/** What can be read from makefiles, and from make's own account of them, about the compiler and its flags. */
import type { Project } from "../project.ts";
import { buildFileText, isMakefile } from "./build-files.ts";

const COMPILER =
  /^(\S*\/)?(gfortran|g95|g77|f77|f90|f95|ifort|ifx|flang(-new)?|nvfortran|pgf(ortran|77|90|95)|nagfor|xlf\d*|lfortran)(-(mp-)?[\d.]+)?$/;
const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]*[:?]{0,2}=[ \t]*([^\s#]+)([^#\n]*)/gm;
const FLAG_VARIABLES = ["FFLAGS", "FCFLAGS"];

export const isCompilerName = (word: string) => COMPILER.test(word);

export interface Assignment {
  compiler: string;
  /** What follows the compiler's name. */
  options: string;
}

/** Makefiles keep the compiler in FC, F90, FORTRAN or anything else, so variables are known by their values. */
export function compilerAssignments(texts: string[]): Map<string, Assignment[]> {
  const variables = new Map<string, Assignment[]>();
  for (const text of texts) {
    for (const [, name = "", compiler = "", options = ""] of text.replaceAll("\\\n", " ").matchAll(ASSIGNMENT)) {
      if (!COMPILER.test(compiler)) continue;
      if (!variables.has(name)) variables.set(name, []);
      variables.get(name)?.push({ compiler, options: options.trim() });
    }
  }
  return variables;
}

export const makefilesOf = (project: Project) => buildFileText(project, isMakefile).map(({ text }) => text);

/** The lines of `make --print-data-base` that give the values which the makefiles have set, after their conditions. */
export const settledVariables = (database: string) =>
  [...database.matchAll(/^# makefile \(from .*\n(.*)/gm)].map(([, line]) => line).join("\n");

/** Whether the makefiles choose their own flags. Otherwise they leave FFLAGS to whoever calls them. */
export function choosesFlags(project: Project, variables: Record<string, string>): boolean {
  const text = makefilesOf(project).join("\n");
  const isSet = (name: string) => name in variables || new RegExp(`(?<!\\w)${name}[ \\t]*[:?!]{0,2}=`).test(text);
  const isUsed = (name: string) => new RegExp(`\\$[({]${name}[)}]`).test(text);
  const usesBuiltInRules = !/\$[({](FC|F77|F9\d)[)}]/.test(text) && compilerAssignments([text]).size === 0;
  return FLAG_VARIABLES.some(isSet) || !(FLAG_VARIABLES.some(isUsed) || usesBuiltInRules);
}
