/** Every hint. The first that has a cure for a failure is the one given. */
import { posix } from "node:path";
import { quote } from "../../core/request.ts";
import { KINDS } from "../kinds/table.ts";
import { ADD_PACKAGE, cureForProgram } from "../libraries/absence.ts";
import { missingProgramIn } from "../scripts/log.ts";
import { stemOf } from "../source/kinds.ts";
import { isFullImageTool } from "../toolchains/full-image.ts";
import type { Failure, Hint } from "./failure.ts";
import { encodingMarkOf, inputOf, readsStandardInput } from "./input.ts";
import {
  codeOf,
  cutLineOf,
  isOutOfColumns,
  likelyForm,
  lineThatLoses,
  needsOtherForm,
  strangeCharacter,
} from "./layout.ts";
import { cureByLapack, cureByLibrary } from "./libraries.ts";

const GFORTRAN_FLAGS = { wideCards: "-ffixed-line-length-none", free: "-ffree-form", fixed: "-ffixed-form" };
const OTHER_FLAGS: Record<string, typeof GFORTRAN_FLAGS> = {
  flang: { ...GFORTRAN_FLAGS, wideCards: "-ffixed-line-length=132" },
  ifx: { wideCards: "-extend-source", free: "-free", fixed: "-fixed" },
};
const flagsOf = ({ stock }: Failure) => OTHER_FLAGS[stock.family] ?? GFORTRAN_FLAGS;

const SETS_LINE_LENGTH = /fixed-line-length|extend[-_]source|\s-132\b/;
const SETS_FORM = /-f(free|fixed)-form|-(free|fixed)\b|Fortran_FORMAT/;

const SYNTAX =
  /syntax error|unclassifiable|invalid (character|form)|bad (character|continuation)|statement label|label field|unterminated|missing .*(parenthes|quote)|expect|junk|incomplete character|unmatched|could not parse|unrecognized token|illegal character|line truncated|cannot assign to a named|invalid argument list|missing kind-parameter/i;
const UNDECLARED =
  /'(\w+)' (?:at \(1\) )?has no IMPLICIT type|No explicit type declared for '(\w+)'|must have an explicit type\.\s+\[(\w+)\]|^Variable '(\w+)' is not declared/;
const BAD_INPUT =
  /^Bad .*(list input|read|item|input field|character)|^Cannot match namelist|syntax error|conversion error/i;
const BOUNDS_CHECK =
  /^(Index '|Array (bound mismatch|reference out)|Substring out of|Dimension '?\d|Actual string length|(Unequal|Different) character lengths|Incorrect (extent|size) in|Zero stride)|Subscript #\d|substring (starting|ending) point/i;
const OTHER_CHECK =
  /^(Recursive call to nonrecursive|Loop (variable has been|iterates)|DO step value|(Allocatable|Pointer|Proc-pointer) (actual )?argument)|out of range .* in intrinsic|Attempt to (fetch from allocatable|use pointer)/;

const WITHOUT_CHECKS = "To build as the project itself does, use the profile project (--profile project).";

const forProgram = (failure: Failure, name: string) =>
  cureByLibrary(failure, name) ?? cureForProgram(name, failure.stock);

function lacksProgram(failure: Failure, output: string): string | undefined {
  const program = output.split("\n").map(missingProgramIn).find(Boolean);
  return program && !program.includes("/") ? forProgram(failure, program) : undefined;
}

function tooWide(failure: Failure, line: number | undefined): string | undefined {
  if (!line || failure.site?.form !== "fixed" || failure.mentions(SETS_LINE_LENGTH)) return undefined;
  const hasAccents = /[^\0-\x7f]/.test(failure.site.listing.lines[line - 1] ?? "");
  const limit = `Fixed form ignores what lies past column 72${hasAccents ? ", counted in bytes" : ""}`;
  return `${limit}, and line ${line} has code there. Continue it on a line with a mark in column 6, or add the flag ${flagsOf(failure).wideCards}.`;
}

