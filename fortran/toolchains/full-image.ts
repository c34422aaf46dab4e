/** What a full image has beyond a slim one: the tools of a hosted CI runner, and the libraries. */
import { LIBRARIES } from "../libraries/catalogue.ts";

/** Packages, each with the programs for which a build may look. */
const TOOLS: Record<string, string[]> = {
  git: ["git"],
  "ca-certificates": [],
  m4: ["m4"],
  perl: [],
  gawk: ["gawk"],
  bc: ["bc"],
  curl: ["curl"],
  wget: ["wget"],
  rsync: ["rsync"],
  file: ["file"],
  patch: ["patch"],
  time: ["time"],
  unzip: ["unzip"],
  "xz-utils": ["xz"],
  "python-is-python3": ["python"],
  "python3-numpy": [],
  "python3-matplotlib": [],
  "python3-pytest": ["pytest"],
  "python3-yaml": [],
  "ninja-build": ["ninja"],
  meson: ["meson"],
  autoconf: ["autoconf", "autoreconf"],
  automake: ["automake", "aclocal"],
  libtool: ["libtoolize"],
  gcovr: ["gcovr"],
};

export const isFullImageTool = (program: string) =>
  ["fpm", ...Object.values(TOOLS).flat()].includes(program.toLowerCase());

export const fullPackages = (release: string | undefined) => [
  ...Object.keys(TOOLS),
  ...LIBRARIES.flatMap(({ packages }) => packages?.(release) ?? []).sort(),
];
