/** Diagnostics in the log of a build that the project's own scripts carry out. */
import { posix } from "node:path";
import { parseGccDiagnostics } from "../diagnostics/gcc.ts";
import { parseLinkerDiagnostics } from "../diagnostics/linker.ts";
import { logLines, numberOf, type RawDiagnostic, type RawPlace } from "../diagnostics/raw.ts";
import { kindOf } from "../source/kinds.ts";
import type { Dialect } from "../toolchains/toolchain.ts";

const DIRECTORY_CHANGE = /^g?make(?:\[\d+\])?: (Entering|Leaving) directory [`'](.*)'$/;
const CMAKE_HEADING =
  /^CMake (Error|(?:Deprecation )?Warning)(?: \(dev\))?(?: (?:at|in) (.+?)(?::(\d+)(?: \(\w+\))?)?)?:(?: (.*))?$/;
const MAKE_FAULT = /^(?:g?make(?:\[\d+\])?|(.+?):(\d+)): \*\*\* (?!\[|Waiting)(.*?)\.?(?: {2}Stop\.)?$/;
const MESON_FAULT = /^(?:([^\s:]{1,500}):(\d+):\d+: )?(ERROR|WARNING): (.+)$/;
const AUTOTOOLS_FAULT =
  /^(?:(configure|autoconf|automake|aclocal)|([^\s:]{1,500}\.(?:ac|am|in|m4)):(\d+)): (error|warning): (.+)$/;
const CONFIGURER_FILE = /\.(ac|am|m4)$|(^|\/)configure(\.in)?$|(^|\/)meson\.build$/;
const NINJA_FAILURE = /^FAILED: (?:\[code=\d+\] )?(\S+)/;
const NINJA_OWN_LINE = /^(\[\d+\/\d+\] |ninja: |FAILED: )/;
const NOT_FOUND = [
  /^(?:g?make(?:\[\d+\])?|\S{0,20}env): '?([^\s']+)'?: No such file or directory$/,
  /^\S{1,200}: (?:line )?\d+: (\S+): (?:command )?not found$/,
];
const FAILED_RECIPE = /^g?make(?:\[\d+\])?: \*\*\* \[(?:([^:]+):(\d+): )?(.+)\] (.+)$/;
const PROGRESS = /^\[ {0,2}\d+%\] /;
const CAUSE = { lines: 8, characters: 1500 };

/** The program that make, a shell or env says it could not find. */
export const missingProgramIn = (line: string) => NOT_FOUND.map((pattern) => line.match(pattern)?.[1]).find(Boolean);

/** Recursive makes name files relative to the folder that each has entered. */
function stretchesOf(log: string, start?: string): { folder?: string; text: string }[] {
  const folders: string[] = [];
  const stretches: { folder?: string; text: string }[] = [{ folder: start, text: "" }];
  for (const line of logLines(log)) {
    const [, change, folder = ""] = line.match(DIRECTORY_CHANGE) ?? [];
    if (change === "Entering") folders.push(folder);
    if (change === "Leaving") folders.pop();
    const current = stretches.at(-1);
    if (change) stretches.push({ folder: folders.at(-1) ?? start, text: "" });
    else if (current) current.text += `${line}\n`;
  }
  return stretches;
}

function scriptDiagnostics(text: string): RawDiagnostic[] {
  const lines = text.split("\n");
  return lines.flatMap((line, index): RawDiagnostic[] => {
    const [, makefile, makeLine, fault] = line.match(MAKE_FAULT) ?? [];
    if (fault)
      return [
        { severity: "error", file: makefile, line: numberOf(makeLine), message: `make: ${fault}`, origin: "project" },
      ];
    const program = missingProgramIn(line);
    if (program)
      return [
        { severity: "warning", message: `The build wants ${program}, which the sandbox lacks.`, origin: "project" },
      ];
    const [, kind, file, number, first = ""] = line.match(CMAKE_HEADING) ?? [];
    if (!kind) return [];
    const body = [first];
    for (let next = index + 1; /^( {2}|$)/.test(lines[next] ?? "end") && body.length < 40; next++)
      body.push(lines[next] ?? "");
    const message = `CMake: ${body.join(" ").replace(/\s+/g, " ").trim()}`;
    return [
      { severity: kind === "Error" ? "error" : "warning", file, line: numberOf(number), message, origin: "project" },
    ];
  });
}

/** What Meson and the autotools say. Their warnings count only where they name a line. */
function configurerDiagnostics(text: string): RawDiagnostic[] {
  return text.split("\n").flatMap((whole): RawDiagnostic[] => {
    const line = whole.slice(0, 2000);
    const meson = line.match(MESON_FAULT);
    const auto = line.match(AUTOTOOLS_FAULT);
    const [file, number, kind, message] = (meson?.slice(1) ?? auto?.slice(2) ?? []) as (string | undefined)[];
    const severity = kind?.toLowerCase() === "error" ? "error" : "warning";
    if (!message || (severity === "warning" && !file)) return [];
    const tool = meson ? "Meson" : (auto?.[1] ?? "autoreconf");
    return [{ severity, file, line: numberOf(number), message: `${tool}: ${message}`, origin: "project" }];
  });
}

function compilerDiagnostics(text: string, dialect: Dialect): RawDiagnostic[] {
  const fortran = dialect.parseDiagnostics(text);
  if (dialect.parseDiagnostics === parseGccDiagnostics) return fortran;
  const isForeign = ({ file = "" }: RawPlace) =>
    /\.h(pp)?$/.test(file) || (kindOf(file)?.language ?? "fortran") !== "fortran";
  const foreign = parseGccDiagnostics(text).filter(isForeign);
  // Fortran includes .h files too, so only what is in gcc's form is taken for gcc's.
  const places = new Set(foreign.map(({ file, line }) => `${file}:${line}`));
  return [...fortran.filter(({ file, line }) => !places.has(`${file}:${line}`)), ...foreign];
}

/** How the log came about. */
export interface LogOrigin {
  /** The absolute folder in which its command started. */
  folder?: string;
  /** Meson or the autotools wrote it. Their plain "ERROR:" could be anyone's in another log. */
  isConfiguring?: boolean;
}

/** `exists` says whether an absolute path is one of the project's files. */
export function parseBuildLog(
  log: string,
  dialect: Dialect,
  exists: (path: string) => boolean,
  { folder: start, isConfiguring }: LogOrigin = {},
): RawDiagnostic[] {
  return stretchesOf(log, start).flatMap(({ folder, text }) => {
    const placed = <Raw extends RawPlace>(raw: Raw): Raw => {
      const file = folder && raw.file && posix.resolve(folder, raw.file);
      return file && exists(file) ? { ...raw, file } : raw;
    };
    const found = [
      ...(isConfiguring ? configurerDiagnostics(text) : []),
      ...compilerDiagnostics(text, dialect).filter(({ file = "" }) => !CONFIGURER_FILE.test(file)),
      ...parseLinkerDiagnostics(text, dialect),
      ...scriptDiagnostics(text),
    ];
    return found.map((diagnostic) => ({ ...placed(diagnostic), related: diagnostic.related?.map(placed) }));
  });
}

function quoted(own: string[]): string {
  const last = own.filter((line) => line.trim()).slice(-CAUSE.lines);
  return last.length > 0 ? `:\n${last.join("\n").slice(-CAUSE.characters)}` : ".";
}

/** Ninja prints what failed, its command, and then its output. */
function failedUnderNinja(log: string): RawDiagnostic | undefined {
  const lines = log.includes("ninja: build stopped") ? log.split("\n") : [];
  const index = lines.findIndex((line) => NINJA_FAILURE.test(line));
  const product = lines[index]?.match(NINJA_FAILURE)?.[1];
  if (!product) return undefined;
  const after = lines.slice(index + 2);
  const own = after.slice(
    0,
    after.findIndex((line) => NINJA_OWN_LINE.test(line)),
  );
  return { severity: "error", message: `Making ${product} failed${quoted(own)}`, origin: "project" };
}

/** The first command that failed, with the end of its own output. In a parallel build, others go on printing after it. */
export function failedCommandIn(log: string, start?: string): RawDiagnostic | undefined {
  for (const { folder, text } of stretchesOf(log, start)) {
    const lines = text.split("\n");
    const index = lines.findIndex((line) => FAILED_RECIPE.test(line));
    const [, makefile, line, goal, ending] = lines[index]?.match(FAILED_RECIPE) ?? [];
    if (!goal) continue;
    const before = lines.slice(0, index);
    const output = quoted(before.slice(before.findLastIndex((each) => PROGRESS.test(each)) + 1));
    const file = makefile && (folder ? posix.resolve(folder, makefile) : makefile);
    // The makefiles that CMake writes are none of the submitter's.
    const place = file?.includes("CMakeFiles/") ? {} : { file, line: numberOf(line) };
    return { severity: "error", ...place, message: `Making ${goal} failed (${ending})${output}`, origin: "project" };
  }
  return failedUnderNinja(log);
}

/** For a reader: the lines that only name the build folder are left out. */
export const withoutFolderLines = (log: string) =>
  log.replace(/^g?make(?:\[\d+\])?: (?:Entering|Leaving) directory '[^\n']*\/build'\n/gm, "");
