/** Whether a makefile's goal runs any test. make reports success for one that does nothing at all. */
import { isCompilerName } from "./makefile.ts";

export const TEST_GOALS = ["test", "check", "tests", "run_tests", "run-tests", "runtests", "run_test", "run-test"];

const BUILD_TOOL =
  /^(\S*\/)?(gcc|g\+\+|cc|c\+\+|clang\S*|mpi(f\w+|cc|cxx)|caf|ar|ranlib|ld|strip|cpp|fypp|m4)(-[\d.]+)?$/;
const HOUSEKEEPING =
  /^(\S*\/)?(g?make(\[\d+\])?:?|cd|echo|printf|mkdir|rmdir|rm|cp|mv|ln|touch|install|chmod|true|set|export|exit|for|done|fi|:)$/;
const STARTS_TEST = /^(\.{1,2}\/|(mpiexec|mpirun|cafrun|pytest)$)/;
const LEADING = /^(?:[\s({]|(?:do|then|else)\s|\w+=\S*\s)*/;

export interface Goal {
  name: string;
  prerequisites: string[];
  hasRecipe: boolean;
}

/** Reads the output of `make --print-data-base`. A goal that is only named in .PHONY has neither part. */
export function readGoals(database: string, names = TEST_GOALS): { defaultGoal?: string; testGoals: Goal[] } {
  const testGoals = names.flatMap((name) => {
    const entry = new RegExp(`(?<!# Not a target:\\n)^${name}::?( [^=\\n]*)?$((?:\\n.+)*)`, "gm");
    const rules = [...database.matchAll(entry)];
    const prerequisites = rules.flatMap(([, words = ""]) => words.match(/[^\s|]+/g) ?? []);
    const hasRecipe = rules.some(([, , details = ""]) => details.includes("\n\t"));
    return prerequisites.length > 0 || hasRecipe ? { name, prerequisites, hasRecipe } : [];
  });
  return { defaultGoal: database.match(/^\.DEFAULT_GOAL := (.+)$/m)?.[1], testGoals };
}

function programsIn(commands: string): string[] {
  return commands
    .replaceAll("\\\n", " ")
    .replace(/^g?make(\[\d+\])?: .*|^[ \t]*#.*|"[^"\n]*"|'[^'\n]*'|\d?>&\d/gm, "")
    .split(/[\n;&|]+/)
    .flatMap(
      (command) =>
        command
          .slice(0, 2000)
          .replace(LEADING, "")
          .match(/^[^\s)}]+/) ?? [],
    );
}

const builds = (program: string) => BUILD_TOOL.test(program) || isCompilerName(program);

/** Reads what `make --dry-run` printed. A command that is not known counts as a test. */
export function workOf(commands: string): "runs" | "builds" | "nothing" {
  if (/\$\(|`/.test(commands)) return "runs";
  const programs = programsIn(commands);
  if (programs.some((program) => !builds(program) && !HOUSEKEEPING.test(program))) return "runs";
  return programs.some(builds) ? "builds" : "nothing";
}

/** For a goal whose name says nothing. A program that runs before the last compiler may only be writing a source. */
export function endsInTest(commands: string): boolean {
  const programs = programsIn(commands);
  return programs.slice(programs.findLastIndex(builds) + 1).some((program) => STARTS_TEST.test(program));
}

/** A dry run carries out any line that calls make, with whatever else is on it. */
export const runsBesideMake = (makefile: string) =>
  makefile
    .replaceAll("\\\n", " ")
    .split("\n")
    .some((line) => /\$[({]MAKE[)}]/.test(line) && /[;&|][ \t]?(\.{1,2}\/|(ba)?sh |python)/.test(line));
