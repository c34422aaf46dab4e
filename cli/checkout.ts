/** What git makes of a local folder: which files it tracks, and which others .gitignore excludes. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { CurableError } from "../core/errors.ts";
import { isIndexName, linkedGitFolder, readGitIndex } from "../core/git-index.ts";
import { isExecutable } from "../core/paths.ts";

interface Rules {
  folder: string;
  patterns: Ignore;
}

/** Modes by absolute path. A folder that holds a tracked file is listed too. */
type Tracked = Map<string, number>;

const hasRepository = (folder: string) => existsSync(join(folder, ".git"));

function readTracked(top: string): Tracked {
  const marker = join(top, ".git");
  const gitFolder = statSync(marker).isFile()
    ? resolve(top, linkedGitFolder(readFileSync(marker, "utf8")) ?? "")
    : marker;
  const tracked: Tracked = new Map();
  // The index itself comes last, since its entries are the newer.
  for (const name of existsSync(gitFolder) ? readdirSync(gitFolder).filter(isIndexName).sort().reverse() : []) {
    const modes = readGitIndex(readFileSync(join(gitFolder, name)));
    if (!modes) throw new CurableError(`Cannot read ${join(gitFolder, name)}.`, "See what `git status` says of it.");
    for (const [path, mode] of modes) {
      tracked.set(join(top, path).normalize("NFC"), mode);
      for (let at = dirname(path); at !== "."; at = dirname(at)) tracked.set(join(top, at).normalize("NFC"), 0);
    }
  }
  return tracked;
}

/** Git's view from one folder. */
export class Checkout {
  private constructor(
    private readonly rules: Rules[],
    private readonly tracked?: Tracked,
    private readonly isIgnoredFolder = false,
  ) {}

  /** A folder that the user names is sent, even if the folders above ignore it. */
  static at(folder: string): Checkout {
    const way = [folder];
    for (let at = folder; !hasRepository(at); at = dirname(at)) {
      if (at === dirname(at)) return new Checkout([]).enter(folder);
      way.unshift(dirname(at));
    }
    const found = way.reduce((outer, inner) => outer.enter(inner), new Checkout([]));
    return found.isIgnoredFolder ? new Checkout([], found.tracked).enter(folder) : found;
  }

  get isRepository(): boolean {
    return this.tracked !== undefined;
  }

  /** The view from a folder in this one. A submodule has rules and an index of its own. */
  enter(folder: string): Checkout {
    const outer = hasRepository(folder) ? new Checkout([], readTracked(folder)) : this;
    const list = join(folder, ".gitignore");
    const own = existsSync(list)
      ? [{ folder, patterns: ignore({ ignorecase: false }).add(readFileSync(list, "utf8")) }]
      : [];
    return new Checkout([...outer.rules, ...own], outer.tracked, outer.isIgnored(folder, true));
  }

  excludes(path: string, isFolder: boolean): boolean {
    return !this.tracked?.has(path.normalize("NFC")) && this.isIgnored(path, isFolder);
  }

  /** Windows has no executable bit, so there only the index knows. */
  marksExecutable(path: string): boolean {
    return isExecutable(this.tracked?.get(path.normalize("NFC")) ?? 0);
  }

  /** As in git, the innermost file with a matching pattern decides. */
  private isIgnored(path: string, isFolder: boolean): boolean {
    if (this.isIgnoredFolder) return true;
    const verdicts = this.rules.map(({ folder, patterns }) =>
      patterns.test(relative(folder, path).split(sep).join("/") + (isFolder ? "/" : "")),
    );
    return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
  }
}
