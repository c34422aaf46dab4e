import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { messageOf } from "../core/errors.ts";
import type { ContainerToolchain, Tier } from "../fortran/toolchains/toolchain.ts";
import { builtTier, outdatedImages, wantedTier } from "../infra/built-images.ts";
import type { SetUp } from "../infra/commands.ts";
import { ensureImage } from "../infra/images.ts";
import type { FittedRunner } from "../workers/roster.ts";
import type { Runners } from "./runners.ts";

/** Offers an engine's toolchains. Each serves on the image that it has, while a better one is built behind it. */
export class ContainerOffers {
  constructor(
    private readonly docker: Docker,
    private readonly config: Config,
    private readonly setUp: SetUp,
    private readonly runners: Runners,
    private readonly offer: (runner: FittedRunner) => Promise<void>,
  ) {}

  /** Waits for no more than a slim image. */
  async offerNow(toolchain: ContainerToolchain): Promise<void> {
    const { docker, config, setUp } = this;
    const tier = await builtTier(docker, toolchain, config);
    if (!tier) await ensureImage(docker, toolchain, config, setUp, "slim");
    await this.serve(toolchain, tier ?? "slim");
  }

  /** Offers it once its image is there. One that the operator had built for an earlier version is built again. */
  async offerWhenBuilt(toolchain: ContainerToolchain): Promise<void> {
    const { docker, config, runners } = this;
    if (!(await builtTier(docker, toolchain, config)) && (await outdatedImages(docker, toolchain)).length > 0)
      runners.inTurn(`${toolchain.id} could not be built again`, (signal) => this.build(toolchain, signal));
    await runners.whenPossible(toolchain.id, async () => {
      const tier = await builtTier(docker, toolchain, config).catch(() => undefined);
      if (tier) await this.serve(toolchain, tier);
      return tier !== undefined;
    });
  }

  private build(toolchain: ContainerToolchain, signal: AbortSignal): Promise<void> {
    const { docker, config, setUp } = this;
    return ensureImage(docker, toolchain, config, { ...setUp, signal }, wantedTier(toolchain, config));
  }

  private async serve(toolchain: ContainerToolchain, tier: Tier): Promise<void> {
    const { docker, config, setUp, runners } = this;
    const runner = await runners.inDocker(docker, toolchain, tier);
    if (tier === "full" || wantedTier(toolchain, config) === "slim") return this.offer(runner);
    runner.image.awaitsFull = true;
    await this.offer(runner);
    runners.inTurn(`${toolchain.id} stays on its slim image`, async (signal) => {
      try {
        await this.build(toolchain, signal);
        await this.offer(await runners.inDocker(docker, toolchain, "full"));
      } catch (error) {
        runner.image.awaitsFull = false;
        if (!signal.aborted) setUp.progress.step(`${toolchain.id} stays on its slim image. ${messageOf(error)}`);
        return;
      }
      setUp.progress.step(`${toolchain.id} now serves on its full image`);
      runners.retire(runner);
    });
  }
}
