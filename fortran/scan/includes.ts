import { posix } from "node:path";
import { BUILD_FOLDER } from "../layout.ts";
import { type Project, sha256 } from "../project.ts";
import { isFixedComment } from "../source/fixed-form.ts";
import type { SourceForm } from "../source/kinds.ts";
import type { ScanBudget } from "./budget.ts";

export interface IncludeLine {
  written: string;
  style: "fortran" | "quoted" | "angled";
}

export interface Include extends IncludeLine {
  from: string;
  line: number;
  /** Absent for a system header, or a file that is missing. */
  path?: string;
  /** Where a copy must lie, when the name is written as only Windows or macOS would find it. */
  alias?: string;
}

export interface Includes {
  all: Include[];
  /** The compiler's search path: the given folders, then those in which a file was found. */
  folders: string[];
  /** A macro names an included file, so any file may be one. */
  computed: boolean;
}

export function readIncludeLine(line: string, form: SourceForm): IncludeLine | undefined {
  const [, quoted, angled] = line.match(/^[ \t]*#[ \t]*include[ \t]*(?:"([^"]+)"|<([^>]+)>)/) ?? [];
  if (quoted) return { written: quoted, style: "quoted" };
  if (angled) return { written: angled, style: "angled" };
  const keyword = form === "fixed" ? /^(?:!\$)?\s*i *n *c *l *u *d *e\s*(['"])/i : /^\s*(?:!\$\s+)?include\s*(['"])/i;
  const [lead, delimiter] = line.match(keyword) ?? [];
  if (!lead || !delimiter || (form === "fixed" && !line.startsWith("!$") && isFixedComment(line))) return undefined;
  const end = line.indexOf(delimiter, lead.length);
  return end > lead.length ? { written: line.slice(lead.length, end), style: "fortran" } : undefined;
}

function sharedSteps(a: string, b: string): number {
  const [first, second] = [a.split("/"), b.split("/")];
  return first.findIndex((step, index) => step !== second[index]) >>> 0;
}

/** Thousands of files may have one name, and each line of a source may ask for it. */
export function namesakesOf(tail: string, project: Project, budget: ScanBudget): string[] {
  const paths = project.endingIn(tail);
  budget.spend(16 * paths.length);
  return paths;
}

/** Searches as the compiler will, and failing that anywhere in the project, nearest first. */
function resolve(project: Project, source: string, folders: string[], include: Include, budget: ScanBudget): Include {
  const { written, style, from } = include;
  if (written.startsWith("/")) return include;
  const first = { fortran: [posix.dirname(source)], quoted: [posix.dirname(from)], angled: [] }[style];
  const lookIn = (folder: string) => project.has(posix.join(folder, written));
  const searched = [...first, ...folders].find(lookIn);
  if (searched !== undefined) return { ...include, path: posix.join(searched, written) };

  const tail = posix.normalize(written.replaceAll("\\", "/")).replace(/^(\.\.\/)+/, "");
  const candidates = namesakesOf(tail, project, budget).sort((a, b) => sharedSteps(b, from) - sharedSteps(a, from));
  const folder = [posix.dirname(from), ...candidates.map((path) => path.slice(0, -tail.length - 1) || "."), "."]
    // A project may hold stand-ins for system headers, meant for other platforms.
    .filter((found) => style !== "angled" || /^\.$|(^|\/)(include|inc)$/i.test(found) || !written.endsWith(".h"))
    .find(lookIn);
  if (folder !== undefined) {
    folders.push(folder);
    return { ...include, path: posix.join(folder, written) };
  }
  const [path] = candidates;
  if (!path || style === "angled" || written.split("/").includes("..")) return include;
  const aliases = `${BUILD_FOLDER}/aliases/${sha256(path).slice(0, 16)}`;
  if (!folders.includes(aliases)) folders.push(aliases);
  return { ...include, path, alias: posix.join(aliases, written) };
}

/** Everything that `source` may include, in whichever branch of an `#if`: the cache must never miss a change. */
export function findIncludes(
  project: Project,
  source: string,
  form: SourceForm,
  searchFolders: string[],
  budget: ScanBudget,
): Includes {
  const found: Includes = { all: [], folders: [...searchFolders], computed: false };
  const files = new Set([source]);
  for (const from of files) {
    const { text } = project.source(from, form);
    budget.spend(text.length);
    found.computed ||= /__has_include|\.incbin|^[ \t]*#[ \t]*(embed|import)/m.test(text);
    if (!/i *n *c *l *u *d *e/i.test(text)) continue;
    for (const [index, line] of text.split("\n").entries()) {
      const named = readIncludeLine(line, form);
      // With -fdec-include, or through a macro, an include can be written in ways that are not read here.
      if (!named) found.computed ||= /^\s*(#\s*include|include\s*(&|\w+\s*$|$))/i.test(line);
      if (!named) continue;
      budget.spend(16 * (found.folders.length + 1));
      const include = resolve(project, source, found.folders, { ...named, from, line: index + 1 }, budget);
      found.all.push(include);
      if (include.path) files.add(include.path);
    }
  }
  return found;
}
