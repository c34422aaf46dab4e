/** The shell commands of a project's CI. Only the usual block layout of YAML is read, which is all that they need. */
import type { Project } from "../../fortran/project.ts";

const WORKFLOW = /^(\.github\/workflows\/[^/]+\.ya?ml|\.gitlab-ci\.yml|\.travis\.yml)$/;
const SCRIPT_KEY = /^(\s*(?:- +)?)(?:run|script|before_script|install):(.*)$/;
const SETTING = /^\s*([A-Z_][A-Z\d_]*): +(.+)$/;

export interface CiCommand {
  text: string;
  /** As `file:line`. */
  place: string;
  /** The line of its step. Commands of one step share a shell. */
  step: number;
  /** Its step's `working-directory`. */
  directory?: string;
}

export interface CiJob {
  name: string;
  file: string;
  text: string;
  commands: CiCommand[];
  /** Those that have one value throughout the job. */
  environment: Map<string, string>;
}

interface Line {
  text: string;
  number: number;
}

const indentOf = ({ text }: Line) => text.search(/\S/);
const unquoted = (text: string) => text.trim().replace(/^(["'])(.*)\1$/, "$2");

/** The lines after `index` that are indented by more than `indent`. */
function blockAfter(lines: Line[], index: number, indent: number): Line[] {
  const rest = lines.slice(index + 1);
  const isItem = (line: Line) => indentOf(line) === indent && line.text.trim().startsWith("- ");
  const end = rest.findIndex((line) => indentOf(line) <= indent && !isItem(line));
  return end < 0 ? rest : rest.slice(0, end);
}

/** A literal block or a list has a command on each line. Any other value is one command. */
function scriptLines(first: Line, value: string, block: Line[]): Line[] {
  const isList = value === "" && block[0]?.text.trim().startsWith("- ");
  if (!isList && !value.startsWith("|")) {
    const parts = [value.startsWith(">") ? "" : value, ...block.map(({ text }) => text.trim())];
    return [{ ...first, text: unquoted(parts.join(" ")) }];
  }
  const joined: Line[] = [];
  for (const line of block) {
    const text = isList ? unquoted(line.text.replace(/^\s*- /, "")) : line.text.trim();
    const last = joined.at(-1);
    if (last?.text.endsWith("\\")) last.text = `${last.text.slice(0, -1)} ${text}`;
    else joined.push({ ...line, text });
  }
  return joined;
}

function directoryOfStep(lines: Line[], index: number, indent: number): string | undefined {
  const start = lines.findLastIndex((line, at) => at <= index && indentOf(line) < indent);
  const step = [lines[start], ...blockAfter(lines, start, indent - 1)];
  const named = step.map((line) => line?.text.match(/^[\s-]*working-directory: +(.+)$/)?.[1]).find(Boolean);
  return named && unquoted(named);
}

function commandsIn(file: string, lines: Line[]): CiCommand[] {
  return lines.flatMap((line, index) => {
    const [, lead, value = ""] = line.text.match(SCRIPT_KEY) ?? [];
    const block = lead === undefined ? [] : blockAfter(lines, index, lead.length);
    // `defaults: run:` holds settings, and no command.
    if (lead === undefined || (value.trim() === "" && /^\s*[\w-]+:/.test(block[0]?.text ?? ""))) return [];
    const directory = directoryOfStep(lines, index, lead.length);
    return scriptLines(line, value.trim(), block).flatMap(({ text, number }) =>
      text
        .split(" && ")
        .map((part) => ({ text: part.trim(), place: `${file}:${number}`, step: line.number, directory })),
    );
  });
}

function environmentIn(lines: Line[]): Map<string, string> {
  const pairs = lines.flatMap(({ text }) => {
    const [, name, value = ""] = text.match(SETTING) ?? [];
    return name ? [[name, unquoted(value)] as const] : [];
  });
  return new Map(pairs.filter(([name, value]) => pairs.every((other) => other[0] !== name || other[1] === value)));
}

/** GitHub lists jobs under `jobs`. Any other file is taken as one job. */
function jobsIn(file: string, whole: string): CiJob[] {
  const lines = whole
    .split("\n")
    .map((text, index) => ({ text: text.replace(/(^|\s)#.*/, "").trimEnd(), number: index + 1 }))
    .filter(({ text }) => text !== "");
  const start = file.startsWith(".github") ? lines.findIndex(({ text }) => text === "jobs:") : -1;
  const job = (name: string, own: Line[]): CiJob => ({
    ...{ name, file, text: own.map(({ text }) => text).join("\n"), commands: commandsIn(file, own) },
    environment: new Map([...environmentIn(lines.slice(0, Math.max(start, 0))), ...environmentIn(own)]),
  });
  if (start < 0) return [job(file, lines)];
  const all = blockAfter(lines, start, 0);
  const indent = all[0] ? indentOf(all[0]) : 0;
  return all.flatMap((line, index) =>
    indentOf(line) === indent ? job(line.text.trim().replace(/:.*/, ""), blockAfter(all, index, indent)) : [],
  );
}

export const ciJobsOf = (project: Project) =>
  project.paths.filter((path) => WORKFLOW.test(path)).flatMap((path) => jobsIn(path, project.peek(path)));
