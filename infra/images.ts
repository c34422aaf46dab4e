import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import { DEFAULT_COMPILER } from "../core/fleet.ts";
import { packageRoot } from "../core/installation.ts";
import { fullPackages } from "../fortran/toolchains/full-image.ts";
import type { ContainerToolchain, Tier } from "../fortran/toolchains/toolchain.ts";
import { provideBaseImage } from "./base-image.ts";
import type { SetUp } from "./commands.ts";
import { findImage, followEngine } from "./engine-stream.ts";
import { type RegistryLogin, registryLogin } from "./registry-login.ts";

const context = join(packageRoot, "images");
const PROXY_VARIABLES = ["http_proxy", "https_proxy", "no_proxy", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"];

/** Records what the default compiler's image was built as, so that a later version of Fortyard keeps to that. */
export const GFORTRAN_LABEL = "dev.fortyard.gfortran";

function contextFiles({ image }: ContainerToolchain): string[] {
  const sources = ["commands", "supervisor", "probe"].flatMap((folder) =>
    readdirSync(join(context, folder)).map((name) => `${folder}/${name}`),
  );
  return [
    image.dockerfile,
    "install-packages.sh",
    "install-from-testing.sh",
    "install-commands.sh",
    "install-supervisor.sh",
    ...sources.sort(),
  ];
}

export const repositoryOf = (id: string) => `fortyard/${id}`;

export const hasFullImage = ({ image }: ContainerToolchain) => image.dockerfile === "debian.Dockerfile";

function buildArgumentsOf({ image, dialect, commands }: ContainerToolchain, tier: Tier) {
  return {
    FULL: tier === "full" ? fullPackages(image.release).join(" ") : "",
    PACKAGES: image.packages.join(" "),
    FAMILY: dialect.names[0] ?? "",
    COMPILER: commands.fortran,
  };
}

/** The tag is a digest of the recipe, so a worker never meets a supervisor that speaks another version's protocol. */
export function imageName(toolchain: ContainerToolchain, tier: Tier = "slim"): string {
  const hash = createHash("sha256").update(JSON.stringify([toolchain.image, buildArgumentsOf(toolchain, tier)]));
  for (const file of contextFiles(toolchain)) hash.update(file).update(readFileSync(join(context, file)));
  return `${repositoryOf(toolchain.id)}:${hash.digest("hex").slice(0, 12)}${tier === "full" ? "-full" : ""}`;
}

interface Recipe {
  name: string;
  context: string;
  files: string[];
  dockerfile: string;
  buildArguments: Record<string, string>;
  stage?: string;
  labels?: Record<string, string>;
  /** For a base that the engine has yet to pull. */
  login?: RegistryLogin;
}

/** A private engine has no network but the host's. An engine that remaps users refuses that one. */
async function buildNetwork(docker: Docker): Promise<string> {
  const options: string[] = (await docker.info()).SecurityOptions ?? [];
  return options.includes("name=userns") ? "default" : "host";
}

export async function buildImage(docker: Docker, recipe: Recipe, setUp: SetUp): Promise<void> {
  const proxies = PROXY_VARIABLES.flatMap((name) => (process.env[name] ? [[name, process.env[name]]] : []));
  setUp.progress.step(
    `Building the image ${recipe.name} (once, ${recipe.buildArguments.FULL ? "a few minutes" : "a minute or two"})`,
  );
  const response = await docker.buildImage(
    { context: recipe.context, src: recipe.files },
    {
      t: recipe.name,
      dockerfile: recipe.dockerfile,
      target: recipe.stage,
      ...(recipe.labels && { labels: recipe.labels }),
      buildargs: { ...Object.fromEntries(proxies), ...recipe.buildArguments },
      networkmode: await buildNetwork(docker),
      ...(recipe.login && { registryconfig: { [recipe.login.serveraddress]: recipe.login } }),
      forcerm: true,
      abortSignal: setUp.signal,
    },
  );
  await followEngine(response, setUp.progress);
  setUp.signal.throwIfAborted();
}

/** Builds the toolchain's image unless the engine has it. */
export async function ensureImage(
  docker: Docker,
  toolchain: ContainerToolchain,
  config: Config,
  setUp: SetUp,
  tier: Tier = "slim",
): Promise<void> {
  const name = imageName(toolchain, tier);
  if (await findImage(docker, name)) return;
  const { dockerfile, release } = toolchain.image;
  const base = toolchain.image.base ?? (await provideBaseImage(docker, config, setUp, release));
  const buildArguments = { BASE: base, ...buildArgumentsOf(toolchain, tier) };
  const labels =
    toolchain.id === DEFAULT_COMPILER && config.gfortran ? { [GFORTRAN_LABEL]: config.gfortran } : undefined;
  const login = (await findImage(docker, base)) ? undefined : await registryLogin(base, config, setUp);
  const files = contextFiles(toolchain);
  try {
    await buildImage(docker, { name, context, files, dockerfile, buildArguments, labels, login }, setUp);
  } catch (error) {
    setUp.signal.throwIfAborted();
    throw new CurableError(
      `The image for ${toolchain.id} could not be built:\n${messageOf(error)}`,
      `Check that the engine can reach the apt sources of ${base}, and that its disk has room.`,
    );
  }
}
