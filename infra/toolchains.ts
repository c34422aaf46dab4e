import { readFileSync } from "node:fs";
import { z } from "zod";
import type { Config } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import { catalogue, toolchainSchema } from "../fortran/toolchains/catalogue.ts";
import type { ContainerToolchain } from "../fortran/toolchains/toolchain.ts";

function readOwnToolchains(path: string) {
  try {
    return z.array(toolchainSchema).parse(JSON.parse(readFileSync(path, "utf8").replace(/^\uFEFF/, "")));
  } catch (error) {
    const reason = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
    throw new CurableError(
      `FORTYARD_TOOLCHAINS=${path} cannot be used: ${reason}`,
      "docs/compilers.md shows its form.",
    );
  }
}

/** One image of the operator's, as opposed to a way to get any release. */
export const hasOwnBase = ({ baseImage }: Config) => baseImage !== "apt" && !baseImage.includes("{release}");

/** Every toolchain that these settings know, built or not. */
export function knownToolchains(config: Config): ContainerToolchain[] {
  const { toolchainsFile, imagePackages, gfortran } = config;
  const own = toolchainsFile ? readOwnToolchains(toolchainsFile) : [];
  return catalogue({ own, extraPackages: imagePackages, gfortran, hasOwnBase: hasOwnBase(config) });
}

export function toolchainNamed(id: string, config: Config): ContainerToolchain {
  const known = knownToolchains(config);
  const toolchain = known.find((candidate) => candidate.id === id);
  if (toolchain) return toolchain;
  throw new CurableError(
    `The compiler "${id}" is unknown.`,
    `Choose from: ${known.map((other) => other.id).join(", ")}, wasm.`,
  );
}
