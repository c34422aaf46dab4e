import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { CurableError, codeOf } from "../core/errors.ts";
import { isExecutable } from "../core/paths.ts";
import { LEAVE_OUT, largestFiles } from "../core/sources/largest.ts";
import type { Files } from "../core/sources/tree.ts";
import { exclusion } from "../fortran/settings/exclusion.ts";
import { kindOf } from "../fortran/source/kinds.ts";
import { Checkout } from "./checkout.ts";

/** The most that any service can be set to take. It keeps a slip such as `fortyard run ~` from filling memory. */
export const MAX_BYTES = 256 * 2 ** 20;
const MOST_MEASURED = 50_000;

export interface LocalProject {
  /** The deepest folder that holds every given path. It is the project's root. */
  root: string;
  files: Files;
  warnings: string[];
  /** Whether the user has left a path out, as with --exclude. */
  excludes?(path: string): boolean;
  /** Where a file lies on this machine, if some are not under the root. Empty for one that was fetched. */
  originOf?: (file: string) => string;
}

export const isWithin = (folder: string, path: string) => relative(folder, path).split(sep)[0] !== "..";

export const localPath = ({ root, originOf }: LocalProject, file: string) => originOf?.(file) || join(root, file);

export function unreadable(path: string, error: unknown): CurableError {
  const reason = codeOf(error) === "ENOENT" ? "it does not exist" : (codeOf(error) ?? String(error));
  return new CurableError(`Cannot read ${path}: ${reason}.`, "Check the path and its permissions.");
}

/** Sources and tests are seldom ignored on purpose, unlike what a build makes of them. */
const mayBeTracked = (path: string) =>
  kindOf(path) !== undefined || (/(^|[\\/])tests?([\\/]|$)/i.test(path) && !/\.(o|s?mod|a|so|exe|log|pyc)$/.test(path));

function warnOfDoubt([first, ...others]: string[]): string[] {
  const what = others.length > 0 ? `${first} and ${others.length} more are` : `${first} is`;
  return first
    ? [`${what} left out by .gitignore, and there is no .git to say what is tracked. Name a file to send it.`]
    : [];
}

class Collector implements LocalProject {
  readonly files: Files = new Map();
  readonly warnings: string[] = [];
  /** Left out by .gitignore, with no index to say whether git tracks them. */
  readonly doubtful: string[] = [];
  private readonly sizes = new Map<string, number>();
  private bytes = 0;

  constructor(
    readonly root: string,
    readonly excludes: (path: string) => boolean,
  ) {}

  private nameOf(path: string): string {
    return relative(this.root, path).split(sep).join("/");
  }

  checkSize(): void {
    if (this.bytes <= MAX_BYTES) return;
    const cause = `The files under ${this.root} hold more than ${MAX_BYTES / 2 ** 20} MiB. ${largestFiles(this.sizes)}`;
    throw new CurableError(cause, `${LEAVE_OUT}.`);
  }

  /** Past the limit, files are only measured, so that the refusal can name the largest. */
  addFile(path: string, checkout: Checkout): void {
    const { size, mode } = statSync(path);
    this.bytes += size;
    this.sizes.set(this.nameOf(path), size);
    if (this.sizes.size > MOST_MEASURED) this.checkSize();
    if (this.bytes > MAX_BYTES) return;
    this.files.set(this.nameOf(path), {
      bytes: readFileSync(path),
      executable: isExecutable(mode) || checkout.marksExecutable(path),
    });
  }

  /** `entered` holds the real paths of the folders above, so that a link to one of them is not followed for ever. */
  addFolder(folder: string, checkout: Checkout, entered = [realpathSync(folder)]): void {
    for (const name of readdirSync(folder).sort()) {
      const path = join(folder, name);
      const kind = existsSync(path) ? statSync(path) : undefined;
      if (name === ".git" || this.excludes(this.nameOf(path))) continue;
      if (checkout.excludes(path, kind?.isDirectory() ?? false)) {
        if (!checkout.isRepository && mayBeTracked(relative(this.root, path))) this.doubtful.push(path);
        continue;
      }
      const real = kind && realpathSync(path);
      if (!real || !isWithin(realpathSync(this.root), real)) {
        this.warnings.push(`${path} is left out: it links to nothing within the project`);
      } else if (kind.isFile()) this.addFile(path, checkout);
      else if (kind.isDirectory() && !entered.includes(real))
        this.addFolder(path, checkout.enter(path), [...entered, real]);
    }
  }
}

const folderOf = (path: string) => (existsSync(path) && statSync(path).isDirectory() ? path : dirname(path));

/** The deepest folder that holds every path. */
export function rootOf(paths: string[]): string {
  const folders = paths.map((path) => folderOf(resolve(path)));
  let root = folders[0] ?? process.cwd();
  while (!folders.every((folder) => isWithin(root, folder))) root = dirname(root);
  return root;
}

/** Reads the named files, and all in the named folders that git tracks or .gitignore does not exclude, less `exclude`. */
export function readLocalProject(paths: string[], exclude: string[] = []): LocalProject {
  try {
    const given = paths.map((path) => ({ path: resolve(path), isFolder: statSync(path).isDirectory() }));
    const folders = given.map(({ path }) => folderOf(path));
    const project = new Collector(rootOf(paths), exclusion(exclude));
    const checkouts = new Map([...new Set(folders)].map((folder) => [folder, Checkout.at(folder)]));
    for (const { path, isFolder } of given) {
      const checkout = checkouts.get(isFolder ? path : dirname(path)) as Checkout;
      if (isFolder) project.addFolder(path, checkout);
      else project.addFile(path, checkout);
    }
    project.checkSize();
    project.warnings.push(...warnOfDoubt(project.doubtful.filter((path) => !given.some((each) => each.path === path))));
    if (project.files.size === 0)
      throw new CurableError(`There are no files in ${paths.join(", ")}.`, "Check the path.");
    return project;
  } catch (error) {
    throw error instanceof Error && "path" in error ? unreadable(String(error.path), error) : error;
  }
}
