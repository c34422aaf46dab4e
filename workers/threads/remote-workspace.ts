import { inBatches } from "../../core/batches.ts";
import type { StreamName } from "../../core/events.ts";
import { asBuffer } from "../../core/threads/messages.ts";
import type { Peer } from "../../core/threads/peer.ts";
import { type Command, type Outcome, type Workspace, type WorkspaceFile, WorkspaceFull } from "../sandbox.ts";
import type { ThreadSide, WorkerSide } from "./protocol.ts";

/** As much as the worker's event loop is given to write at once. */
const BATCH = { items: 200, bytes: 4 * 2 ** 20 };

/** The worker's workspace, as a job's thread sees it. */
export class RemoteWorkspace implements Workspace {
  private readonly listeners = new Map<number, Command["onOutput"]>();
  private runs = 0;
  /** Resolves once every call so far has been made. */
  private sent: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly worker: Peer<WorkerSide, ThreadSide>,
    readonly root: string,
    readonly parallelism: number,
  ) {}

  async write(files: WorkspaceFile[]): Promise<void> {
    const batches = [...inBatches(files, ({ bytes }) => bytes.length, BATCH)];
    const last = batches.pop();
    const send = async (batch: WorkspaceFile[]) => {
      if (await this.worker.call("write", batch)) throw new WorkspaceFull();
    };
    const earlier = this.sent.then(async () => {
      for (const batch of batches) await send(batch);
    });
    // What follows need not wait for the last batch to be written, which saves a small job a round trip.
    const whole = earlier.then(() => last && send(last));
    this.sent = earlier.catch(() => {});
    await whole;
  }

  async read(path: string, maxBytes: number): Promise<Buffer | undefined> {
    const bytes = await this.sent.then(() => this.worker.call("read", path, maxBytes));
    return bytes && asBuffer(bytes);
  }

  list(folder: string) {
    return this.sent.then(() => this.worker.call("list", folder));
  }

  remove(path: string): Promise<void> {
    return this.sent.then(() => this.worker.call("remove", path));
  }

  async run({ onOutput, ...command }: Command): Promise<Outcome> {
    const listener = ++this.runs;
    this.listeners.set(listener, onOutput);
    const outcome = await this.sent
      .then(() => this.worker.call("run", command, onOutput && listener))
      .finally(() => this.listeners.delete(listener));
    if (outcome === "full") throw new WorkspaceFull();
    return { ...outcome, stdout: asBuffer(outcome.stdout), stderr: asBuffer(outcome.stderr) };
  }

  cancel(): void {
    void this.sent.then(() => this.worker.tell("cancel"));
  }

  release(): void {
    void this.sent.then(() => this.worker.tell("release"));
  }

  hear(listener: number, stream: StreamName, bytes: Uint8Array): void {
    this.listeners.get(listener)?.(stream, asBuffer(bytes));
  }
}
