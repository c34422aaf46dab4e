import { spawn } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { Refusal } from "../problem.ts";
import { quote } from "../request.ts";
import { isLocalAddress, submoduleAddress, withoutCredentials } from "./addresses.ts";
import { readArchive } from "./archive.ts";
import { allowedGitUrl } from "./git-hosts.ts";
import type { Files, Quota } from "./tree.ts";

const MAX_SUBMODULE_DEPTH = 4;
const BLOCK_BYTES = 512;
/** A repository without shallow fetches sends its whole history. */
const PACK_TO_PROJECT_RATIO = 4;

export interface GitSource {
  url: string;
  /** A branch, tag or commit. The default is the repository's HEAD. */
  ref?: string;
}

export interface GitPolicy {
  /** A server fetches only from these, with none of its own git settings. Without them, the user's own apply. */
  hosts?: string[];
  quota: Quota;
  signal: AbortSignal;
}

/** The files of one commit, with those of its submodules. */
export interface Snapshot {
  commit: string;
  files: Files;
}

class GitFailed extends Error {}

function environmentFor({ hosts }: GitPolicy): NodeJS.ProcessEnv {
  const common = { GIT_TERMINAL_PROMPT: "0", LC_ALL: "C" };
  if (!hosts) return { ...process.env, ...common, GIT_ALLOW_PROTOCOL: "https:http:git:ssh:file" };
  const kept = Object.entries(process.env).filter(([name]) =>
    /^(PATH|(https?|no|all)_proxy|(GIT_)?SSL_C\w+)$/i.test(name),
  );
  const isolated = { GIT_CONFIG_NOSYSTEM: "1", GIT_CONFIG_GLOBAL: "/dev/null", HOME: "/nonexistent" };
  return { ...Object.fromEntries(kept), ...common, ...isolated, GIT_ALLOW_PROTOCOL: "https:http:git" };
}

/** A bare repository in a temporary folder. Nothing is checked out, so no fetched name or link reaches the disk. */
class Repository {
  constructor(
    private readonly folder: string,
    private readonly policy: GitPolicy,
  ) {}

  async git<Result>(args: string[], read: (output: Readable) => Promise<Result>): Promise<Result> {
    const { hosts, quota, signal } = this.policy;
    signal.throwIfAborted();
    // A redirect could lead to a host that is not listed. One pack file is what the file size limit can bound.
    const settings = ["fetch.unpackLimit=1", "gc.auto=0", ...(hosts ? ["http.followRedirects=false"] : [])];
    const blocks = Math.ceil((PACK_TO_PROJECT_RATIO * quota.limits.bytes) / BLOCK_BYTES);
    const argv = ["git", `--git-dir=${this.folder}`, ...settings.flatMap((setting) => ["-c", setting]), ...args];
    const child = spawn("sh", ["-c", 'ulimit -f "$0" && exec "$@"', String(blocks), ...argv], {
      env: environmentFor(this.policy),
      stdio: ["ignore", "pipe", "pipe"],
      detached: Boolean(hosts), // on a server, so that its helpers can be ended with it
    });
    let running = true;
    const kill = () => running && child.pid && process.kill(hosts ? -child.pid : child.pid, "SIGKILL");
    const exited = new Promise<number | null>((resolve, reject) => child.once("exit", resolve).once("error", reject));
    child.once("exit", () => (running = false));
    signal.addEventListener("abort", kill);
    try {
      const [result, complaint, code] = await Promise.all([read(child.stdout), text(child.stderr), exited]);
      signal.throwIfAborted();
      if (code !== 0)
        throw new GitFailed((complaint.match(/^(?:fatal|error): (.*?)\.?$/m)?.[1] ?? complaint.trim()).slice(0, 500));
      return result;
    } finally {
      signal.removeEventListener("abort", kill);
      kill();
    }
  }

  /** The commit that a branch or tag stands for now. As in a fetch, a tag comes first. */
  async lookUp(url: string, ref: string): Promise<string | undefined> {
    const listing = await this.git(["ls-remote", "--", url, ref, `${ref}^{}`], text);
    const commits = new Map([...listing.matchAll(/^(\w+)\t(.+)$/gm)].map(([, commit, name]) => [name, commit]));
    const names = [ref, `refs/tags/${ref}`, `refs/heads/${ref}`].flatMap((name) => [`${name}^{}`, name]);
    return names.map((name) => commits.get(name)).find(Boolean);
  }

