/** Brings what the service says that a build wants, as far as the project's own files spell it out. */
import { filesAsFields } from "../../core/content.ts";
import type { JobResult } from "../../core/job.ts";
import type { JobRequestInput } from "../../core/request.ts";
import {
  DOWNLOADS_FOLDER,
  Downloads,
  type Fetch,
  folderOf,
  MOST_DOWNLOADS,
  nameOf,
  remoteRefOf,
  SINGLE_FILE,
  type Want,
  wantSchema,
} from "../../fortran/downloads/downloads.ts";
import { cachedFile, cachedSnapshot } from "./cache.ts";
import { Shelf } from "./shelf.ts";

/** What builds with the same build files and options have wanted, in order. It saves a job for each download. */
const earlierWants = new Shelf<Want[]>("wants");

export class Supplies {
  /** The folders of the downloads that each request went out with. */
  private readonly sent = new WeakMap<JobRequestInput, Set<string>>();
  /** The jobs of several compilers want the same, and take turns. */
  private lastInTurn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly downloads: Downloads,
    private readonly key: string[],
    private readonly signal: AbortSignal,
  ) {}

  static async open(request: JobRequestInput, buildTexts: string[], signal: AbortSignal): Promise<Supplies> {
    const { kind, action, variables } = request;
    const key = [JSON.stringify({ kind, action, variables }), ...buildTexts];
    const supplies = new Supplies(new Downloads(buildTexts, variables), key, signal);
    const { downloads } = supplies;
    for (const want of (await earlierWants.get(key)) ?? [])
      if (!downloads.objectionTo(want)) await downloads.bring(want, supplies.fetch);
    return supplies;
  }

  addTo(request: JobRequestInput): JobRequestInput {
    const packed = [...this.downloads.pack()].map(([path, body]) => [DOWNLOADS_FOLDER + path, body] as const);
    const { files, executables } = filesAsFields(new Map(packed));
    const whole = {
      ...request,
      files: { ...request.files, ...files },
      executables: executables ? [...(request.executables ?? []), ...executables] : request.executables,
    };
    this.sent.set(whole, new Set(this.downloads.all().map(folderOf)));
    return whole;
  }

  /** Whether the job that `request` made should be made again, now that more is known of its downloads. */
  meet({ wanted = [], verdict }: JobResult, request: JobRequestInput): Promise<boolean> {
    const unmet = wanted
      .flatMap((each) => wantSchema.safeParse(each).data ?? [])
      .filter((want) => !this.sent.get(request)?.has(folderOf(want)));
    if (unmet.length === 0 || verdict !== "invalid_project") return Promise.resolve(false);
    const met = this.lastInTurn.then(() => this.bring(unmet));
    this.lastInTurn = met;
    return met;
  }

  private async bring(wants: Want[]): Promise<boolean> {
    const { downloads } = this;
    for (const want of wants) {
      if (downloads.entryFor(want)) continue;
      if (downloads.all().length >= MOST_DOWNLOADS) return false;
      await downloads.bring(want, this.fetch);
    }
    const brought = downloads.all().filter(({ failure }) => !failure);
    await earlierWants.put(
      this.key,
      brought.map(({ kind, url, ref }) => ({ kind, url, ref })),
    );
    return true;
  }

  private readonly fetch: Fetch = async (want, spelling) => {
    const { kind, url } = want;
    if (kind === "git") return cachedSnapshot({ url, ref: remoteRefOf(want) }, nameOf(want), this.signal);
    const bytes = await cachedFile(url, (hash) => spelling.has(hash), this.signal);
    return { files: new Map([[SINGLE_FILE, { bytes }]]) };
  };
}
