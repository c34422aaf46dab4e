import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import { posix } from "node:path";
import { namesInterpreter } from "../core/content.ts";
import type { Files } from "../core/sources/tree.ts";
import { type Decoded, decode, decodeLegacy } from "./source/decode.ts";
import { withoutSequenceNumbers } from "./source/fixed-form.ts";
import type { SourceForm } from "./source/kinds.ts";

export interface ProjectFile {
  /** As it was submitted, and as results name it. */
  name: string;
  /** Where it lies below the project's root. */
  path: string;
  bytes: Buffer;
  executable?: boolean;
}

export interface SourceText extends Decoded {
  form: SourceForm;
  digest: string;
}

export function sha256(...parts: (string | Buffer)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest("hex");
}

export function filesUnder(folder: string, files: Files): ProjectFile[] {
  return [...files].map(([name, body]) => ({ ...body, name: folder + name, path: folder + name }));
}

const folded = (path: string) => path.normalize("NFC").toLowerCase();

/** The submitted files. Those that are read as source get plain line ends; all others stay byte for byte. */
export class Project {
  private readonly files: Map<string, ProjectFile>;
  private readonly byBaseName = new Map<string, string[]>();
  /** The files that have been read as source. */
  readonly sources = new Map<string, SourceText>();
  private wholeDigest?: string;
  private commonest?: { among: number; codePage?: string };
  /** Sorted, so that nothing depends on the order of submission. */
  readonly paths: string[];
  readonly size: number;

  /** Of two files with one path, the later counts. */
  constructor(files: ProjectFile[]) {
    this.files = new Map(files.map((file) => [file.path, file]));
    this.paths = [...this.files.keys()].sort();
    this.size = files.reduce((total, file) => total + file.bytes.length, 0);
    for (const path of this.paths) {
      const base = folded(posix.basename(path));
      const namesakes = this.byBaseName.get(base);
      if (namesakes) namesakes.push(path);
      else this.byBaseName.set(base, [path]);
    }
  }

  all(): ProjectFile[] {
    return [...this.files.values()];
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  isExecutable(path: string): boolean {
    return this.file(path).executable === true || namesInterpreter(this.file(path).bytes);
  }

  sizeOf(path: string): number {
    return this.file(path).bytes.length;
  }

  nameOf(path: string): string {
    return this.file(path).name;
  }

  /** The paths that end in the whole steps of `tail`, ignoring case and Unicode form. */
  endingIn(tail: string): string[] {
    const wanted = `/${folded(tail)}`;
    return (this.byBaseName.get(posix.basename(wanted)) ?? []).filter((path) => `/${folded(path)}`.endsWith(wanted));
  }

  /** Reads a file as source, which also makes its plain form the one that the compiler gets. */
  source(path: string, form: SourceForm): SourceText {
    let source = this.sources.get(path);
    if (!source) {
      const decoded = decode(this.file(path).bytes, form === "fixed" ? withoutSequenceNumbers : undefined);
      source = {
        ...decoded,
        form,
        digest: decoded.legacy ? sha256("legacy", decoded.legacy.raw) : sha256(decoded.text),
      };
      this.sources.set(path, source);
    }
    return source;
  }

  /** Reads a file's text without changing what the sandbox gets. */
  peek(path: string): string {
    return this.decoded(path).text;
  }

  decoded(path: string): Decoded {
    return this.sources.get(path) ?? decode(this.file(path).bytes);
  }

  /** That of most of the sources that are not Unicode. What compilers quote and programs print is taken to be in it. */
  codePage(): string | undefined {
    if (this.commonest?.among !== this.sources.size) {
      const counts = new Map<string, number>();
      for (const { legacy } of this.sources.values())
        if (legacy) counts.set(legacy.codePage, (counts.get(legacy.codePage) ?? 0) + 1);
      this.commonest = { among: this.sources.size, codePage: [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] };
    }
    return this.commonest.codePage;
  }

  /** Output for a reader, with the exact bytes beside it when they are not UTF-8. */
  printable(bytes: Buffer): { text: string; base64?: string } {
    if (isUtf8(bytes)) return { text: bytes.toString() };
    const codePage = this.codePage();
    const text = codePage ? decodeLegacy(bytes.toString("latin1"), codePage) : bytes.toString();
    return { text, base64: bytes.toString("base64") };
  }

  /** The form in which the file has been read as source, if it has. */
  formOf(path: string): SourceForm | undefined {
    return this.sources.get(path)?.form;
  }

  /** A legacy code page keeps its bytes: in UTF-8 its strings would be longer, and its lines could pass column 72. */
  contents(path: string): Buffer {
    const source = this.sources.get(path);
    if (!source) return this.file(path).bytes;
    return source.legacy ? Buffer.from(source.legacy.raw, "latin1") : Buffer.from(source.text);
  }

  digest(): string {
    this.wholeDigest ??= sha256(this.paths.map((path) => sha256(path, this.file(path).bytes)).join());
    return this.wholeDigest;
  }

  private file(path: string): ProjectFile {
    const file = this.files.get(path);
    if (!file) throw new Error(`${path} is not in the project`);
    return file;
  }
}
