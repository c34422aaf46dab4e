import type { ProjectKind } from "../../core/job.ts";
import type { Project } from "../project.ts";

/** The files in a project's root that show its kind, in the order in which they are looked for. */
export const MARKERS = {
  fpm: ["fpm.toml"],
  cmake: ["CMakeLists.txt"],
  make: ["GNUmakefile", "makefile", "Makefile"],
  meson: ["meson.build"],
  autotools: ["configure", "configure.ac"],
  script: ["fortyard.toml"],
};

export function detectKind(project: Project, asked: ProjectKind | "auto" = "auto"): ProjectKind {
  if (asked !== "auto") return asked;
  return (
    (["fpm", "cmake", "make"] as const).find((kind) => MARKERS[kind].some((marker) => project.has(marker))) ?? "plain"
  );
}
