import { setTimeout as sleep } from "node:timers/promises";
import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { messageOf } from "../core/errors.ts";
import type { Logger } from "../core/log.ts";
import type { ContainerToolchain, Tier, Toolchain } from "../fortran/toolchains/toolchain.ts";
import { wasmToolchain } from "../fortran/toolchains/wasm.ts";
import { hasFullImage, imageName } from "../infra/images.ts";
import type { WasmKit } from "../infra/wasm/kit.ts";
import { openDockerSandbox } from "../workers/docker/sandbox.ts";
import type { Runner } from "../workers/job-context.ts";
import { type Fit, fitContainers, fitWasm } from "../workers/memory/fit.ts";
import { memoryForContainers, memoryForWasm } from "../workers/memory/host.ts";
import { proveToolchain } from "../workers/proof.ts";
import type { FittedRunner } from "../workers/roster.ts";
import type { Sandbox } from "../workers/sandbox.ts";
import { openWasmSandbox } from "../workers/wasm/sandbox.ts";

const LOOK_AGAIN_MS = 3000;
const TRY_AGAIN_MS = 60_000;

/** The toolchains that one process has opened and proved. */
export class Runners {
  private readonly opened: Runner[] = [];
  private readonly closing = new AbortController();
  private readonly waiting: Promise<void>[] = [];
  private lastInTurn = Promise.resolve();

  constructor(
    private readonly config: Config,
    private readonly log: Logger,
  ) {}

  async inDocker(docker: Docker, toolchain: ContainerToolchain, tier: Tier): Promise<FittedRunner> {
    const fit = fitContainers(this.config, memoryForContainers(this.config, (await docker.info()).MemTotal));
    const sandbox = await openDockerSandbox(docker, imageName(toolchain, tier), fit.config, this.log);
    const image = { isSlim: tier === "slim" && hasFullImage(toolchain), awaitsFull: false };
    return { ...(await this.prove(toolchain, sandbox, fit)), image, pool: sandbox.countContainers };
  }

  async inWasm(kit: WasmKit): Promise<FittedRunner> {
    const fit = fitWasm(this.config, memoryForWasm(this.config));
    return this.prove(wasmToolchain, await openWasmSandbox(kit, fit.config), fit);
  }

  /** Calls `attempt` now, and then in the background until it returns true. That is how things built later are picked up. */
  async whenPossible(what: string, attempt: () => Promise<boolean>): Promise<void> {
    const { signal } = this.closing;
    const pauseAfterTrying = () =>
      attempt().then(
        (done) => (done ? 0 : LOOK_AGAIN_MS),
        (error) => {
          this.log.error({ reason: messageOf(error) }, `${what} is not offered`);
          return TRY_AGAIN_MS;
        },
      );
    let pause = await pauseAfterTrying();
    const persist = async () => {
      while (pause > 0 && (await sleep(pause, true, { signal }).catch(() => false))) pause = await pauseAfterTrying();
    };
    this.waiting.push(persist());
  }

  /** Does long work in the background, one piece after another, since each fills the cores. */
  inTurn(failure: string, work: (signal: AbortSignal) => Promise<void>): void {
    const { signal } = this.closing;
    this.lastInTurn = this.lastInTurn
      .then(() => (signal.aborted ? undefined : work(signal)))
      .catch((error) => void (signal.aborted || this.log.error({ reason: messageOf(error) }, failure)));
  }

  /** Closes the sandbox of a runner that another has replaced, once its last job has ended. */
  retire({ sandbox, jobs }: FittedRunner): void {
    const { signal } = this.closing;
    const closeWhenIdle = async () => {
      do await sleep(LOOK_AGAIN_MS, 0, { signal });
      while (jobs.running > 0);
      this.opened.splice(
        this.opened.findIndex((each) => each.sandbox === sandbox),
        1,
      );
      await sandbox.close();
    };
    // If the worker stops first, that closes it.
    this.waiting.push(closeWhenIdle().catch(() => {}));
  }

  async anyIsUsable(): Promise<boolean> {
    return (await Promise.all(this.opened.map(({ sandbox }) => sandbox.isUsable()))).includes(true);
  }

  describe(): string {
    return this.opened.map(({ offer }) => `${offer.id} ${offer.version}`).join(", ");
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.lastInTurn;
    for (const waiting of this.waiting) await waiting;
    await Promise.all(this.opened.map(({ sandbox }) => sandbox.close()));
  }

  private async prove(toolchain: Toolchain, sandbox: Sandbox, fit: Fit): Promise<FittedRunner> {
    try {
      const runner = await proveToolchain(toolchain, sandbox, fit.config);
      this.opened.push(runner);
      return { ...runner, fit, jobs: { running: 0 } };
    } catch (error) {
      await sandbox.close();
      throw error;
    }
  }
}
