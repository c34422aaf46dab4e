/** What git tracks in a dropped folder. A browser shows no file modes, so the index is also the only source of those. */
import { isIndexName, linkedGitFolder, readGitIndex } from "../../core/git-index.ts";
import type { Picked } from "./uploads.ts";

/** Whether a path at or below `.git` is an index, or may lead to one. */
export function isGitRecord(path: string, isFile: boolean): boolean {
  const name = path.slice(path.lastIndexOf("/") + 1);
  return name === ".git" || (isFile ? isIndexName(name) : /\/\.git\/modules(\/|$)/.test(path) && name !== "objects");
}

function joined(folder: string, relative: string): string {
  const steps = folder.split("/").filter(Boolean);
  for (const step of relative.split("/")) {
    if (step === "..") steps.pop();
    else steps.push(step);
  }
  return steps.join("/");
}

/** Modes by path, for the folder's repository and its submodules. */
export async function trackedIn(picked: Picked[]): Promise<Map<string, number>> {
  const folderOf = ({ path, file }: Picked) => path.slice(0, -file.name.length);
  const workTrees = new Map<string, string>();
  for (const each of picked.filter(({ file }) => file.name === ".git"))
    workTrees.set(`${joined(folderOf(each), linkedGitFolder(await each.file.text()) ?? "")}/`, folderOf(each));
  const tracked = new Map<string, number>();
  for (const index of picked.filter(({ file }) => isIndexName(file.name))) {
    const top = workTrees.get(folderOf(index)) ?? folderOf(index).match(/^(.*\/|)\.git\/$/)?.[1];
    if (top === undefined) continue;
    for (const [path, mode] of readGitIndex(new Uint8Array(await index.file.arrayBuffer())) ?? [])
      tracked.set((top + path).normalize("NFC"), mode);
  }
  return tracked;
}
