/** What a build would download, as it travels with a job: an index, and a folder for each entry that was fetched. */

import { z } from "zod";
import { Refusal } from "../../core/problem.ts";
import { isLocalAddress, withoutCredentials } from "../../core/sources/addresses.ts";
import type { Files } from "../../core/sources/tree.ts";
import { sha256 } from "../project.ts";
import { parseJson } from "../scripts/json.ts";
import { buildTexts, Spelling } from "./spelling.ts";

/** Among a request's files, but no part of the project. */
export const DOWNLOADS_FOLDER = ".fortyard/downloads/";
const INDEX = "index.json";
/** The name of a download that is one file, within its folder. */
export const SINGLE_FILE = "file";
export const MOST_DOWNLOADS = 100;
/** What git and CMake take when a project names no revision. */
const DEFAULT_REFS = ["HEAD", "master"];

const line = z.string().regex(/^\P{Cc}{1,2048}$/u);

export const wantSchema = z.object({ kind: z.enum(["git", "file"]), url: line, ref: line.optional() });

const entrySchema = wantSchema.extend({
  commit: z
    .string()
    .regex(/^[\da-f]{40,64}$/)
    .optional(),
  /** Why it is not there. */
  failure: z.string().max(4096).optional(),
});

/** A repository at a revision, or a file. */
export type Want = z.infer<typeof wantSchema>;
export type Entry = z.infer<typeof entrySchema>;

export interface Fetched {
  files: Files;
  commit?: string;
}

/** Throws a Refusal if it cannot. */
export type Fetch = (want: Want, spelling: Spelling) => Promise<Fetched>;

export const folderOf = ({ kind, url, ref = "" }: Want) => sha256(kind, url, ref).slice(0, 16);

export const nameOf = ({ url, ref = "HEAD" }: Want) => withoutCredentials(url) + (ref === "HEAD" ? "" : ` at ${ref}`);

/** CMake names a branch as it is known in a clone. */
export const remoteRefOf = ({ ref = "HEAD" }: Want) => ref.replace(/^origin\//, "");

export class Downloads {
  private readonly entries = new Map<string, Entry>();
  /** By their paths below the folder. */
  readonly files: Files = new Map();
  private readonly spelling: Spelling;
  /** Only files from this machine may name a repository on it. */
  private readonly localSpelling: Spelling;

  constructor(projectTexts: string[], variables?: Record<string, string>) {
    this.spelling = new Spelling(variables);
    this.localSpelling = new Spelling(variables);
    this.spelling.add(projectTexts);
    this.localSpelling.add(projectTexts);
  }

  all(): Entry[] {
    return [...this.entries.values()];
  }

  entryFor(want: Want): Entry | undefined {
    return this.entries.get(folderOf(want));
  }

  /** The files to send below DOWNLOADS_FOLDER. */
  pack(): Files {
    return new Map([...this.files, [INDEX, { bytes: Buffer.from(JSON.stringify(this.all())) }]]);
  }

  /** Takes in what `pack` gave. False, if that has no valid index. */
  unpack(packed: Files): boolean {
    const index = parseJson(z.array(entrySchema).max(MOST_DOWNLOADS), String(packed.get(INDEX)?.bytes));
    if (!index) return false;
    for (const entry of index) this.entries.set(folderOf(entry), entry);
    for (const [path, body] of packed) if (this.entries.has(path.split("/")[0] ?? "")) this.files.set(path, body);
    this.spelling.add(buildTexts(this.files));
    return true;
  }

  /** Why it must not be fetched, if it must not. */
  objectionTo({ url, ref = "HEAD" }: Want): string | undefined {
    if (!this.spelling.has(url)) return "No build file of the project or of its dependencies spells that address out.";
    if (isLocalAddress(url) && !(/^(file:\/\/|\/)/.test(url) && this.localSpelling.has(url)))
      return "Only the project itself may name a local repository, and only by its whole path.";
    if (!DEFAULT_REFS.includes(ref) && !this.spelling.has(ref))
      return "No build file of the project or of its dependencies spells that revision out.";
    return undefined;
  }

  /** Enters the download, or why there is none. */
  async bring(want: Want, fetch: Fetch): Promise<void> {
    const folder = folderOf(want);
    const failure = this.objectionTo(want);
    if (failure) return void this.entries.set(folder, { ...want, failure });
    try {
      const { files, commit } = await fetch(want, this.spelling);
      for (const [path, body] of files) this.files.set(`${folder}/${path}`, body);
      const texts = buildTexts(files);
      this.spelling.add(texts);
      if (isLocalAddress(want.url)) this.localSpelling.add(texts);
      this.entries.set(folder, { ...want, commit });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.entries.set(folder, { ...want, failure: error.message });
    }
  }
}
