import { execFileSync } from "node:child_process";
import { createReadStream, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import { DEBIAN_KEYS, ensurePrograms, hostDebianMirror, hostRelease, hostSourceFiles } from "./apt.ts";
import { asRoot, runCommand, type SetUp } from "./commands.ts";
import { findImage, followEngine } from "./engine-stream.ts";
import { registryLogin } from "./registry-login.ts";
import { hasOwnBase } from "./toolchains.ts";

const REGISTRY_ANSWERS_WITHIN_MS = 20_000;

/** For a toolchain that names no release. */
const USUAL_RELEASE = "bookworm";

/** The host's own mirror, and the settings with which the host reaches it. With no mirror, mmdebstrap uses Debian's. */
function hostAptArguments(release: string): string[] {
  const settings = execFileSync("apt-config", ["dump", "Acquire"], { encoding: "utf8" })
    .split("\n")
    .filter((line) => /^Acquire::(https?::Proxy|Check-Valid-Until|Check-Date) /i.test(line));
  const sources =
    release === hostRelease() ? hostSourceFiles() : [`--keyring=${DEBIAN_KEYS}`, hostDebianMirror() ?? []];
  return [...settings.map((line) => `--aptopt=${line}`), ...sources.flat()];
}

async function bootstrapArchive(release: string, config: Config, setUp: SetUp): Promise<string> {
  const archive = join(config.folders.cache, `base-${release}.tar`);
  if (existsSync(archive)) return archive;
  await ensurePrograms(release === hostRelease() ? ["mmdebstrap"] : ["mmdebstrap", "debian-keys"], setUp);
  setUp.progress.step(`Bootstrapping a base image of ${release} from apt (once, about a minute)`);
  mkdirSync(config.folders.cache, { recursive: true });
  const partial = `${archive}.${process.pid}.tar`;
  const slim = ["man", "doc", "locale"].map((folder) => `--dpkgopt=path-exclude=/usr/share/${folder}/*`);
  try {
    const options = ["--variant=apt", "--dpkgopt=force-unsafe-io", ...slim];
    await runCommand(asRoot(["mmdebstrap", ...options, release, partial, ...hostAptArguments(release)]), setUp);
    renameSync(partial, archive);
    return archive;
  } finally {
    rmSync(partial, { force: true });
  }
}

async function pull(docker: Docker, name: string, config: Config, setUp: SetUp): Promise<void> {
  setUp.progress.step(`Pulling ${name}`);
  const authconfig = await registryLogin(name, config, setUp);
  const unanswered = new AbortController();
  const timer = setTimeout(() => unanswered.abort(), REGISTRY_ANSWERS_WITHIN_MS);
  const abortSignal = AbortSignal.any([setUp.signal, unanswered.signal]);
  const response = await docker.pull(name, { abortSignal, authconfig }).finally(() => clearTimeout(timer));
  await followEngine(response, setUp.progress);
}

/** The name under which a registry has the base, unless the operator wants none asked. */
function publishedBase(config: Config, release: string | undefined): string | undefined {
  if (config.baseImage === "apt") return undefined;
  const pattern = release && hasOwnBase(config) ? "debian:{release}-slim" : config.baseImage;
  return pattern.replaceAll("{release}", release ?? USUAL_RELEASE);
}

/**
 * The image that sandbox images start from: a published one or, with no registry in reach, one made from apt.
 * Without a release it is the configured image, or else one of the host's own release.
 */
export async function provideBaseImage(docker: Docker, config: Config, setUp: SetUp, wanted?: string): Promise<string> {
  const release = wanted ?? hostRelease();
  const [published, bootstrapped] = [publishedBase(config, wanted), `fortyard/base:${release}`];
  for (const name of [published ?? [], bootstrapped].flat()) if (await findImage(docker, name)) return name;
  if (published) {
    try {
      await pull(docker, published, config, setUp);
      return published;
    } catch (error) {
      setUp.signal.throwIfAborted();
      setUp.progress.step(`No registry has answered with it (${messageOf(error).trim()})`);
    }
  }
  try {
    if (!release || !hostRelease()) throw new Error("this host is neither Debian nor Ubuntu");
    const archive = await bootstrapArchive(release, config, setUp);
    const imported = await docker.importImage(createReadStream(archive), { repo: "fortyard/base", tag: release });
    await followEngine(imported, setUp.progress);
    return bootstrapped;
  } catch (error) {
    setUp.signal.throwIfAborted();
    if (error instanceof CurableError) throw error;
    throw new CurableError(
      `A base image could not be bootstrapped from apt: ${messageOf(error)}`,
      `Load the image ${published ?? bootstrapped} with \`docker load\`, or name another in FORTYARD_BASE_IMAGE.`,
    );
  }
}
