import { z } from "zod";
import { flang } from "./flang.ts";
import { gfortran } from "./gfortran.ts";
import { ifx } from "./ifx.ts";
import type { ContainerToolchain } from "./toolchain.ts";

const dialects = { gfortran, flang, ifx };

/** A toolchain as configuration. */
export const toolchainSchema = z.strictObject({
  id: z.string().regex(/^[a-z\d]+([._-][a-z\d]+)*$/, "expected lower-case letters and digits, joined by . _ or -"),
  family: z.enum(["gfortran", "flang", "ifx"]),
  command: z.string().min(1),
  packages: z.array(z.string().regex(/^[a-z\d][\w.+:=~-]*$/, "expected the name of an apt package")).default([]),
  base: z.string().optional(),
});

type Description = z.infer<typeof toolchainSchema>;

const builtIn: Description[] = [
  { id: "gfortran", family: "gfortran", command: "gfortran", packages: ["gfortran"] },
  { id: "gfortran-11", family: "gfortran", command: "gfortran-11", packages: ["gfortran-11"] },
  { id: "flang", family: "flang", command: "flang-22", packages: ["flang-22", "libomp-22-dev"] },
  { id: "ifx", family: "ifx", command: "ifx", packages: [], base: "intel/oneapi-toolkit" },
];

/** The built-in toolchains and the operator's own, which replace any of the same id. */
export function catalogue(own: Description[] = [], extraPackages: string[] = []): ContainerToolchain[] {
  const descriptions = new Map([...builtIn, ...own].map((description) => [description.id, description]));
  return [...descriptions.values()].map(({ id, family, command, packages, base }) => ({
    id,
    dialect: dialects[family],
    commands: { fortran: command, c: "gcc", "c++": "g++" },
    image: {
      dockerfile: family === "ifx" ? "ifx.Dockerfile" : "debian.Dockerfile",
      packages: [...packages, ...extraPackages],
      base,
    },
  }));
}
