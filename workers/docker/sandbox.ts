import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type Docker from "dockerode";
import type { Config } from "../../core/config.ts";
import type { Logger } from "../../core/log.ts";
import type { Sandbox } from "../sandbox.ts";
import { Container, START_WITHIN_MS } from "./container.ts";
import { Pool } from "./pool.ts";
import { startReaper } from "./reaper.ts";
import { UnsafeEngine } from "./walls.ts";
import { DockerWorkspace } from "./workspace.ts";

const ANSWERS_WITHIN_MS = 10_000;
/** A job in a reserved slot is its owner's only one, and competes for cores with several of another's. */
const FAVOURED_SHARES = 8192;

export interface DockerSandbox extends Sandbox {
  countContainers: Pool["count"];
}

export async function openDockerSandbox(
  docker: Docker,
  image: string,
  config: Config,
  log: Logger,
): Promise<DockerSandbox> {
  const { Id, Config: imageConfig } = await docker.getImage(image).inspect();
  const environment = Object.fromEntries(
    (imageConfig.Env ?? []).map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]),
  );
  environment.PATH ??= "/usr/local/bin:/usr/bin:/bin";
  const { jobCpus: cpus, maxima, runtime } = config;
  const settings = { image: Id, owner: randomUUID(), cpus, maxima, runtime, startWithinMs: START_WITHIN_MS };
  const { concurrency, reservedSlots, jobsPerContainer } = config;
  // An engine may come back from a restart with other settings.
  let isUnsafe = false;
  const start = (cpuShares?: number) =>
    Container.start(docker, { ...settings, cpuShares }).catch((error) => {
      isUnsafe ||= error instanceof UnsafeEngine;
      throw error;
    });
  async function works(): Promise<boolean> {
    await docker.getImage(Id).inspect();
    if (isUnsafe) {
      await (await start()).destroy();
      isUnsafe = false;
    }
    return true;
  }
  const poolOf = (spare: number, slots: number, cpuShares?: number) =>
    new Pool(() => start(cpuShares), { spare, most: slots + spare, jobsPerContainer }, log);
  const ordinary = poolOf(jobsPerContainer === 1 ? concurrency : 1, concurrency + 2 * reservedSlots);
  const favoured = poolOf(1, reservedSlots, FAVOURED_SHARES);
  const stopReaper = startReaper(docker, log);
  return {
    kind: "docker",
    identity: Id,
    async open({ reserved } = {}) {
      const pool = reserved && favoured.count().idle > 0 ? favoured : ordinary;
      const container = await pool.acquire();
      // No reserved slot is used until the ordinary ones are full.
      if (reserved || (reservedSlots > 0 && ordinary.count().busy >= concurrency)) favoured.fill();
      return new DockerWorkspace(container.supervisor, config.jobCpus, environment, () => pool.release(container));
    },
    // An engine that hangs is as unusable as one that has gone.
    isUsable: () => Promise.race([works().catch(() => false), sleep(ANSWERS_WITHIN_MS, false, { ref: false })]),
    countContainers() {
      const [one, other] = [ordinary.count(), favoured.count()];
      return { idle: one.idle + other.idle, busy: one.busy + other.busy };
    },
    async close() {
      stopReaper();
      await Promise.all([ordinary.close(), favoured.close()]);
    },
  };
}
