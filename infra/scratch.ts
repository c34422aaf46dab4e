/** Throwaway services for the tests and the benchmark. They share nothing with a Fortyard that is serving. */
import { type ChildProcess, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Environment, readConfig } from "../core/config.ts";
import { FALLBACK_COMPILER } from "../core/fleet.ts";
import { packageRoot } from "../core/installation.ts";
import { NEW_GFORTRAN, STABLE } from "../fortran/toolchains/catalogue.ts";
import type { Tier } from "../fortran/toolchains/toolchain.ts";
import { hostDebianMirror } from "./apt.ts";
import { provideBaseImage } from "./base-image.ts";
import { outdatedImages } from "./built-images.ts";
import { isRoot, type SetUp } from "./commands.ts";
import { socketFolder } from "./daemon.ts";
import { type Engine, provideEngine } from "./engine.ts";
import { findImage } from "./engine-stream.ts";
import { buildImage, ensureImage } from "./images.ts";
import { ensureOfflineImage, offlineSettings } from "./offline-image.ts";
import { knownToolchains, toolchainNamed } from "./toolchains.ts";
import { ensureWasmKit } from "./wasm/kit.ts";

export const commandPath = join(packageRoot, "dist/cli/main.js");

export interface ScratchProcess {
  child: ChildProcess;
  /** Empty for a worker. */
  url: string;
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<number | null>;
}

/** The scratch engine is private wherever one can be started. Its images stay in the cache between runs. */
function engineEnvironment(): Environment {
  const { folders } = readConfig({ XDG_CACHE_HOME: process.env.XDG_CACHE_HOME });
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("FORTYARD_"));
  return {
    ...Object.fromEntries(inherited),
    XDG_DATA_HOME: join(folders.cache, "scratch"),
    FORTYARD_WASM_FOLDER: folders.wasm,
    FORTYARD_ENGINE: isRoot() ? "private" : "auto",
    // On Debian, apt gives the very base that the registry would.
    FORTYARD_BASE_IMAGE: process.env.FORTYARD_BASE_IMAGE ?? (hostDebianMirror() ? "apt" : undefined),
    // As on a new installation, whatever images earlier runs have left.
    FORTYARD_GFORTRAN: NEW_GFORTRAN,
    FORTYARD_IMAGE: "slim",
  };
}

export async function ensureScratchCompilers(
  { docker }: Engine,
  compilers: string[],
  setUp: SetUp,
  tier: Tier = "slim",
): Promise<void> {
  const config = readConfig(engineEnvironment());
  for (const id of compilers)
    await (id === FALLBACK_COMPILER
      ? ensureWasmKit(config, setUp)
      : ensureImage(docker, toolchainNamed(id, config), config, setUp, tier));
}

export async function provideScratchEngine(compilers: string[], setUp: SetUp): Promise<Engine> {
  const engine = await provideEngine(readConfig(engineEnvironment()), setUp);
  try {
    await ensureScratchCompilers(engine, compilers, setUp);
    return engine;
  } catch (error) {
    await engine.release();
    throw error;
  }
}

/**
 * A scratch worker would build every image of an earlier recipe again, as after an upgrade. Under another name, they
 * still lend their layers to the next build. A host's engine is left alone.
 */
export async function shelveOutdatedImages({ docker }: Engine): Promise<void> {
  const config = readConfig(engineEnvironment());
  for (const toolchain of config.engine === "private" ? knownToolchains(config) : []) {
    for (const name of await outdatedImages(docker, toolchain)) {
      await docker
        .getImage(name)
        .tag({ repo: `fortyard-shelved/${toolchain.id}`, tag: name.endsWith("-full") ? "full" : "slim" });
      await docker.getImage(name).remove({ noprune: true });
    }
  }
}

export const provideScratchBase = ({ docker }: Engine, setUp: SetUp) =>
  provideBaseImage(docker, readConfig(engineEnvironment()), setUp, STABLE);

/**
 * Returns the settings with which docker-compose.yml needs no registry. It also builds the slow stages of the
 * service's image, under a name that keeps them when a project's own images are removed.
 */
export async function prepareScratchCompose({ docker }: Engine, setUp: SetUp): Promise<string> {
  const base = await ensureOfflineImage(docker, readConfig(engineEnvironment()), setUp);
  const dockerfile = "images/service.Dockerfile";
  const files = [dockerfile, "package.json", "package-lock.json"];
  const hash = createHash("sha256").update(base);
  for (const file of files) hash.update(readFileSync(join(packageRoot, file)));
  const name = `fortyard/packaged:${hash.digest("hex").slice(0, 12)}`;
  const recipe = { name, context: packageRoot, files, dockerfile, buildArguments: { BASE: base }, stage: "packaged" };
  if (!(await findImage(docker, name))) await buildImage(docker, recipe, setUp);
  return offlineSettings(base);
}

/** Settings with a Redis and a build cache of their own, any free port, and by default one compiler. */
export function scratchHome(settings: Environment = {}) {
  const folder = mkdtempSync(join(tmpdir(), "fortyard-"));
  const own = { XDG_STATE_HOME: join(folder, "state"), XDG_CACHE_HOME: join(folder, "cache"), FORTYARD_PORT: "0" };
  const env: Environment = { ...engineEnvironment(), ...own, FORTYARD_COMPILERS: "gfortran", ...settings };
  const redisSockets = socketFolder(join(own.XDG_STATE_HOME, "fortyard/redis"));
  const remove = () => {
    for (const path of [folder, redisSockets]) rmSync(path, { recursive: true, force: true });
  };
  return { folder, env, redisUrl: join(redisSockets, "redis.sock"), remove };
}

/** Runs the real command, and waits until it is ready. */
export async function startScratchProcess(side: "serve" | "api" | "worker", env: Environment): Promise<ScratchProcess> {
  const child = spawn(process.execPath, [commandPath, side], { env, stdio: ["ignore", "pipe", "pipe"] });
  const closed = once(child, "close");
  const ready = side === "worker" ? /The worker is ready()/ : /is serving on (\S+),[\s\S]*Ctrl-C/;
  let output = "";
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output = (output + text).slice(-20_000);
        const found = output.match(ready)?.[1];
        if (found !== undefined) resolve(found);
      });
    }
    closed.then(() => reject(new Error(`fortyard ${side} ended before it was ready:\n${output}`)), reject);
  });
  const stop = async (signal: NodeJS.Signals = "SIGINT") => {
    child.kill(signal);
    await closed;
    return child.exitCode;
  };
  return { child, url, output: () => output, stop };
}
