import { MessageChannel } from "node:worker_threads";
import type { Maxima } from "../../core/config.ts";
import { bareResult } from "../../core/job.ts";
import type { StartedJob } from "../../core/store/jobs.ts";
import { TaskStopped, ThreadPool } from "../../core/threads/pool.ts";
import type { carryOut } from "./assignment.ts";
import { Attendant, type JobPost } from "./attendant.ts";
import { BUILT_IN, bareConclusion, type Conclusion } from "./protocol.ts";

/** Enough to read the largest request, however little a build may have. */
const LEAST_HEAP_MIB = 1024;
/** An answer runs a job on each compiler at once, and should find them warm after a lull. */
const KEPT_THREADS = 4;

/**
 * Gives each job a thread of its own, on which its request, sources, logs and output are read. However costly those
 * are, they hold up neither other jobs nor an API in the same process, and the work can be ended at any moment.
 */
export class JobThreads {
  private readonly pool: ThreadPool<{ carryOut: typeof carryOut }>;

  constructor({ buildMemoryMiB }: Maxima) {
    const memoryMiB = Math.max(LEAST_HEAP_MIB, buildMemoryMiB);
    this.pool = new ThreadPool("workers/threads/thread.js", { memoryMiB, kept: KEPT_THREADS });
    this.pool.warmUp();
  }

  /** Only the service's own faults throw. */
  async run(job: StartedJob, post: JobPost): Promise<Conclusion> {
    const { runner, maxima, gitHosts, reserved, resultMiB, offered } = post;
    const { toolchain, sandbox, offer, predefined, libraries, tools, image } = runner;
    const like = BUILT_IN.find(({ dialect }) => dialect === toolchain.dialect)?.id ?? "";
    const { port1, port2: port } = new MessageChannel();
    const attendant = new Attendant(port1, post);
    const started = performance.now();
    const assignment = {
      job,
      settings: { maxima, gitHosts, reserved, resultMiB, offered },
      runner: { offer, predefined, libraries, tools, image },
      toolchain: { id: toolchain.id, commands: toolchain.commands, like },
      sandbox: { kind: sandbox.kind, identity: sandbox.identity },
      port,
    };
    try {
      const terms = {
        owner: job.owner,
        signal: attendant.givenUp,
        moved: [port, job.files?.pieces.bytes, ...job.request],
      };
      return await this.pool.run("carryOut", assignment, terms);
    } catch (error) {
      const stop = error instanceof TaskStopped && attendant.judge(error.reason === "memory" ? "memory" : "time");
      if (!stop) throw error;
      const { message, verdict, limit } = stop;
      const buildMs = Math.round(performance.now() - started);
      return bareConclusion({
        ...bareResult(verdict, offer, job.queueMs),
        limit,
        diagnostics: verdict === "cancelled" ? [] : [{ severity: "error", message, origin: "limit" }],
        timing: { queueMs: job.queueMs, buildMs, runMs: 0, totalMs: job.queueMs + buildMs },
      });
    } finally {
      attendant.leave();
    }
  }
}
