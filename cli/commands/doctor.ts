import { accessSync, constants, existsSync } from "node:fs";
import { dirname } from "node:path";
import { pino } from "pino";
import { type Config, readConfig } from "../../core/config.ts";
import { CurableError, messageOf } from "../../core/errors.ts";
import { DEFAULT_COMPILER, FALLBACK_COMPILER } from "../../core/fleet.ts";
import { connectRedis, describeRedis } from "../../core/redis.ts";
import { installCommand, requirePackagedLlvm } from "../../infra/apt.ts";
import { builtTier, withSettledGfortran } from "../../infra/built-images.ts";
import { findProgram } from "../../infra/commands.ts";
import { requireFlock } from "../../infra/daemon.ts";
import { type Engine, findHostEngine, provideEngine } from "../../infra/engine.ts";
import { imageName } from "../../infra/images.ts";
import { knownToolchains, toolchainNamed } from "../../infra/toolchains.ts";
import { findWasmKit } from "../../infra/wasm/kit.ts";
import { conformance, runTrial, trialFor } from "../../workers/conformance.ts";
import { libraryTrials } from "../../workers/library-trials.ts";
import type { Fit } from "../../workers/memory/fit.ts";
import { shortfallOf } from "../../workers/memory/shortfall.ts";
import { runAlone } from "../../workers/proof.ts";
import type { FittedRunner } from "../../workers/roster.ts";
import { checkPort } from "../api-set-up.ts";
import { Client, RefusedError } from "../client.ts";
import { EXIT } from "../exit-codes.ts";
import { type Lifecycle, withLifecycle } from "../lifecycle.ts";
import { Runners } from "../runners.ts";

const quiet = pino({ level: "silent" });
const OR_SERVE = "`fortyard serve` does that itself, as root or with sudo.";

const wantsContainers = ({ engine, runtime }: Config) => engine !== "none" || Boolean(runtime);

function checkFolders({ folders }: Config): string {
  for (const folder of Object.values(folders)) {
    let existing = folder;
    while (!existsSync(existing)) existing = dirname(existing);
    try {
      accessSync(existing, constants.W_OK | constants.X_OK);
    } catch {
      const cure = "Change its owner, or set XDG_STATE_HOME, XDG_DATA_HOME and XDG_CACHE_HOME.";
      throw new CurableError(`${existing} is not writable.`, cure);
    }
  }
  return Object.values(folders).join(", ");
}

async function checkOwnRedis(url: string): Promise<string> {
  const redis = await connectRedis(url, quiet, { patient: false });
  const info = await redis
    .info()
    .catch(() => "") // an operator may have withheld the command
    .finally(() => redis.disconnect());
  const name = describeRedis(url);
  if (/^role:slave/m.test(info))
    throw new CurableError(`${name} is a replica.`, "Name its primary in FORTYARD_REDIS_URL.");
  if (/^redis_version:[1-5]\./m.test(info)) throw new CurableError(`${name} is too old.`, "Use Redis 6.0 or later.");
  return `${name} answers`;
}

async function checkRedis({ redisUrl }: Config): Promise<string> {
  if (redisUrl) return checkOwnRedis(redisUrl);
  requireFlock("Redis");
  const server = findProgram("redis-server");
  if (server) return `${server} will run a private one`;
  const cure = `Run \`${installCommand(["redis-server"])}\`; ${OR_SERVE}`;
  throw new CurableError("redis-server is not installed, and FORTYARD_REDIS_URL is not set.", cure);
}

/** Installs nothing, but does start a private engine for as long as the checks take. */
async function openEngine(config: Config, lifecycle: Lifecycle): Promise<Engine> {
  if (!findProgram("dockerd") && !(await findHostEngine(config))) {
    throw new CurableError(
      "No Docker engine answers, and none is installed.",
      `Run \`${installCommand(["dockerd"])}\`; ${OR_SERVE}`,
    );
  }
  const engine = await provideEngine(config, { signal: lifecycle.signal, progress: { step() {}, detail() {} } });
  lifecycle.defer(engine.release);
  return engine;
}

async function describeEngine({ docker, address }: Engine, { runtime }: Config): Promise<string> {
  const { ServerVersion, CgroupVersion, DefaultRuntime, MemoryLimit, PidsLimit, CpuCfsQuota } = await docker.info();
  if (MemoryLimit && PidsLimit && CpuCfsQuota)
    return `Docker ${ServerVersion} at ${address}, cgroup v${CgroupVersion}, runtime ${runtime ?? DefaultRuntime}`;
  throw new CurableError(
    `The engine at ${address} cannot cap memory, processes or CPU time.`,
    "Enable the kernel's memory, pids and cpu cgroup controllers; a rootless engine needs them delegated.",
  );
}

