import { posix } from "node:path";
import { setImmediate as nextTurnOfLoop } from "node:timers/promises";
import { fileNameFault, isExecutable, projectPath } from "../paths.ts";
import { Refusal } from "../problem.ts";
import { quote } from "../request.ts";
import { LEAVE_OUT, largestFiles } from "./largest.ts";

/** What archivers and file browsers add, and what no build reads. */
const CLUTTER = /(^|\/)(__MACOSX|\.git)(\/|$)|(^|\/)(\._[^/]*|\.DS_Store|Thumbs\.db)$/;
/** A lone top folder of one of these names is part of the project, not a wrapper around it. */
const PROJECT_FOLDERS = /^(src|source|app|lib|include|tests?)$/i;
const MAX_LINK_HOPS = 40;
/** No file system follows a longer path. */
const LONGEST_TARGET = 4096;

export interface FileBody {
  bytes: Buffer;
  executable?: boolean;
}

export type Files = Map<string, FileBody>;

export interface SizeLimits {
  bytes: number;
  files: number;
}

export const sizeLimitsOf = ({ projectMiB, files }: { projectMiB: number; files: number }): SizeLimits => ({
  bytes: projectMiB * 2 ** 20,
  files,
});

/** Counts what is unpacked against the limits, as it is unpacked. */
export class Quota {
  private bytes = 0;
  private files = 0;
  /** Of the named files, as far as they have been read. */
  private readonly sizes = new Map<string, number>();

  constructor(
    readonly limits: SizeLimits,
    readonly field: string,
  ) {}

  take(bytes: number, files = 0): void {
    this.bytes += bytes;
    this.files += files;
    if (this.bytes > this.limits.bytes) throw this.exceeded("bytes");
    if (this.files > this.limits.files) throw this.exceeded("files");
  }

  async read(chunks: AsyncIterable<Buffer>, path?: string): Promise<Buffer> {
    const parts: Buffer[] = [];
    this.take(0, 1);
    for await (const chunk of chunks) {
      if (path) this.sizes.set(path, (this.sizes.get(path) ?? 0) + chunk.length);
      this.take(chunk.length);
      parts.push(chunk);
    }
    return Buffer.concat(parts);
  }

  exceeded(what: keyof SizeLimits): Refusal {
    const limit = this.limits[what];
    const [amount, setting] =
      what === "bytes" ? [`${limit / 2 ** 20} MiB`, "PROJECT_MIB"] : [`${limit} files`, "FILES"];
    const cure = `${LEAVE_OUT}, or have the operator raise FORTYARD_MAX_${setting}.`;
    const largest =
      what === "bytes" && this.sizes.size > 0 ? ` It was not read further. ${largestFiles(this.sizes)}` : "";
    return new Refusal(413, `The ${this.field} unpacks to more than the limit of ${amount}.${largest}`, {
      field: this.field,
      limit,
      cure,
    });
  }

  refuse(cause: string, cure: string): Refusal {
    return new Refusal(400, cause, { field: this.field, cure });
  }
}

/** The files of an archive, in memory. Links never reach a file system: each becomes a copy of what it leads to. */
export class Tree {
  private readonly files: Files = new Map();
  /** From a link's path to its target's. */
  private readonly links = new Map<string, string>();

  constructor(readonly quota: Quota) {}

  /** The entry's path, or nothing if it is to be skipped. */
  admit(name: string): string | undefined {
    const fault = fileNameFault(name);
    if (fault) throw this.quota.refuse(`The entry ${quote(name)} ${fault}.`, "Pack the project from its own folder.");
    // macOS stores accents decomposed, and sources spell them composed.
    const path = projectPath(name).normalize("NFC");
    if (CLUTTER.test(path)) return undefined;
    if (!this.files.has(path) && !this.links.has(path)) return path;
    throw this.quota.refuse(`The entry ${quote(name)} is a duplicate.`, "Pack each file once.");
  }

  async addFile(path: string, contents: AsyncIterable<Buffer>, mode = 0): Promise<void> {
    this.files.set(path, { bytes: await this.quota.read(contents, path), executable: isExecutable(mode) });
  }

  /** `from` is the folder that a relative target starts in. */
  addLink(path: string, target: string, from = posix.dirname(path)): void {
    this.quota.take(0, 1);
    if (target.length > LONGEST_TARGET) return;
    const resolved = posix.join(from, target.replaceAll("\\", "/").normalize("NFC")).replace(/\/$/, "");
    if (/^([\\/]|[a-z]:)/i.test(target) || resolved.split("/")[0] === "..") throw this.leavesTree(path);
    this.links.set(path, resolved);
  }

  /** With `unwrap`, a folder that holds everything else is taken for the project's root. */
  async finish({ unwrap }: { unwrap: boolean }): Promise<Files> {
    const paths = [...this.files.keys(), ...this.links.keys()];
    const [top = ""] = paths[0]?.split("/") ?? [];
    const wrapped = unwrap && !PROJECT_FOLDERS.test(top) && paths.every((path) => path.startsWith(`${top}/`));
    const prefix = wrapped ? `${top}/` : "";
    for (const [path, target] of this.links) if (!`${target}/`.startsWith(prefix)) throw this.leavesTree(path);
    const stored = [...this.files];
    for (const [path, target] of this.links) {
      this.copy(path, this.follow(target), stored);
      // Each may be compared with every file, and a fetch that is stopped must be able to clear up after itself.
      await nextTurnOfLoop();
    }
    return new Map([...this.files].map(([path, body]) => [path.slice(prefix.length), body]));
  }

  private follow(start: string): string {
    let path = start;
    for (let hop = 0; hop < MAX_LINK_HOPS && path.length <= LONGEST_TARGET; hop++) {
      const link = this.firstLinkIn(path);
      if (link === undefined) break;
      path = posix.join(this.links.get(link) ?? "", path.slice(link.length));
    }
    return path;
  }

  private firstLinkIn(path: string): string | undefined {
    for (let end = path.indexOf("/"); end >= 0; end = path.indexOf("/", end + 1))
      if (this.links.has(path.slice(0, end))) return path.slice(0, end);
    return this.links.has(path) ? path : undefined;
  }

  /** A link that leads nowhere, or to a folder that holds it, adds nothing. */
  private copy(link: string, target: string, stored: [string, FileBody][]): void {
    if (target === "." || link.startsWith(`${target}/`)) return;
    const file = this.files.get(target);
    const sources = file ? [[target, file] as const] : stored.filter(([path]) => path.startsWith(`${target}/`));
    for (const [path, body] of sources) {
      this.quota.take(body.bytes.length, file ? 0 : 1);
      this.files.set(link + path.slice(target.length), body);
    }
  }

  private leavesTree(path: string): Refusal {
    return this.quota.refuse(
      `The link ${quote(path)} leads outside the project.`,
      "Replace it with a copy of its target.",
    );
  }
}
