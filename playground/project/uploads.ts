import ignore from "ignore";
import type { Content } from "../../core/content.ts";
import { isExecutable } from "../../core/paths.ts";
import { api } from "../service/api.ts";
import { count, size } from "../words.ts";
import { isGitRecord, trackedIn } from "./checkout.ts";
import { contentOf } from "./content.ts";

/** The most that any service can be set to take. A service's own limits apply when the project is run. */
const MAX_BYTES = 256 * 2 ** 20;
const MAX_FILES = 100_000;
const CLUTTER = /(^|\/)(\.git|__MACOSX|\._[^/]*|\.DS_Store|Thumbs\.db)(\/|$)/;
const ARCHIVE = /\.(zip|tar|tgz|tar\.(gz|bz2|xz|zst)|7z|rar)$/i;

export interface Picked {
  path: string;
  file: File;
}

export interface Upload {
  /** Of a folder or an archive, which is a project of its own. Loose files have none. */
  title?: string;
  files: Record<string, Content>;
  executables?: string[];
  leftOut: number;
}

const tooMuch = (amount: string) => new Error(`That is more than ${amount}. Leave out what the build does not need.`);

export const chosenFiles = (files: Iterable<File>): Picked[] =>
  [...files].map((file) => ({ path: file.webkitRelativePath || file.name, file }));

async function collect(entry: FileSystemEntry, into: Picked[]): Promise<void> {
  const isInGit = /\/\.git(\/|$)/.test(entry.fullPath);
  if (isInGit ? !isGitRecord(entry.fullPath, entry.isFile) : CLUTTER.test(entry.name)) return;
  if (into.length > MAX_FILES) throw tooMuch(count(MAX_FILES, "file"));
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    into.push({ path: entry.fullPath.slice(1), file });
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  for (let batch = await nextBatch(); batch.length > 0; batch = await nextBatch()) {
    for (const inner of batch) await collect(inner, into);
  }
}

/** Must be called while the drop is being handled: afterwards its items are gone. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.length === 0) return chosenFiles(files);
  const picked: Picked[] = [];
  for (const entry of entries) await collect(entry, picked);
  return picked;
}

/** As in git, the innermost .gitignore with a matching pattern decides. */
async function withoutIgnored(picked: Picked[], tracked: Map<string, number>): Promise<Picked[]> {
  const lists = picked.filter(({ file }) => file.name === ".gitignore").sort((a, b) => b.path.length - a.path.length);
  const rules = await Promise.all(
    lists.map(async ({ path, file }) => ({
      folder: path.slice(0, -file.name.length),
      patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(await file.text()),
    })),
  );
  return picked.filter(({ path }) => {
    const verdicts = rules
      .filter(({ folder }) => path.startsWith(folder))
      .map(({ folder, patterns }) => patterns.test(path.slice(folder.length)));
    return (
      tracked.has(path.normalize("NFC")) || !verdicts.find(({ ignored, unignored }) => ignored || unignored)?.ignored
    );
  });
}

export async function readUpload(picked: Picked[]): Promise<Upload> {
  const wanted = picked.filter(({ path }) => !CLUTTER.test(path));
  const tracked = await trackedIn(picked);
  const kept = await withoutIgnored(wanted, tracked);
  const [first] = kept;
  if (!first) throw new Error("There are no files in that.");
  if (kept.length > MAX_FILES) throw tooMuch(count(MAX_FILES, "file"));
  if (kept.reduce((bytes, { file }) => bytes + file.size, 0) > MAX_BYTES) throw tooMuch(size(MAX_BYTES));
  const [top = ""] = first.path.split("/");
  if (picked.length === 1 && ARCHIVE.test(top) && top === first.path) {
    const { files, executables } = await api.unpack(first.file);
    return { title: top.replace(ARCHIVE, ""), files, executables, leftOut: 0 };
  }
  const isFolder = kept.every(({ path }) => path.startsWith(`${top}/`));
  const entries: [string, Content][] = [];
  const executables: string[] = [];
  for (const { path, file } of kept.sort((a, b) => (a.path < b.path ? -1 : 1))) {
    // macOS stores accents decomposed, and sources spell them composed.
    const name = path.slice(isFolder ? top.length + 1 : 0).normalize("NFC");
    entries.push([name, contentOf(new Uint8Array(await file.arrayBuffer()))]);
    if (isExecutable(tracked.get(path.normalize("NFC")) ?? 0)) executables.push(name);
  }
  return {
    title: isFolder ? top : undefined,
    files: Object.fromEntries(entries),
    executables,
    leftOut: wanted.length - kept.length,
  };
}