function otherForm(failure: Failure): string | undefined {
  const { site, kind, mentions } = failure;
  const likely = site && likelyForm(site.listing);
  if (!site || !likely || likely === site.form || !needsOtherForm(site)) return undefined;
  if (KINDS[kind].isScripted && mentions(SETS_FORM)) return undefined;
  const renamed = `${stemOf(site.path)}${likely === "free" ? ".f90" : ".f"}`;
  const rename = renamed === posix.basename(site.path) ? "Use" : `Rename it to ${renamed}, or add`;
  const cure =
    kind === "fpm"
      ? `Set source-form = "${likely}" under [fortran] in fpm.toml, or "default" to go by each file's extension.`
      : `${rename} the flag ${flagsOf(failure)[likely]}.`;
  return `This file looks like ${likely} form, but it is compiled as ${site.form} form. ${cure}`;
}

/** The flag relaxes only calls that have no explicit interface. */
function callsExternal({ site, externals, message }: Failure): boolean {
  if (message.includes("between actual argument")) return true;
  if (!site) return false;
  const called = [
    ...codeOf(site.text)
      .toLowerCase()
      .matchAll(/(\w{1,63})\s?\(/g),
  ].map(([, name = ""]) => name);
  const hasInterfaces = site.listing.lines.some((line) => /^[ \t]{0,80}(use\b|contains\b|interface\b)/i.test(line));
  return !hasInterfaces || called.some((name) => externals.has(name));
}

function addedCheck({ addedChecks, kind, message }: Failure): string | undefined {
  const isOurs = addedChecks === "all" || (addedChecks === "bounds" && BOUNDS_CHECK.test(message));
  if (isOurs && kind === "plain")
    return "Fortyard's debug profile added the check that found this. The profile project (--profile project) adds none, and the fault may then go unnoticed.";
  return isOurs ? `Fortyard's debug profile added the run-time check that found this. ${WITHOUT_CHECKS}` : undefined;
}

export const HINTS: Hint[] = [
  // Source
  {
    on: "errors",
    when: SYNTAX,
    cure({ site }) {
      const strange = site && strangeCharacter(codeOf(site.text.slice(0, 1000)));
      return strange && `Column ${strange.column} holds ${strange.what}. ${strange.cure}`;
    },
  },
  { on: "errors", when: SYNTAX, cure: otherForm },
  {
    on: "errors",
    when: /statement label|label field|Bad continuation/,
    cure: ({ site }) =>
      site && isOutOfColumns(site) ? "In fixed form a statement starts in column 7. Indent this one." : undefined,
  },
  {
    on: "diagnostics",
    when: /^Line truncated/,
    cure: (failure) =>
      failure.site?.form === "fixed"
        ? tooWide(failure, failure.site.line)
        : "A free-form line may have 132 characters before gfortran 14. Break it with &, add the flag -ffree-line-length-none, or use gfortran 14 or later.",
  },
  { on: "errors", when: SYNTAX, cure: (failure) => failure.site && tooWide(failure, cutLineOf(failure.site)) },
  {
    on: "errors",
    when: UNDECLARED,
    cure: (failure, name) => failure.site && tooWide(failure, lineThatLoses(failure.site.listing, name)),
  },
  {
    on: "diagnostics",
    when: /^Illegal preprocessor directive/,
    cure: () => "This file is not preprocessed. Add the flag -cpp, or give it an upper-case extension.",
  },

  // Old code
  {
    on: "errors",
    when: /^(Type|Rank) mismatch (in argument|between actual)|^(More actual than formal|Missing actual argument|Actual argument contains too few|Element of assumed-shape)/,
    cure: (failure) =>
      failure.stock.family === "gfortran" && callsExternal(failure)
        ? "If this is old code that relies on the mismatch, add the flag -fallow-argument-mismatch or -std=legacy. Otherwise make the call agree with the procedure."
        : undefined,
  },
  {
    on: "errors",
    when: /^(Legacy Extension|Deleted feature|Fortran 2018 deleted feature|GNU Extension: (?!Symbol))/,
    cure: () => "Old code of this sort needs the flag -std=legacy, in place of any other -std.",
  },
  {
    on: "errors",
    when: /^(?:BOZ literal|Hexadecimal constant|BOZ constant)/,
    cure: () => "Wrap the constant in INT(), or for old code add the flag -fallow-invalid-boz.",
  },
  {
    on: "errors",
    when: /^(?:Nonnegative|Positive) width required/,
    cure: () => "Give the edit descriptor a width, or for old code add the flag -fdec-format-defaults.",
  },
  {
    on: "errors",
    when: UNDECLARED,
    cure: ({ kind, site }) =>
      kind === "fpm" && site?.listing.lines.every((line) => !/^[ \t]{0,80}implicit\s+none/i.test(line))
        ? "fpm forbids implicit typing. Declare the name, or set implicit-typing = true under [fortran] in fpm.toml."
        : undefined,
  },
  {
    on: "errors",
    when: /called with an implicit interface/,
    cure: ({ kind }) =>
      kind === "fpm" ? "Give it an interface, or set implicit-external = true under [fortran] in fpm.toml." : undefined,
  },

  // Libraries and tools
  {
    on: "errors",
    when: /(?:open module file|module file for module) '(\w+)|compiled module file.*\[(\w+)\]|open included file '([^']+)'|Source file '([^']+)' was not found|^([\w./+-]+): No such file or directory$|^Undefined reference to '(\w+)'|^Module '(\w+)' modfile|Include file '([^']+)' not found/,
    cure: (failure, name) => (failure.project.endingIn(name).length === 0 ? cureByLibrary(failure, name) : undefined),
  },
  {
    on: "errors",
    when: /^Undefined reference to '(?:omp_|GOMP_|__kmpc_)/,
    cure: () => "OpenMP needs the flag -fopenmp.",
  },
  {
    on: "errors",
    when: /^Undefined reference to '(\w+)' \(/,
    cure: cureByLapack,
  },
  {
    on: "errors",
    when: /^cannot find -l(\S+)/,
    cure: (failure, name) =>
      cureByLibrary(failure, name) ?? `The sandbox does not have the library ${name}. ${ADD_PACKAGE}.`,
  },
  {
    on: "errors",
    when: /^([\w./+-]+\.h(?:pp)?): No such file or directory$|open included file '([^']+)'/,
    cure: (_, name) =>
      `Send ${name} with the project. If it belongs to a library, the operator can add that with FORTYARD_IMAGE_PACKAGES.`,
  },
  {
    on: "errors",
    when: /^Relocation overflow/,
    cure: () => "Allocate large arrays, or add the flag -mcmodel=medium.",
  },
  {
    on: "errors",
    when: /^CMake: CMake ([\d.]+) or higher is required/,
    cure: (_, version) =>
      `The sandbox's CMake is older than ${version}. Lower cmake_minimum_required if the project allows it, or ask the operator for a newer image.`,
  },
  {
    on: "errors",
    when: /could not find git for clone|Failed to clone repository|Each download failed|(?:Build|CMake) step for \S+ failed|Could not resolve host/,
    cure: () =>
      "Jobs have no network. The fortyard command brings a download whose address a build file spells out; docs/downloads.md says how.",
  },
  {
    on: "errors",
    when: /Could NOT find (\w+)|configuration file provided by "([^"]+)"|Could not find (\w+) using the following|No package '([^']+)' found|Package '([^']+)'.{0,40} not found|^Meson: (?:Dependency|Program|\w+ (?:shared or static )?library) ['"]([^'"]+)['"] not found/,
    cure: (failure, name) =>
      isFullImageTool(name)
        ? forProgram(failure, name)
        : (cureByLibrary(failure, name) ??
          `The build did not find ${name}. ${ADD_PACKAGE}, or you can send it with the project.`),
  },
  {
    on: "errors",
    when: /^CMake: .*?\b([\w.+-]{1,40})(?<! was)(?: program)? not found/i,
    cure: (failure, name) =>
      isFullImageTool(name)
        ? forProgram(failure, name)
        : `If the build needs a tool or a library that the sandbox lacks, the operator can add its apt package with FORTYARD_IMAGE_PACKAGES.`,
  },
  { on: "diagnostics", when: /^The build wants ([^\s/]+),/, cure: forProgram },
  {
    on: "errors",
    when: /(\S{1,200}): Permission denied/,
    cure: (_, file) =>
      `If ${file} is a script, make it executable, list it in the request's executables, or start it with #!.`,
  },
  { on: "errors", when: /^Making /, cure: (failure) => lacksProgram(failure, failure.message) },
  { on: "faults", when: /^/, cure: (failure) => lacksProgram(failure, failure.run?.stderr ?? "") },
  {
    on: "errors",
    when: /needs module '(\w+)', which no submitted/,
    cure({ project, kind }, name) {
      const [template] = project.endingIn(`${name}.fypp`);
      if (template)
        return `It may come from ${project.nameOf(template)}. Fortyard runs fypp only for a plain tree (--kind plain), and only in a container.`;
      return `Send the file that defines it${kind === "fpm" ? ", or add its package under [dependencies] in fpm.toml" : " too"}.`;
    },
  },

  // Input
  {
    on: "faults",
    // flang fails to print a message that quotes such a byte.
    when: new RegExp(`${BAD_INPUT.source}|end.of.file|^Failed to read input|^SIGABRT`, "i"),
    cure(failure) {
      const { name, bytes } = inputOf(failure) ?? {};
      const mark = bytes && encodingMarkOf(bytes);
      return mark && `${name} ${mark}, which Fortran reads as data. Save it as UTF-8 without a byte-order mark.`;
    },
  },
  {
    on: "faults",
    when: BAD_INPUT,
    cure(failure) {
      const { name, bytes } = inputOf(failure) ?? {};
      const strange = bytes && strangeCharacter(bytes.toString("utf8", 0, 65_536));
      return strange && `${name} holds ${strange.what}. ${strange.cure}`;
    },
  },
  {
    on: "faults",
    when: /end.of.file|^Failed to read input/i,
    cure(failure) {
      if (!readsStandardInput(failure)) return undefined;
      return failure.run?.stdin.length === 0
        ? "The program reads input, and none was given. Give it as stdin: in the page's input box, or with --stdin FILE."
        : "The program reads more input than stdin holds. Each READ starts on a new line.";
    },
  },
  {
    on: "faults",
    when: /Cannot open file '([^']*)': No such file|FILE='([^']*)'.*No such file|file not found, unit -?\d+, file (.+)|errno=2\): No such file|^File `([^`]*)` does not exist/,
    cure({ project, site, kind }, named) {
      // flang does not name the file.
      const name = named || site?.text.match(/\bfile ?= ?(['"])([^'"]+)\1 ?[,)]/i)?.[2];
      if (!name) return "Send the file that it opens with the project.";
      const [namesake] = project.endingIn(posix.basename(name.replaceAll("\\", "/")));
      if (namesake === name && kind === "cmake")
        return `The project has ${quote(name)} in its root, but tests start in the build folder. Set the test's WORKING_DIRECTORY, or build in the root with build-folder = "." in fortyard.toml.`;
      return namesake
        ? `The project has ${quote(project.nameOf(namesake))}. Paths start at the folder in which the program runs, and their case matters.`
        : `No file of that name was sent. Send ${quote(name)} with the project.`;
    },
  },

  // What Fortyard added
  { on: "faults", when: new RegExp(`${BOUNDS_CHECK.source}|${OTHER_CHECK.source}`, "i"), cure: addedCheck },
  {
    on: "faults",
    when: new RegExp(`${OTHER_CHECK.source}|^SIGFPE`),
    cure: ({ kind, request, mentions }) =>
      kind === "cmake" &&
      request.profile === "debug" &&
      !request.variables.CMAKE_BUILD_TYPE &&
      mentions(/-fcheck|-ffpe-trap/)
        ? `Fortyard's debug profile chose the build type Debug, for which the project may add checks. ${WITHOUT_CHECKS}`
        : undefined,
  },
];
