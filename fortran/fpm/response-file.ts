import { posix } from "node:path";
import type { Diagnostic } from "../../core/job.ts";
import { projectNote } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import { splitWords } from "../shell-words.ts";

const RESPONSE_FILE = "fpm.rsp";
const LONGEST_FILE = 1 << 16;
const MAX_NOTES = 5;

interface Section {
  /** As it follows `fpm` on a command line, such as `@test`. */
  name: string;
  line: number;
  words: string[];
}

/** A section begins with `@name`, or `@System@name` for one system, and its `options` lines are fpm's arguments. */
function readSections(text: string): Section[] {
  const sections: Section[] = [];
  for (const [index, line] of text.split("\n").entries()) {
    const name = line.match(/^\s*(@\S+)/)?.[1];
    const options = line.match(/^\s*(?:options?|-)\s(.*)/i)?.[1];
    if (name) sections.push({ name, line: index + 1, words: [] });
    else if (options) sections.at(-1)?.words.push(...splitWords(options));
  }
  return sections.map((section) => ({ ...section, name: section.name.replace(/^@linux(?=@)/i, "") }));
}

function flagsOf({ words }: Section): string[] {
  return words.flatMap((word, index) => {
    const [option, value = words[index + 1] ?? ""] = word.match(/^--(?:link-)?flag(?:=(.*))?$/) ?? [];
    return option ? splitWords(value) : [];
  });
}

/** fpm reads fpm.rsp only when it is run as `fpm @name`, so nothing says which section is meant. The owner must choose. */
export function responseFileNotes(project: Project, root: string, requestFlags: string[]): Diagnostic[] {
  const path = posix.join(root, RESPONSE_FILE);
  if (!project.has(path)) return [];
  const sections = readSections(project.peek(path).slice(0, LONGEST_FILE))
    .map((section) => ({ ...section, flags: flagsOf(section) }))
    .filter(({ name, flags }) => name.lastIndexOf("@") === 0 && flags.length > 0);
  if (sections.some(({ flags }) => flags.every((flag) => requestFlags.includes(flag)))) return [];
  return sections.slice(0, MAX_NOTES).map(({ name, line, flags }) => {
    const value = flags.length > 1 ? JSON.stringify(flags.join(" ")) : flags[0];
    const message = `${RESPONSE_FILE} is not applied. For the flags of \`fpm ${name}\`, pass --flags ${value} ("flags" in a request).`;
    return projectNote(message, { file: project.nameOf(path), line });
  });
}
