import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import { packageRoot } from "../core/installation.ts";
import type { ContainerToolchain } from "../fortran/toolchains/toolchain.ts";
import { provideBaseImage } from "./base-image.ts";
import type { SetUp } from "./commands.ts";
import { findImage, followEngine } from "./engine-stream.ts";
import { type RegistryLogin, registryLogin } from "./registry-login.ts";

const context = join(packageRoot, "images");
const PROXY_VARIABLES = ["http_proxy", "https_proxy", "no_proxy", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"];

function contextFiles({ image }: ContainerToolchain): string[] {
  const sources = ["supervisor", "probe"].flatMap((folder) =>
    readdirSync(join(context, folder)).map((name) => `${folder}/${name}`),
  );
  return [image.dockerfile, "install-supervisor.sh", ...sources.sort()];
}

/** The tag is a digest of the recipe, so a worker never meets a supervisor that speaks another version's protocol. */
export function imageName(toolchain: ContainerToolchain): string {
  const hash = createHash("sha256").update(JSON.stringify(toolchain.image));
  for (const file of contextFiles(toolchain)) hash.update(file).update(readFileSync(join(context, file)));
  return `fortyard/${toolchain.id}:${hash.digest("hex").slice(0, 12)}`;
}

interface Recipe {
  name: string;
  context: string;
  files: string[];
  dockerfile: string;
  buildArguments: Record<string, string>;
  stage?: string;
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
  setUp.progress.step(`Building the image ${recipe.name} (once, a minute or two)`);
  const response = await docker.buildImage(
    { context: recipe.context, src: recipe.files },
    {
      t: recipe.name,
      dockerfile: recipe.dockerfile,
      target: recipe.stage,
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
): Promise<void> {
  const name = imageName(toolchain);
  if (await findImage(docker, name)) return;
  const base = toolchain.image.base ?? (await provideBaseImage(docker, config, setUp));
  const { dockerfile, packages } = toolchain.image;
  const buildArguments = { BASE: base, PACKAGES: packages.join(" ") };
  const login = (await findImage(docker, base)) ? undefined : await registryLogin(base, config, setUp);
  const files = contextFiles(toolchain);
  try {
    await buildImage(docker, { name, context, files, dockerfile, buildArguments, login }, setUp);
  } catch (error) {
    setUp.signal.throwIfAborted();
    throw new CurableError(
      `The image for ${toolchain.id} could not be built:\n${messageOf(error)}`,
      `Check that the engine can reach the apt sources of ${base}, and that its disk has room.`,
    );
  }
}
