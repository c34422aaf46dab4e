import type { MessagePort } from "node:worker_threads";
import { asBuffer } from "../../core/threads/messages.ts";
import { Peer } from "../../core/threads/peer.ts";
import type { JobEnvironment } from "../job-context.ts";
import type { Stop } from "../limits.ts";
import { type Command, type Workspace, WorkspaceFull } from "../sandbox.ts";
import { arrivedEntry, arrivedFile, type BuildLimits, PULSE_MS, type ThreadSide, type WorkerSide } from "./protocol.ts";

/** How long a thread may be busy without a break: with anything but planning, and once its job is cancelled. */
const BUSY_SECONDS = { reading: 60, cancelled: 2 };

/** A job's place on the worker. */
export interface JobPost extends Omit<JobEnvironment, "emit" | "spent"> {
  append(events: Uint8Array[]): void;
}

const fullAsValue = (error: unknown) => (error instanceof WorkspaceFull ? ("full" as const) : Promise.reject(error));

/** Serves one job's thread from the worker's event loop, and gives it up if it stays busy for too long. */
export class Attendant {
  private readonly givingUp = new AbortController();
  private readonly thread: Peer<ThreadSide, WorkerSide>;
  private readonly watch: NodeJS.Timeout;
  private limits?: BuildLimits;
  private workspace?: Workspace;
  private isPlanned = false;
  private hasLeft = false;
  /** Counted in checks and not by the clock, so that a pause of the whole process counts for nothing. */
  private silence = { heard: 0, checks: 0 };

  constructor(
    port: MessagePort,
    private readonly post: JobPost,
  ) {
    this.thread = new Peer<ThreadSide, WorkerSide>(port, this.services());
    this.watch = setInterval(() => this.check(), PULSE_MS);
    post.signal.addEventListener("abort", this.abort);
    if (post.signal.aborted) this.abort();
  }

  get givenUp(): AbortSignal {
    return this.givingUp.signal;
  }

  /** Why the job ends, if its thread was stopped for this reason. Nothing, if it had not yet begun. */
  judge(reason: "time" | "memory"): Stop | undefined {
    if (this.post.signal.aborted) return { verdict: "cancelled", message: "Cancelled." };
    if (reason === "memory" || !this.isPlanned) return this.limits?.stops[reason];
    const message = `Reading the job's files or output took more than ${BUSY_SECONDS.reading} s.`;
    return { verdict: "time_limit", message };
  }

  leave(): void {
    this.thread.close();
    this.hasLeft = true;
    clearInterval(this.watch);
    this.post.signal.removeEventListener("abort", this.abort);
    this.workspace?.cancel();
    this.release();
  }

  private readonly abort = () => this.thread.tell("abort");

  private check(): void {
    const { heard } = this.thread;
    this.silence = { heard, checks: heard === this.silence.heard ? this.silence.checks + 1 : 0 };
    const usual = (this.isPlanned ? undefined : this.limits?.seconds) ?? BUSY_SECONDS.reading;
    const seconds = this.post.signal.aborted ? Math.min(usual, BUSY_SECONDS.cancelled) : usual;
    if ((this.silence.checks - 1) * PULSE_MS >= seconds * 1000) this.givingUp.abort();
  }

  private release(): void {
    this.workspace?.release();
    this.workspace = undefined;
  }

  private opened(): Workspace {
    if (!this.workspace) throw new Error("the job has no workspace");
    return this.workspace;
  }

  private services(): WorkerSide {
    const { runner, cache, reserved, append, saveFile } = this.post;
    return {
      pulse() {},
      begin: (limits) => {
        this.limits = limits;
      },
      events: append,
      open: async () => {
        this.isPlanned = true;
        this.workspace = await runner.sandbox.open({ reserved });
        const { root, parallelism } = this.workspace;
        if (this.hasLeft) this.release();
        return { root, parallelism };
      },
      write: (files) =>
        this.opened()
          .write(files.map(arrivedFile))
          .then(() => undefined, fullAsValue),
      read: (path, maxBytes) => this.opened().read(path, maxBytes),
      list: (folder) => this.opened().list(folder),
      remove: (path) => this.opened().remove(path),
      run: (command, listener) => {
        const onOutput: Command["onOutput"] = listener
          ? (...part) => this.thread.tell("output", listener, ...part)
          : undefined;
        const stdin = command.stdin && asBuffer(command.stdin);
        return this.opened()
          .run({ ...command, stdin, onOutput })
          .catch(fullAsValue);
      },
      cancel: () => this.workspace?.cancel(),
      release: () => this.release(),
      cached: (key) => cache.get(key),
      keep: (key, entry) => cache.put(key, arrivedEntry(entry)),
      saveFile: (run, path, bytes) => saveFile(run, path, asBuffer(bytes)),
    };
  }
}
