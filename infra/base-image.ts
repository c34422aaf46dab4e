import { execFileSync } from "node:child_process";
import { createReadStream, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import { ensurePrograms, hostRelease, hostSourceFiles } from "./apt.ts";
import { asRoot, runCommand, type SetUp } from "./commands.ts";
import { findImage, followEngine } from "./engine-stream.ts";
import { registryLogin } from "./registry-login.ts";

const REGISTRY_ANSWERS_WITHIN_MS = 20_000;

/** The host's own mirror, and the settings with which the host reaches it. */
function hostAptArguments(): string[] {
  const settings = execFileSync("apt-config", ["dump", "Acquire"], { encoding: "utf8" })
    .split("\n")
    .filter((line) => /^Acquire::(https?::Proxy|Check-Valid-Until|Check-Date) /i.test(line));
  return [...settings.map((line) => `--aptopt=${line}`), ...hostSourceFiles()];
}

async function bootstrapArchive(release: string, config: Config, setUp: SetUp): Promise<string> {
  const archive = join(config.folders.cache, `base-${release}.tar`);
  if (existsSync(archive)) return archive;
  await ensurePrograms(["mmdebstrap"], setUp);
  setUp.progress.step(`Bootstrapping a base image of ${release} from apt (once, about a minute)`);
  mkdirSync(config.folders.cache, { recursive: true });
  const partial = `${archive}.${process.pid}.tar`;
  const slim = ["man", "doc", "locale"].map((folder) => `--dpkgopt=path-exclude=/usr/share/${folder}/*`);
  try {
    await runCommand(asRoot(["mmdebstrap", "--variant=apt", ...slim, release, partial, ...hostAptArguments()]), setUp);
    renameSync(partial, archive);
    return archive;
  } finally {
    rmSync(partial, { force: true });
  }
}

async function pull(docker: Docker, config: Config, setUp: SetUp): Promise<void> {
  const name = config.baseImage;
  setUp.progress.step(`Pulling ${name}`);
  const authconfig = await registryLogin(name, config, setUp);
  const unanswered = new AbortController();
  const timer = setTimeout(() => unanswered.abort(), REGISTRY_ANSWERS_WITHIN_MS);
  const abortSignal = AbortSignal.any([setUp.signal, unanswered.signal]);
  const response = await docker.pull(name, { abortSignal, authconfig }).finally(() => clearTimeout(timer));
  await followEngine(response, setUp.progress);
}

/** The image that sandbox images start from: the configured one or, with no registry in reach, one made from apt. */
export async function provideBaseImage(docker: Docker, config: Config, setUp: SetUp): Promise<string> {
  const release = hostRelease();
  const bootstrapped = `fortyard/base:${release}`;
  const candidates = config.baseImage === "apt" ? [bootstrapped] : [config.baseImage, bootstrapped];
  for (const name of candidates) if (await findImage(docker, name)) return name;
  if (config.baseImage !== "apt") {
    try {
      await pull(docker, config, setUp);
      return config.baseImage;
    } catch (error) {
      setUp.signal.throwIfAborted();
      setUp.progress.step(`No registry has answered with it (${messageOf(error).trim()})`);
    }
  }
  try {
    if (!release) throw new Error("this host is neither Debian nor Ubuntu");
    const archive = await bootstrapArchive(release, config, setUp);
    const imported = await docker.importImage(createReadStream(archive), { repo: "fortyard/base", tag: release });
    await followEngine(imported, setUp.progress);
    return bootstrapped;
  } catch (error) {
    setUp.signal.throwIfAborted();
    if (error instanceof CurableError) throw error;
    throw new CurableError(
      `A base image could not be bootstrapped from apt: ${messageOf(error)}`,
      "Load a Debian 12 image with `docker load`, and name it in FORTYARD_BASE_IMAGE.",
    );
  }
}
