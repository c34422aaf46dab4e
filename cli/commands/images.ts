import { rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { readConfig } from "../../core/config.ts";
import { messageOf } from "../../core/errors.ts";
import { FALLBACK_COMPILER } from "../../core/fleet.ts";
import { createLogger } from "../../core/log.ts";
import { builtTier, outdatedImages, wantedTier, withSettledGfortran } from "../../infra/built-images.ts";
import { provideEngine } from "../../infra/engine.ts";
import { ensureImage, imageName } from "../../infra/images.ts";
import { knownToolchains, toolchainNamed } from "../../infra/toolchains.ts";
import { ensureWasmKit, findWasmKit, outdatedWasmFolders } from "../../infra/wasm/kit.ts";
import type { Runner } from "../../workers/job-context.ts";
import { Client } from "../client.ts";
import { EXIT } from "../exit-codes.ts";
import { withLifecycle } from "../lifecycle.ts";
import { Runners } from "../runners.ts";

const OFFERED_WITHIN_MS = 30_000;

const printRow = (id: string, isBuilt: unknown, place = "") =>
  console.log(`${id.padEnd(14)} ${(isBuilt ? "built" : "not built").padEnd(10)} ${place}`);

export async function listImages(): Promise<void> {
  const config = readConfig();
  await withLifecycle(async (lifecycle) => {
    const engine = await provideEngine(config, lifecycle).catch((error) => lifecycle.progress.step(messageOf(error)));
    if (engine) lifecycle.defer(engine.release);
    for (const toolchain of knownToolchains(engine ? await withSettledGfortran(engine.docker, config) : config)) {
      const tier = engine ? await builtTier(engine.docker, toolchain, config) : undefined;
      printRow(toolchain.id, tier, imageName(toolchain, tier ?? wantedTier(toolchain, config)));
    }
    const kit = findWasmKit(config);
    printRow(FALLBACK_COMPILER, kit, kit?.folder);
  });
}

/** A running worker needs a few seconds to find a new image and prove it, and the next command may well name it. */
export async function awaitOffers(client: Client, ids: string[], signal: AbortSignal): Promise<void> {
  for (const deadline = Date.now() + OFFERED_WITHIN_MS; Date.now() < deadline; await sleep(250, 0, { signal })) {
    const compilers = await client.compilers().catch(() => undefined);
    if (!compilers || ids.every((id) => compilers.some((each) => each.id === id && each.available))) return;
  }
  console.error(`${client.url.origin} does not offer it yet. A worker with FORTYARD_COMPILERS set offers only those.`);
}

export async function buildImages(ids: string[]): Promise<number> {
  const config = readConfig();
  const inContainers = ids.filter((id) => id !== FALLBACK_COMPILER).map((id) => toolchainNamed(id, config).id);
  const tell = ({ offer }: Runner) => console.log(`${offer.id} ${offer.version} is built, and has run a program.`);
  const code = await withLifecycle(async (lifecycle) => {
    const engine = inContainers.length > 0 ? await provideEngine(config, lifecycle) : undefined;
    if (engine) lifecycle.defer(engine.release);
    const runners = new Runners(config, createLogger(config));
    lifecycle.defer(() => runners.close());
    for (const id of inContainers) {
      if (!engine) break;
      const settled = await withSettledGfortran(engine.docker, config);
      const toolchain = toolchainNamed(id, settled);
      await ensureImage(engine.docker, toolchain, settled, lifecycle, wantedTier(toolchain, config));
      tell(await runners.inDocker(engine.docker, toolchain, wantedTier(toolchain, config)));
    }
    if (ids.includes(FALLBACK_COMPILER)) tell(await runners.inWasm(await ensureWasmKit(config, lifecycle)));
    // A service that is named elsewhere does not use this machine's images.
    if (!process.env.FORTYARD_URL) await awaitOffers(new Client({ retrySeconds: 0 }), ids, lifecycle.signal);
    return EXIT.ok;
  });
  return code ?? EXIT.usageOrService;
}

/** An old image stays until its successor is built, since it is the only record that the operator wants one. */
export async function pruneImages(ids: string[]): Promise<void> {
  const config = readConfig();
  for (const id of ids.filter((each) => each !== FALLBACK_COMPILER)) toolchainNamed(id, config);
  const isChosen = (id: string) => ids.length === 0 || ids.includes(id);
  const lines: string[] = [];
  await withLifecycle(async (lifecycle) => {
    for (const folder of isChosen(FALLBACK_COMPILER) && findWasmKit(config) ? outdatedWasmFolders(config) : []) {
      rmSync(folder, { recursive: true, force: true });
      lines.push(`removed  ${folder}`);
    }
    if (config.engine === "none") return;
    const { docker, release } = await provideEngine(config, lifecycle);
    lifecycle.defer(release);
    for (const toolchain of knownToolchains(await withSettledGfortran(docker, config)).filter(({ id }) =>
      isChosen(id),
    )) {
      const isReplaced = await builtTier(docker, toolchain, config);
      for (const name of await outdatedImages(docker, toolchain)) {
        const obstacle = isReplaced
          ? await docker
              .getImage(name)
              .remove()
              .then(() => undefined, messageOf)
          : `run \`fortyard images build ${toolchain.id}\` first`;
        lines.push(obstacle ? `kept     ${name}: ${obstacle}` : `removed  ${name}`);
      }
    }
  });
  console.log(lines.length > 0 ? lines.join("\n") : "There are no old images.");
}
