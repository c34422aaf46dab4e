/** Diagnostics in the log of a CMake or Make build. */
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
function stretchesOf(log: string): { folder?: string; text: string }[] {
  const folders: string[] = [];
  const stretches: { folder?: string; text: string }[] = [{ text: "" }];
  for (const line of logLines(log)) {
    const [, change, folder = ""] = line.match(DIRECTORY_CHANGE) ?? [];
    if (change === "Entering") folders.push(folder);
    if (change === "Leaving") folders.pop();
    const current = stretches.at(-1);
    if (change) stretches.push({ folder: folders.at(-1), text: "" });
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

/** `exists` says whether an absolute path is one of the project's files. */
export function parseBuildLog(log: string, dialect: Dialect, exists: (path: string) => boolean): RawDiagnostic[] {
  return stretchesOf(log).flatMap(({ folder, text }) => {
    const placed = <Raw extends RawPlace>(raw: Raw): Raw => {
      const file = folder && raw.file && posix.resolve(folder, raw.file);
      return file && exists(file) ? { ...raw, file } : raw;
    };
    const found = [
      ...compilerDiagnostics(text, dialect),
      ...parseLinkerDiagnostics(text, dialect),
      ...scriptDiagnostics(text),
    ];
    return found.map((diagnostic) => ({ ...placed(diagnostic), related: diagnostic.related?.map(placed) }));
  });
}

/** The first command that failed, with the end of its own output. In a parallel build, others go on printing after it. */
export function failedCommandIn(log: string): RawDiagnostic | undefined {
  for (const { folder, text } of stretchesOf(log)) {
    const lines = text.split("\n");
    const index = lines.findIndex((line) => FAILED_RECIPE.test(line));
    const [, makefile, line, goal, ending] = lines[index]?.match(FAILED_RECIPE) ?? [];
    if (!goal) continue;
    const before = lines.slice(0, index).filter((each) => each.trim());
    const own = before.slice(before.findLastIndex((each) => PROGRESS.test(each)) + 1).slice(-CAUSE.lines);
    const output = own.length > 0 ? `:\n${own.join("\n").slice(-CAUSE.characters)}` : ".";
    const file = makefile && (folder ? posix.resolve(folder, makefile) : makefile);
    // The makefiles that CMake writes are none of the submitter's.
    const place = file?.includes("CMakeFiles/") ? {} : { file, line: numberOf(line) };
    return { severity: "error", ...place, message: `Making ${goal} failed (${ending})${output}`, origin: "project" };
  }
  return undefined;
}

/** For a reader: the lines that only name a folder outside the project are left out. */
export const withoutFolderLines = (log: string) =>
  log.replace(/^g?make(?:\[\d+\])?: (?:Entering|Leaving) directory '[^\n']*\/build'\n/gm, "");
