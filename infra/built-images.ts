/** The sandbox images that an engine has: the current ones, and those of earlier versions of Fortyard. */
import type Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { DEFAULT_COMPILER } from "../core/fleet.ts";
import { BASE_GFORTRAN, NEW_GFORTRAN } from "../fortran/toolchains/catalogue.ts";
import type { ContainerToolchain, Tier } from "../fortran/toolchains/toolchain.ts";
import { findImage } from "./engine-stream.ts";
import { GFORTRAN_LABEL, hasFullImage, imageName, repositoryOf } from "./images.ts";
import { hasOwnBase } from "./toolchains.ts";

const imagesOf = (docker: Docker, id: string) => docker.listImages({ filters: { reference: [repositoryOf(id)] } });

/**
 * Settles what `gfortran` means on this engine. Without the setting it stays what it last was.
 * An image with no label is from before there was a choice, when it was the base image's.
 */
export async function withSettledGfortran(docker: Docker, config: Config, id = DEFAULT_COMPILER): Promise<Config> {
  if (config.gfortran) return config;
  const [newest] = (await imagesOf(docker, id)).sort((a, b) => b.Created - a.Created);
  const onNewInstallation = hasOwnBase(config) ? BASE_GFORTRAN : NEW_GFORTRAN;
  return { ...config, gfortran: newest ? (newest.Labels?.[GFORTRAN_LABEL] ?? BASE_GFORTRAN) : onNewInstallation };
}

export const wantedTier = (toolchain: ContainerToolchain, { image }: Config): Tier =>
  hasFullImage(toolchain) ? image : "slim";

/** The tier to serve on now: the wanted one if it is built, or else the other. */
export async function builtTier(
  docker: Docker,
  toolchain: ContainerToolchain,
  config: Config,
): Promise<Tier | undefined> {
  const tiers: Tier[] = wantedTier(toolchain, config) === "full" ? ["full", "slim"] : ["slim", "full"];
  for (const tier of tiers) if (await findImage(docker, imageName(toolchain, tier))) return tier;
  return undefined;
}

/** The names of the toolchain's images that today's recipe and settings would not make. */
export async function outdatedImages(docker: Docker, toolchain: ContainerToolchain): Promise<string[]> {
  const current = [imageName(toolchain, "slim"), imageName(toolchain, "full")];
  const names = (await imagesOf(docker, toolchain.id)).flatMap(({ RepoTags }) => RepoTags ?? []);
  return names.filter((name) => name.startsWith(`${repositoryOf(toolchain.id)}:`) && !current.includes(name));
}
