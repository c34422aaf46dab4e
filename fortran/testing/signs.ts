/** Signs that a project has tests. They are looked for when none ran, so that an untested project is not called green. */
import { posix } from "node:path";
import type { Diagnostic, ProjectKind } from "../../core/job.ts";
import { isTestPath, isVendored } from "../plan/roles.ts";
import type { Project } from "../project.ts";
import { buildFileText, isCMakeFile, isMakefile, lineAt } from "../scripts/build-files.ts";
import { kindOf } from "../source/kinds.ts";

export interface Sign extends Pick<Diagnostic, "file" | "line" | "hint"> {
  /** A clause, such as "test/a.f90 looks like a test". */
  message: string;
}

interface Clue {
  file(path: string, kind: ProjectKind): boolean;
  /** What the file must hold, if its name is not enough. */
  holds?: RegExp;
  says: string;
  cure(path: string, kind: ProjectKind): string;
  /** It is the word of a build system that Fortyard does not read, so tests that did run may not be all. */
  isForeign?: boolean;
}

export const ADDS_TEST = /^[ \t]*(add_test|add_pfunit_c?test|\w+_discover_tests)[ \t]*\(/im;

const named = (pattern: RegExp) => (path: string) => pattern.test(posix.basename(path));
const goalNamed = (name: string) => new RegExp(`^(?:${name})[ \\t]*:(?!=)(?=[ \\t]*\\S|[ \\t]*\\n\\t)`, "m");
const USUAL_GOAL = goalNamed("tests?|check");
const OTHER_GOAL = goalNamed("(?:[\\w-]{1,40}[-_]|unit|run|self|regression)tests?|tests?[-_][\\w-]{1,40}|testing");
const isTopMakefile = (path: string, kind: ProjectKind) => kind === "make" && !path.includes("/");

const RUN_IT: Record<ProjectKind, string> = {
  plain: "Put each test program in a folder named test, or name one with --target.",
  fpm: "Put test programs in test/ with auto-tests on, or list each as [[test]] in fpm.toml.",
  cmake: "Register each test with add_test, after enable_testing() in the top CMakeLists.txt.",
  make: "Add a goal named test that runs the tests, or name the goal with --target.",
  meson: "Register each test with test() in meson.build.",
  autotools: "List the tests in TESTS in Makefile.am, or give the makefile a goal named check that runs them.",
  script: "Add a [[test]] to fortyard.toml for each command that runs tests.",
};
const throughMake = (command: string) => `Add a Makefile whose goal test runs ${command}, and use --kind make.`;

function otherKind(kind: ProjectKind, path: string, marker: string): string {
  const folder = posix.dirname(path);
  return folder === "." || marker === "CMakeLists.txt"
    ? `Use --kind ${kind}, on the folder that holds the top ${marker}.`
    : `Test the folder ${folder} by itself.`;
}

const foreign = (name: RegExp, holds: RegExp, system: string): Clue => ({
  file: named(name),
  holds,
  says: `declares tests for ${system}, which Fortyard does not run`,
  cure: (_, kind) => (kind === "plain" ? RUN_IT.plain : `${RUN_IT[kind]} Or choose another --kind.`),
  isForeign: true,
});

/** The most telling come first. */
const CLUES: Clue[] = [
  {
    file: (path) => isMakefile(path) && isTestPath(path) && !/\.(am|in)$/.test(path),
    says: "is a makefile for tests",
    cure: (path, kind) =>
      kind === "make"
        ? `Give the top makefile a goal test that runs $(MAKE) -C ${posix.dirname(path)} and then the tests.`
        : throughMake(`$(MAKE) -C ${posix.dirname(path)} and then the tests`),
  },
  {
    file: isCMakeFile,
    holds: ADDS_TEST,
    says: "adds tests for CTest",
    cure: (path, kind) => (kind === "cmake" ? RUN_IT.cmake : otherKind("cmake", path, "CMakeLists.txt")),
  },
  foreign(/^meson\.build$/, /(?<![\w.])test[ \t]*\(/, "Meson"),
  foreign(/^Makefile\.am$/, /^[ \t]*(TESTS[ \t]*\+?=|check-local:)/m, "Automake"),
  foreign(
    /^(fobos|SConstruct|SConscript|wscript|BUILD(\.bazel)?|xmake\.lua)$/,
    /(?<![a-z])tests?(?![a-z])/i,
    "its build system",
  ),
  {
    // A Make build has looked at its own, and knows better.
    file: (path, kind) => isMakefile(path) && !isTopMakefile(path, kind),
    holds: USUAL_GOAL,
    says: "has a goal for tests",
    cure: (path) => otherKind("make", path, "makefile"),
  },
  {
    file: isMakefile,
    holds: OTHER_GOAL,
    says: "has a goal for tests",
    cure: (path, kind) => (isTopMakefile(path, kind) ? RUN_IT.make : otherKind("make", path, "makefile")),
  },
  {
    file: named(/^fpm\.toml$/),
    holds: /^[ \t]*\[\[test\]\]/m,
    says: "lists tests",
    cure: (path, kind) => (kind === "fpm" && path === "fpm.toml" ? RUN_IT.fpm : otherKind("fpm", path, "fpm.toml")),
  },
  {
    file: named(/\.pf$/),
    says: "holds tests for pFUnit",
    cure: () => "pFUnit must be in the sandbox or in the project, and the build must run its tests.",
  },
  {
    file: (path) => (kindOf(path) !== undefined || path.endsWith(".fypp")) && isTestPath(path),
    says: "looks like a test",
    cure: (_, kind) => RUN_IT[kind],
  },
  {
    file: (path) => /\.(sh|bash|csh|py|pl|bats)$/.test(path) && isTestPath(path),
    says: "looks like a test script",
    cure: (path, kind) => (kind === "make" || kind === "cmake" ? RUN_IT[kind] : throughMake(path)),
  },
];

function signOf(clue: Clue, project: Project, kind: ProjectKind): Sign | undefined {
  const isCandidate = (path: string) => clue.file(path, kind) && !isVendored(path) && !/(^|\/)\./.test(path);
  const at = (path: string, line?: number): Sign => {
    const file = project.nameOf(path);
    return { file, line, message: `${file} ${clue.says}`, hint: clue.cure(path, kind) };
  };
  if (!clue.holds)
    return project.paths
      .filter(isCandidate)
      .slice(0, 1)
      .map((path) => at(path))[0];
  for (const { path, text } of buildFileText(project, isCandidate)) {
    const index = text.search(clue.holds);
    if (index >= 0) return at(path, lineAt(text, index));
  }
  return undefined;
}

/** With `onlyForeign`, only the word of a build system that Fortyard does not read. */
export function findSign(project: Project, kind: ProjectKind, { onlyForeign = false } = {}): Sign | undefined {
  for (const clue of CLUES.filter(({ isForeign }) => isForeign || !onlyForeign)) {
    const sign = signOf(clue, project, kind);
    if (sign) return sign;
  }
  return undefined;
}
