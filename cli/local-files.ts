import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { CurableError, codeOf } from "../core/errors.ts";
import { isExecutable } from "../core/paths.ts";
import type { Files } from "../core/sources/tree.ts";

/** The most that any service can be set to take. It keeps a slip such as `fortyard run ~` from filling memory. */
export const MAX_BYTES = 256 * 2 ** 20;

export interface LocalProject {
  /** The deepest folder that holds every given path. It is the project's root. */
  root: string;
  files: Files;
  warnings: string[];
  /** Where a file lies on this machine, if some are not under the root. Empty for one that was fetched. */
  originOf?: (file: string) => string;
}

interface Rules {
  folder: string;
  patterns: Ignore;
}

export const isWithin = (folder: string, path: string) => relative(folder, path).split(sep)[0] !== "..";

export const localPath = ({ root, originOf }: LocalProject, file: string) => originOf?.(file) || join(root, file);

export function unreadable(path: string, error: unknown): CurableError {
  const reason = codeOf(error) === "ENOENT" ? "it does not exist" : (codeOf(error) ?? String(error));
  return new CurableError(`Cannot read ${path}: ${reason}.`, "Check the path and its permissions.");
}

function withRulesOf(folder: string, outer: Rules[]): Rules[] {
  const path = join(folder, ".gitignore");
  if (!existsSync(path)) return outer;
  return [...outer, { folder, patterns: ignore({ ignorecase: false }).add(readFileSync(path, "utf8")) }];
}

/** The rules that a repository's outer folders lay on `folder`. A folder named by the user is sent even if they ignore it. */
function inheritedRules(folder: string): Rules[] {
  const outer: string[] = [];
  for (let at = folder; !existsSync(join(at, ".git")); at = dirname(at)) {
    if (at === dirname(at)) return [];
    outer.unshift(dirname(at));
  }
  const rules = outer.reduce<Rules[]>((found, parent) => withRulesOf(parent, found), []);
  return isIgnored(folder, true, rules) ? [] : rules;
}

/** As in git, the innermost file with a matching pattern decides. */
function isIgnored(path: string, isFolder: boolean, rules: Rules[]): boolean {
  const verdicts = rules.map(({ folder, patterns }) =>
    patterns.test(relative(folder, path).split(sep).join("/") + (isFolder ? "/" : "")),
  );
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}

class Collector implements LocalProject {
  readonly files: Files = new Map();
  readonly warnings: string[] = [];
  private bytes = 0;

  constructor(readonly root: string) {}

  addFile(path: string): void {
    const { size, mode } = statSync(path);
    this.bytes += size;
    if (this.bytes > MAX_BYTES) {
      const cure = "Name only what the build needs, or list the rest in .gitignore.";
      throw new CurableError(`The files under ${this.root} hold more than ${MAX_BYTES / 2 ** 20} MiB.`, cure);
    }
    this.files.set(relative(this.root, path).split(sep).join("/"), {
      bytes: readFileSync(path),
      executable: isExecutable(mode),
    });
  }

  /** `entered` holds the real paths of the folders above, so that a link to one of them is not followed for ever. */
  addFolder(folder: string, outer = inheritedRules(folder), entered = [realpathSync(folder)]): void {
    const rules = withRulesOf(folder, outer);
    for (const name of readdirSync(folder).sort()) {
      const path = join(folder, name);
      const kind = existsSync(path) ? statSync(path) : undefined;
      if (name === ".git" || isIgnored(path, kind?.isDirectory() ?? false, rules)) continue;
      const real = kind && realpathSync(path);
      if (!real || !isWithin(realpathSync(this.root), real)) {
        this.warnings.push(`${path} is left out: it links to nothing within the project`);
      } else if (kind.isFile()) this.addFile(path);
      else if (kind.isDirectory() && !entered.includes(real)) this.addFolder(path, rules, [...entered, real]);
    }
  }
}

/** Reads the named files, and all in the named folders that .gitignore does not exclude. */
export function readLocalProject(paths: string[]): LocalProject {
  try {
    const given = paths.map((path) => ({ path: resolve(path), isFolder: statSync(path).isDirectory() }));
    const folders = given.map(({ path, isFolder }) => (isFolder ? path : dirname(path)));
    let root = folders[0] ?? process.cwd();
    while (!folders.every((folder) => isWithin(root, folder))) root = dirname(root);
    const project = new Collector(root);
    for (const { path, isFolder } of given) {
      if (isFolder) project.addFolder(path);
      else project.addFile(path);
    }
    if (project.files.size === 0)
      throw new CurableError(`There are no files in ${paths.join(", ")}.`, "Check the path.");
    return project;
  } catch (error) {
    throw error instanceof Error && "path" in error ? unreadable(String(error.path), error) : error;
  }
}
