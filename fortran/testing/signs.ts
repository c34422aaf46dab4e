/** Signs that a project has tests. They are looked for when none ran, so that an untested project is not called green. */
import { posix } from "node:path";
import type { Diagnostic, ProjectKind } from "../../core/job.ts";
import { isAutomakeFile, LISTS_TESTS } from "../kinds/autotools.ts";
import { ADDS_TEST } from "../kinds/cmake.ts";
import { LISTS_TEST } from "../kinds/fpm.ts";
import { fromRoot, isBelow, type Kind, type Site } from "../kinds/kind.ts";
import { CALLS_TEST, isMesonFile } from "../kinds/meson.ts";
import { KINDS } from "../kinds/table.ts";
import { isTestPath, isVendored } from "../plan/roles.ts";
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
  /** It is the word of a build system that was not used, so tests that did run may not be all. */
  isForeign?: boolean;
}

const named = (pattern: RegExp) => (path: string) => pattern.test(posix.basename(path));
const goalNamed = (name: string) => new RegExp(`^(?:${name})[ \\t]*:(?!=)(?=[ \\t]*\\S|[ \\t]*\\n\\t)`, "m");
const USUAL_GOAL = goalNamed("tests?|check");
const OTHER_GOAL = goalNamed("(?:[\\w-]{1,40}[-_]|unit|run|self|regression)tests?|tests?[-_][\\w-]{1,40}|testing");
const isTopMakefile = (path: string, kind: ProjectKind) =>
  (kind === "make" || kind === "autotools") && !path.includes("/");

const asCommand = (command: string) => `Add a [[test]] to fortyard.toml that runs ${command}.`;

function otherKind(kind: ProjectKind, path: string): string {
  const folder = posix.dirname(path);
  if (kind === "cmake")
    return "Use --kind cmake, and if the top CMakeLists.txt lies in a subfolder, name that with --root.";
  return folder === "." ? `Use --kind ${kind}.` : `Build from the folder ${folder}, with --root.`;
}

/** For a kind that a sandbox may lack the tools for. */
const unused = (own: Kind, file: (path: string) => boolean, holds: RegExp): Clue => ({
  file,
  holds,
  says: `declares tests for ${own.title}`,
  cure: (_, kind) =>
    kind === own.name
      ? "They may be behind an option, which --var sets."
      : `Use --kind ${own.name}, in a sandbox that has its tools. ${KINDS[kind].testsCure}`,
  isForeign: true,
});

/** The most telling come first. */
const CLUES: Clue[] = [
  {
    file: (path) => isMakefile(path) && isTestPath(path) && !/\.(am|in)$/.test(path),
    says: "is a makefile for tests",
    cure: (path) => `Give it a goal named test that runs them, and build from ${posix.dirname(path)} with --root.`,
  },
  {
    file: isCMakeFile,
    holds: ADDS_TEST,
    says: "adds tests for CTest",
    cure: (path, kind) => (kind === "cmake" ? KINDS.cmake.testsCure : otherKind("cmake", path)),
  },
  unused(KINDS.meson, isMesonFile, CALLS_TEST),
  unused(KINDS.autotools, isAutomakeFile, LISTS_TESTS),
  {
    file: named(/^(fobos|SConstruct|SConscript|wscript|BUILD(\.bazel)?|xmake\.lua)$/),
    holds: /(?<![a-z])tests?(?![a-z])/i,
    says: "declares tests for a build system that Fortyard does not run",
    cure: (_, kind) => `${KINDS[kind].testsCure} Or give the commands in fortyard.toml.`,
    isForeign: true,
  },
  {
    // A Make build has looked at its own, and knows better.
    file: (path, kind) => isMakefile(path) && !isTopMakefile(path, kind) && !path.endsWith(".in"),
    holds: USUAL_GOAL,
    says: "has a goal for tests",
    cure: (path) => otherKind("make", path),
  },
  {
    file: isMakefile,
    holds: OTHER_GOAL,
    says: "has a goal for tests",
    cure: (path, kind) => (isTopMakefile(path, kind) ? KINDS[kind].testsCure : otherKind("make", path)),
  },
  {
    file: named(/^fpm\.toml$/),
    holds: LISTS_TEST,
    says: "lists tests",
    cure: (path, kind) => (kind === "fpm" && !path.includes("/") ? KINDS.fpm.testsCure : otherKind("fpm", path)),
  },
  {
    file: named(/\.pf$/),
    says: "holds tests for pFUnit",
    cure: () => "pFUnit must be in the sandbox or in the project, and the build must run its tests.",
  },
  {
    file: (path) => (kindOf(path) !== undefined || path.endsWith(".fypp")) && isTestPath(path),
    says: "looks like a test",
    cure: (_, kind) => KINDS[kind].testsCure,
  },
  {
    file: (path) => /\.(sh|bash|csh|py|pl|bats)$/.test(path) && isTestPath(path),
    says: "looks like a test script",
    cure: asCommand,
  },
];

function signOf(clue: Clue, { project, root }: Site, kind: ProjectKind): Sign | undefined {
  const fits = (path: string) => clue.file(path, kind) && !isVendored(path) && !/(^|\/)\./.test(path);
  const isCandidate = (path: string) => isBelow(root, path) && fits(fromRoot(root, path));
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

/** With `onlyForeign`, only the word of a build system that was not used. */
export function findSign(site: Site, kind: ProjectKind, { onlyForeign = false } = {}): Sign | undefined {
  for (const clue of CLUES.filter(({ isForeign }) => isForeign || !onlyForeign)) {
    const sign = signOf(clue, site, kind);
    if (sign) return sign;
  }
  return undefined;
}
