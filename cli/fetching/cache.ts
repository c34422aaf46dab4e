/** Fetches with the user's own git and network, unless the cache has the very commit or file. */
import { createHash } from "node:crypto";
import { Refusal } from "../../core/problem.ts";
import { withoutCredentials } from "../../core/sources/addresses.ts";
import { fetchSnapshot, type GitPolicy, type GitSource, lookUpCommit, type Snapshot } from "../../core/sources/git.ts";
import { Quota } from "../../core/sources/tree.ts";
import { fetchWebFile } from "../../core/sources/web-file.ts";
import { MAX_BYTES } from "../local-files.ts";
import { note, warn } from "../report/streams.ts";
import { Shelf } from "./shelf.ts";

const FETCH_SECONDS = 600;
const HASHES = ["sha256", "sha512", "sha1", "md5"];

const snapshots = new Shelf<Snapshot>("commit");
/** What each branch or tag last stood for. */
const commits = new Shelf<string>("ref");
const files = new Shelf<Buffer>("file");

export const localQuota = (field: string) => new Quota({ bytes: MAX_BYTES, files: 100_000 }, field);

async function inTime<Result>(url: string, work: (policy: GitPolicy) => Promise<Result>, stop?: AbortSignal) {
  const timeout = AbortSignal.timeout(FETCH_SECONDS * 1000);
  try {
    return await work({ quota: localQuota("download"), signal: AbortSignal.any(stop ? [stop, timeout] : [timeout]) });
  } catch (error) {
    stop?.throwIfAborted();
    if (!timeout.aborted) throw error;
    throw new Refusal(422, `${withoutCredentials(url)} did not arrive within ${FETCH_SECONDS} s.`, {
      cure: "Try again.",
    });
  }
}

function fallBackOn<Kept>(kept: Kept | undefined, error: unknown): Kept {
  if (kept === undefined || !(error instanceof Refusal)) throw error;
  warn(`${error.message} The copy that was fetched earlier is used.`);
  return kept;
}

/** A commit never changes. A branch or tag is looked up each time. `label` is what the user is told is being fetched. */
export async function cachedSnapshot(source: GitSource, label: string, stop?: AbortSignal): Promise<Snapshot> {
  const { url, ref = "HEAD" } = source;
  const last = await commits.get([url, ref]);
  const kept = last === undefined ? undefined : await snapshots.get([url, last]);
  if (kept?.commit.startsWith(ref.toLowerCase()) && ref.length >= 7) return kept;
  if (kept) {
    const now = await inTime(url, (policy) => lookUpCommit(source, policy), stop).catch(
      (error) => fallBackOn(kept, error).commit,
    );
    if (now === kept.commit) return kept;
  }
  note(`Fetching ${withoutCredentials(label)}`);
  const snapshot = await inTime(url, (policy) => fetchSnapshot(source, policy), stop);
  await snapshots.put([url, snapshot.commit], snapshot);
  await commits.put([url, ref], snapshot.commit);
  return snapshot;
}

/** A kept file serves if the project pins its hash. Any other may have changed, and is fetched again. */
export async function cachedFile(url: string, isPinned: (hash: string) => boolean, stop?: AbortSignal) {
  const kept = await files.get([url]);
  const hasPinnedHash = (bytes: Buffer) =>
    HASHES.map((name) => createHash(name).update(bytes).digest("hex")).some(
      (hash) => isPinned(hash) || isPinned(hash.toUpperCase()),
    );
  if (kept && hasPinnedHash(kept)) return kept;
  note(`Fetching ${withoutCredentials(url)}`);
  const bytes = await inTime(url, (policy) => fetchWebFile(url, policy), stop).catch((error) =>
    fallBackOn(kept, error),
  );
  await files.put([url], bytes);
  return bytes;
}
