import type { Config } from "../core/config.ts";
import { CurableError } from "../core/errors.ts";
import { DEFAULT_COMPILER, FALLBACK_COMPILER } from "../core/fleet.ts";
import type { Logger } from "../core/log.ts";
import { ensurePrograms } from "../infra/apt.ts";
import { withSettledGfortran } from "../infra/built-images.ts";
import { type Engine, findHostEngine, provideEngine } from "../infra/engine.ts";
import { knownToolchains, toolchainNamed } from "../infra/toolchains.ts";
import { ensureWasmKit, findWasmKit, outdatedWasmFolders } from "../infra/wasm/kit.ts";
import { UnsafeEngine } from "../workers/docker/walls.ts";
import { fitContainers } from "../workers/memory/fit.ts";
import { memoryForContainers } from "../workers/memory/host.ts";
import { shortfallOf } from "../workers/memory/shortfall.ts";
import type { FittedRunner } from "../workers/roster.ts";
import { type RunningWorker, startWorker } from "../workers/worker.ts";
import { ContainerOffers } from "./container-offers.ts";
import type { Lifecycle } from "./lifecycle.ts";
import { Runners } from "./runners.ts";

const DRAIN_MS = 20_000;

/** Gives a worker its compilers: those that FORTYARD_COMPILERS names, or else the best that this machine allows. */
class WorkerSetUp {
  private engine?: Engine;
  private readonly told = new Set<string>();

  constructor(
    private readonly config: Config,
    private readonly lifecycle: Lifecycle,
    private readonly runners: Runners,
    private readonly worker: RunningWorker,
  ) {}

  async offerNamed(ids: string[]): Promise<void> {
    const inContainers = ids.filter((id) => id !== FALLBACK_COMPILER);
    if (inContainers.length > 0) await this.offerContainers(inContainers);
    if (inContainers.length < ids.length) await this.offerWasm();
  }

  async offerAll(): Promise<void> {
    const { config, runners, lifecycle } = this;
    // Wasm runs on the host, outside the runtime that the operator has asked for.
    if (config.runtime) return this.offerBuiltContainers();
    try {
      await this.offerBuiltContainers();
    } catch (error) {
      // An engine that is there but unsafe is the operator's to mend, and going on without it would hide that.
      if (!(error instanceof CurableError) || error instanceof UnsafeEngine || lifecycle.signal.aborted) throw error;
      lifecycle.progress.step(`${error.message}\nWithout containers, jobs run under Wasm.`);
      await this.offerWasm();
      if (this.engine) return;
      const answers = () => findHostEngine(config).then(Boolean, () => false);
      return runners.whenPossible(
        "Docker",
        async () => (await answers()) && this.offerBuiltContainers().then(() => true),
      );
    }
    if (!findWasmKit(config) && outdatedWasmFolders(config).length > 0)
      runners.inTurn(
        "wasm could not be built again",
        async (signal) => void (await ensureWasmKit(config, { ...lifecycle, signal })),
      );
    await runners.whenPossible(
      FALLBACK_COMPILER,
      async () => Boolean(findWasmKit(config)) && this.offerWasm().then(() => true),
    );
  }

  async releaseEngine(): Promise<void> {
    await this.engine?.release();
  }

  private async offer(runner: FittedRunner): Promise<void> {
    const shortfall = shortfallOf(this.config, runner.fit);
    if (shortfall && !this.told.has(shortfall.problem)) {
      this.told.add(shortfall.problem);
      const jobs = runner.sandbox.kind === "wasm" ? "Wasm jobs" : "jobs in containers";
      this.lifecycle.progress.step(`For ${jobs}, ${shortfall.problem}\n${shortfall.cure}`);
    }
    await this.worker.add(runner);
  }

  private async offerWasm(): Promise<void> {
    const kit = findWasmKit(this.config) ?? (await ensureWasmKit(this.config, this.lifecycle));
    await this.offer(await this.runners.inWasm(kit));
  }

  private async offerContainers(ids: string[]): Promise<{ offers: ContainerOffers; config: Config }> {
    const { lifecycle, runners } = this;
    for (const id of ids) toolchainNamed(id, this.config); // a wrong name is told before an engine is started
    this.engine ??= await provideEngine(this.config, lifecycle);
    const config = await withSettledGfortran(this.engine.docker, this.config);
    const offers = new ContainerOffers(this.engine.docker, config, lifecycle, runners, (runner) => this.offer(runner));
    for (const id of ids) await offers.offerNow(toolchainNamed(id, config));
    return { offers, config };
  }

  private async offerBuiltContainers(): Promise<void> {
    const { offers, config } = await this.offerContainers([DEFAULT_COMPILER]);
    for (const toolchain of knownToolchains(config).filter(({ id }) => id !== DEFAULT_COMPILER))
      await offers.offerWhenBuilt(toolchain);
  }
}

export async function runWorker(config: Config, redisUrl: string, log: Logger, lifecycle: Lifecycle): Promise<Runners> {
  knownToolchains(config); // a bad FORTYARD_TOOLCHAINS is a mistake, and no reason to fall back
  fitContainers(config, memoryForContainers(config)); // nor is too little memory, which Wasm would not cure
  if (config.gitHosts.length > 0) await ensurePrograms(["git"], lifecycle);
  const runners = new Runners(config, log);
  const worker = await startWorker(config, redisUrl, log);
  const setUp = new WorkerSetUp(config, lifecycle, runners, worker);
  lifecycle.defer(() => setUp.releaseEngine());
  lifecycle.defer(() => runners.close());
  lifecycle.defer(() => worker.stop(lifecycle.signal.reason === "SIGTERM" ? DRAIN_MS : 0));
  await (config.compilers.length > 0 ? setUp.offerNamed(config.compilers) : setUp.offerAll());
  lifecycle.progress.step(`The worker is ready, with ${runners.describe()}`);
  return runners;
}
