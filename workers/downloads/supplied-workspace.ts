import { posix } from "node:path";
import { type Downloads, folderOf, MOST_DOWNLOADS, type Want, wantSchema } from "../../fortran/downloads/downloads.ts";
import type { Command, Outcome, Workspace, WorkspaceFile } from "../sandbox.ts";
import { standIns } from "./stand-ins.ts";

const FOLDER = "downloads";
const WANTED_BYTES = 2 ** 20;

interface Terms {
  downloads: Downloads;
  /** Commands that download nothing, and are run as they are. */
  compilers: string[];
  /** Told, after each command, of all that the build has wanted so far. What it throws, the command throws. */
  onWanted(wants: Want[], log: string): void;
}

/** The job's own code can write the list, so it is only a wish. */
function parseWanted(list: string): Want[] {
  return [...new Set(list.split("\n"))].slice(0, MOST_DOWNLOADS).flatMap((line) => {
    const [kind, url, ref] = line.split("\t");
    return wantSchema.safeParse({ kind, url, ref: kind === "git" ? ref : undefined }).data ?? [];
  });
}

/** A workspace in which a build's scripts find their downloads, with no network. */
export class SuppliedWorkspace implements Workspace {
  readonly root: string;
  readonly parallelism: number;
  private supplied?: Promise<void>;

  constructor(
    private readonly inner: Workspace,
    private readonly terms: Terms,
  ) {
    this.root = inner.root;
    this.parallelism = inner.parallelism;
  }

  async run(command: Command): Promise<Outcome> {
    const { kind, argv, product } = command;
    if (kind !== "tool" || product || this.terms.compilers.includes(argv[0] ?? "")) return this.inner.run(command);
    const home = posix.join(this.root, FOLDER);
    this.supplied ??= this.inner.write(this.supplies(home));
    const [, outcome] = await Promise.all([
      this.supplied,
      this.inner.run({ ...command, argv: [`${home}/enter`, ...argv] }),
    ]);
    const wanted = outcome.stopped ? undefined : await this.inner.read(`../${FOLDER}/wanted`, WANTED_BYTES);
    if (wanted) this.terms.onWanted(parseWanted(wanted.toString()), outcome.stdout.toString());
    return outcome;
  }

  write(files: WorkspaceFile[]) {
    return this.inner.write(files);
  }

  read(path: string, maxBytes: number) {
    return this.inner.read(path, maxBytes);
  }

  list(folder: string) {
    return this.inner.list(folder);
  }

  remove(path: string) {
    return this.inner.remove(path);
  }

  cancel(): void {
    this.inner.cancel();
  }

  release(): void {
    this.inner.release();
  }

  private supplies(home: string): WorkspaceFile[] {
    const { downloads } = this.terms;
    const index = downloads
      .all()
      .filter(({ failure }) => failure === undefined)
      .map(
        (entry) => `${[entry.kind, entry.url, entry.ref ?? "-", folderOf(entry), entry.commit ?? "-"].join("\t")}\n`,
      );
    const own = Object.entries({ ...standIns(home), index: index.join("") }).map(
      ([path, text]) => [path, { bytes: Buffer.from(text), executable: true }] as const,
    );
    return [...downloads.files, ...own].map(([path, body]) => ({ ...body, path: `../${FOLDER}/${path}` }));
  }
}