  /** Returns the commit. A short hash, or a server without shallow fetches, takes the whole history. */
  async fetch(url: string, ref: string): Promise<string> {
    await this.git(["init", "--quiet", "--bare", "--template="], text);
    await mkdir(join(this.folder, "info"), { recursive: true });
    await writeFile(join(this.folder, "info/attributes"), "* -export-ignore -export-subst -filter\n");
    const fetch = (...args: string[]) => this.git(["fetch", "--quiet", "--no-recurse-submodules", ...args], text);
    const commitOf = async (name: string) =>
      (await this.git(["rev-parse", "--verify", `${name}^{commit}`], text)).trim();
    const isHash = /^[\da-f]{7,64}$/i.test(ref);
    try {
      await fetch("--no-tags", "--depth=1", "--", url, ref);
    } catch (error) {
      if (!(error instanceof GitFailed) || !(isHash || error.message.includes("shallow"))) throw error;
      await fetch("--", url, isHash ? "+refs/*:refs/fetched/*" : ref);
      if (isHash) return commitOf(ref).catch(() => Promise.reject(new GitFailed("it has no such commit")));
    }
    return commitOf("FETCH_HEAD");
  }

  async submodules(commit: string, parentUrl: string): Promise<(GitSource & { path: string })[]> {
    const config = await this.git(["config", "--null", "--list", `--blob=${commit}:.gitmodules`], text);
    const settings = new Map(config.split("\0").map((entry) => entry.split("\n") as [string, string]));
    const listing = await this.git(["ls-tree", "-r", "-z", commit], text);
    return [...listing.matchAll(/(?:^|\0)160000 commit (\w+)\t([^\0]+)/g)].flatMap(([, ref, path = ""]) => {
      const key = [...settings].find(([name, value]) => name.endsWith(".path") && value === path)?.[0];
      const url = key && settings.get(key.replace(/path$/, "url"));
      if (!url) return [];
      const address = submoduleAddress(url, parentUrl);
      if (!this.policy.hosts && isLocalAddress(address) && !isLocalAddress(parentUrl))
        throw new GitFailed(`its submodule ${quote(path)} names a repository on this machine`);
      return { path, ref, url: address };
    });
  }
}

/** Whatever stands in the way is a `Refusal`. */
async function inRepository<Result>(
  { url, ref = "HEAD" }: GitSource,
  policy: GitPolicy,
  work: (repository: Repository, url: string, ref: string) => Promise<Result>,
): Promise<Result> {
  const refuse = (cause: string, cure = "Check the address and the revision.") =>
    new Refusal(422, `The repository ${quote(withoutCredentials(url))} ${cause}.`, { field: "git", cure });
  const allowed = policy.hosts ? allowedGitUrl(url, policy.hosts) : { url };
  if ("fault" in allowed) throw refuse(allowed.fault, "Send its files with the job, as the fortyard command does.");
  if (!/^\w[\w./+@-]*$/.test(ref)) throw refuse(`cannot have a revision named ${quote(ref)}`);

  const folder = await mkdtemp(join(tmpdir(), "fortyard-git-"));
  try {
    return await work(new Repository(folder, policy), allowed.url, ref);
  } catch (error) {
    throw error instanceof GitFailed ? refuse(`could not be fetched at ${quote(ref)}: ${error.message}`) : error;
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Nothing, if the repository has no branch or tag of that name. */
export const lookUpCommit = (source: GitSource, policy: GitPolicy) =>
  inRepository(source, policy, (repository, url, ref) => repository.lookUp(url, ref));

export function fetchSnapshot(source: GitSource, policy: GitPolicy, depth = 0): Promise<Snapshot> {
  return inRepository(source, policy, async (repository, url, ref) => {
    if (depth > MAX_SUBMODULE_DEPTH) throw new GitFailed("it is a submodule that is nested too deeply");
    const commit = await repository.fetch(url, ref);
    const files = await repository.git(["archive", "--format=tar", commit], (tar) =>
      readArchive(tar, policy.quota, { unwrap: false }),
    );
    for (const submodule of files.has(".gitmodules") ? await repository.submodules(commit, url) : []) {
      for (const [path, body] of (await fetchSnapshot(submodule, policy, depth + 1)).files)
        files.set(`${submodule.path}/${path}`, body);
    }
    return { commit, files };
  });
}

export const fetchGit = async (source: GitSource, policy: GitPolicy) => (await fetchSnapshot(source, policy)).files;