async function openToolchain(
  engine: Engine | undefined,
  id: string,
  config: Config,
  lifecycle: Lifecycle,
): Promise<FittedRunner> {
  const missing = (problem: string) => new CurableError(problem, `Run \`fortyard images build ${id}\`.`);
  const runners = new Runners(config, quiet);
  lifecycle.defer(() => runners.close());
  if (id === FALLBACK_COMPILER) {
    const kit = findWasmKit(config);
    if (kit) return runners.inWasm(kit);
    requirePackagedLlvm();
    throw missing("The Wasm runtime is not built.");
  }
  const toolchain = toolchainNamed(id, engine ? await withSettledGfortran(engine.docker, config) : config);
  const image = imageName(toolchain);
  if (!engine) throw missing(`The image ${image} needs an engine.`);
  const tier = await builtTier(engine.docker, toolchain, config);
  if (!tier) throw missing(`The image ${image} is not built.`);
  return runners.inDocker(engine.docker, toolchain, tier);
}

/** A default that does not fit is lowered as a matter of course. A setting that was given is a mistake. */
function checkMemory(config: Config, fit: Fit): string {
  const shortfall = shortfallOf(config, fit);
  if (shortfall?.overrulesOperator) throw new CurableError(shortfall.problem, shortfall.cure);
  const { memory, config: fitted } = fit;
  const slots = `${fitted.concurrency} slots and ${fitted.reservedSlots} reserved`;
  return shortfall?.problem ?? `${memory.of} has ${memory.miB} MiB, enough for ${slots}`;
}

/** The compilers that a worker would offer, or fail without. */
async function compilersInUse(engine: Engine | undefined, config: Config): Promise<string[]> {
  if (config.compilers.length > 0) return config.compilers;
  const ids = new Set(wantsContainers(config) ? [DEFAULT_COMPILER] : []);
  for (const toolchain of knownToolchains(config)) {
    if (engine && (await builtTier(engine.docker, toolchain, config))) ids.add(toolchain.id);
  }
  return !config.runtime && (!engine || findWasmKit(config)) ? [...ids, FALLBACK_COMPILER] : [...ids];
}

async function checkService(config: Config): Promise<string> {
  const client = new Client({ retrySeconds: 0 });
  try {
    const offered = (await client.compilers()).filter(({ available }) => available).map(({ id }) => id);
    if (offered.length > 0) return `${client.url.origin} offers ${offered.join(", ")}`;
  } catch (error) {
    const needsKey = error instanceof RefusedError && error.refusal.status === 401;
    if (needsKey && !process.env.FORTYARD_API_KEY)
      return `${client.url.origin} answers, and needs FORTYARD_API_KEY to say more`;
    if (error instanceof RefusedError || process.env.FORTYARD_URL) throw error;
    await checkPort(config);
    return `none listens here; ${config.host}:${config.port} is free for \`fortyard serve\``;
  }
  throw new CurableError(`${client.url.origin} answers, but has no worker.`, "Start one with `fortyard worker`.");
}

/** Given a compiler, it also runs the conformance suite on that. */
export async function doctor(compiler: string | undefined): Promise<number> {
  const config = readConfig();
  if (compiler && compiler !== FALLBACK_COMPILER) toolchainNamed(compiler, config);
  let failures = 0;
  async function check(name: string, examine: () => string | Promise<string>, mark = "MISSING"): Promise<void> {
    try {
      console.log(`ok       ${name}: ${await examine()}`);
    } catch (error) {
      failures++;
      const [problem, cure] = error instanceof CurableError ? [error.problem, error.cure] : [messageOf(error)];
      console.log(`${mark}  ${name}: ${problem}${cure ? `\n         Cure: ${cure}` : ""}`);
    }
  }
  await withLifecycle(async (lifecycle) => {
    let engine: Engine | undefined;
    await check("Folders", () => checkFolders(config));
    await check("Redis", () => checkRedis(config));
    const wantsEngine = compiler !== FALLBACK_COMPILER && wantsContainers(config);
    if (wantsEngine)
      await check("Engine", async () => {
        engine = await openEngine(config, lifecycle);
        return describeEngine(engine, config);
      });
    const fits = new Map<string, Fit>();
    for (const id of compiler ? [compiler] : await compilersInUse(engine, config)) {
      let runner: FittedRunner | undefined;
      await check(id, async () => {
        runner = await openToolchain(engine, id, config, lifecycle);
        return `${runner.offer.version} built and ran a program${runner.image.isSlim ? ", on its slim image" : ""}`;
      });
      const proved = runner;
      if (proved) fits.set(proved.sandbox.kind === "wasm" ? "Wasm" : "containers", proved.fit);
      if (!compiler || !proved) continue;
      for (const usual of [...conformance, ...libraryTrials(proved.offer.libraries ?? [])]) {
        const trial = trialFor(usual, proved.toolchain.dialect.names[0] ?? "");
        const passed = () =>
          runTrial(trial, (request) => runAlone(request, proved, proved.fit.config)).then(
            () => trial.why ?? "as expected",
          );
        await check(`${id} ${trial.name}`, passed, "FAILED ");
      }
    }
    for (const [sandbox, fit] of fits) await check(`Memory for ${sandbox}`, () => checkMemory(config, fit));
    await check("Service", () => checkService(config));
  });
  return failures === 0 ? EXIT.ok : EXIT.usageOrService;
}
