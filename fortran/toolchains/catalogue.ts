import { z } from "zod";
import { flang } from "./flang.ts";
import { gfortran } from "./gfortran.ts";
import { ifx } from "./ifx.ts";
import { lfortran } from "./lfortran.ts";
import type { ContainerToolchain } from "./toolchain.ts";

const dialects = { gfortran, flang, lfortran, ifx };

/** A toolchain as configuration. */
export const toolchainSchema = z.strictObject({
  id: z.string().regex(/^[a-z\d]+([._-][a-z\d]+)*$/, "expected lower-case letters and digits, joined by . _ or -"),
  family: z.enum(Object.keys(dialects) as (keyof typeof dialects)[]),
  command: z.string().min(1),
  packages: z.array(z.string().regex(/^[a-z\d][\w.+:=~-]*$/, "expected the name of an apt package")).default([]),
  release: z
    .string()
    .regex(/^[a-z]+$/, "expected the code name of a Debian release, such as trixie")
    .optional(),
  base: z.string().optional(),
});

type Description = z.infer<typeof toolchainSchema>;

/** Debian 13. Nothing that a new installation needs comes from a later one. */
export const STABLE = "trixie";
/** What `gfortran` is on a new installation. */
export const NEW_GFORTRAN = "14";
/** The value of FORTYARD_GFORTRAN for whichever version the base image has. */
export const BASE_GFORTRAN = "base";

const GFORTRAN_RELEASES = { 11: "bookworm", 12: STABLE, 13: STABLE, 14: STABLE, 15: "forky", 16: "forky" };

function versioned(version: string, release: string | undefined): Description {
  const command = `gfortran-${version}`;
  // The shared layers have the stable release's own, and asking apt again would only cost time.
  return { id: command, family: "gfortran", command, packages: version === NEW_GFORTRAN ? [] : [command], release };
}

export interface CatalogueSettings {
  /** The operator's own toolchains, which replace any of the same id. */
  own?: Description[];
  extraPackages?: string[];
  /** The version that the id `gfortran` stands for. */
  gfortran?: string;
  /** The operator has named one base image, which the toolchains of Debian 12's time go on using. */
  hasOwnBase?: boolean;
}

function builtIn({ gfortran: version = NEW_GFORTRAN, hasOwnBase }: CatalogueSettings): Description[] {
  const versions = Object.entries(GFORTRAN_RELEASES).map(([each, release]) =>
    versioned(each, hasOwnBase && each === "11" ? undefined : release),
  );
  const ofBase: Description = { id: "gfortran", family: "gfortran", command: "gfortran", packages: [] };
  const flangRelease = hasOwnBase ? undefined : STABLE;
  return [
    { ...(versions.find(({ id }) => id === `gfortran-${version}`) ?? ofBase), id: "gfortran" },
    ...versions,
    {
      id: "flang",
      family: "flang",
      command: "flang-22",
      packages: ["flang-22", "libomp-22-dev"],
      release: flangRelease,
    },
    {
      id: "lfortran",
      family: "lfortran",
      command: "lfortran",
      // It links through clang, and given -g it then runs llvm-dwarfdump and a Python script.
      packages: ["lfortran", "clang", "llvm", "python3"],
      release: "forky",
    },
    { id: "ifx", family: "ifx", command: "ifx", packages: [], base: "intel/oneapi-toolkit" },
  ];
}

export function catalogue(settings: CatalogueSettings = {}): ContainerToolchain[] {
  const { own = [], extraPackages = [] } = settings;
  const descriptions = new Map([...builtIn(settings), ...own].map((description) => [description.id, description]));
  return [...descriptions.values()].map(({ id, family, command, packages, release, base }) => ({
    id,
    dialect: dialects[family],
    commands: { fortran: command, c: "gcc", "c++": "g++" },
    image: {
      dockerfile: family === "ifx" ? "ifx.Dockerfile" : "debian.Dockerfile",
      packages: [...packages, ...extraPackages],
      release,
      base,
    },
  }));
}
