import { posix } from "node:path";
import type { ProjectKind } from "../../core/job.ts";
import type { JobRequest } from "../../core/request.ts";
import type { Stock } from "../libraries/absence.ts";
import type { BuildPlan } from "../plan/plan.ts";
import { isVendored } from "../plan/roles.ts";
import type { Project } from "../project.ts";
import type { ScanContext } from "../scan/scan.ts";
import { buildFileText } from "../scripts/build-files.ts";
import type { Recipe } from "../settings/recipe.ts";
import type { Dialect } from "../toolchains/toolchain.ts";

/** Where a build starts. */
export interface Site {
  project: Project;
  /** A folder within the files, or ".". */
  root: string;
}

/** What the planner must know of the compiler and its sandbox. */
export interface CompilerFacts {
  predefined: string[];
  names: Dialect["names"];
  stock: Stock;
  /** Those of `BUILD_TOOLS` that it has. Without the list, it is taken to have all. */
  tools?: string[];
}

/** All that a plan is made from. */
export interface Order extends Site {
  context: ScanContext;
  request: JobRequest;
  recipe: Recipe;
  /** The request's, one word each. */
  flags: string[];
  compiler: CompilerFacts;
}

/** The programs that a sandbox may or may not have, and on which a choice of build can depend. */
export const BUILD_TOOLS = ["make", "meson", "ninja", "autoreconf", "fypp"] as const;
export type BuildTool = (typeof BUILD_TOOLS)[number];

export const KIND_FIELDS = ["variables", "targets", "features", "fpmProfile"] as const;

/** One way in which projects are built. workers/builders.ts names what carries its plans out. */
export interface Kind<Name extends ProjectKind = ProjectKind> {
  name: Name;
  title: string;
  /** The files that show it, by preference. A kind with none is never detected. */
  markers: string[];
  /** Those of a request's fields that only some kinds take. */
  fields: (typeof KIND_FIELDS)[number][];
  /** The project's own scripts build it, so it needs a shell. */
  isScripted: boolean;
  /** In a subfolder, its file often serves only that folder, or only its author's machine. */
  isOftenPartial?: boolean;
  /** Fortyard runs fypp for it. */
  expandsTemplates?: boolean;
  /** What it needs that not every container has. */
  tools?(site: Site): BuildTool[];
  /** Why its file cannot work here, as a clause. */
  obstacle?(site: Site): string | undefined;
  declaresTests(site: Site): boolean;
  /** How to make tests known to it. */
  testsCure: string;
  plan(order: Order): BuildPlan;
}

export const isBelow = (folder: string, path: string) => folder === "." || path.startsWith(`${folder}/`);

/** A path below the root, as it is seen from there. */
export const fromRoot = (root: string, path: string) => (root === "." ? path : path.slice(root.length + 1));

export const has = ({ project, root }: Site, name: string) => project.has(posix.join(root, name));

export const markerOf = ({ markers }: Kind, site: Site) =>
  markers.filter((name) => has(site, name)).map((name) => posix.join(site.root, name))[0];

/** Whether one of the build's own files holds the pattern. `isWanted` gets paths from the root. */
export function declares({ project, root }: Site, isWanted: (path: string) => boolean, pattern: RegExp): boolean {
  const isOwn = (path: string) => isWanted(path) && !isVendored(path);
  const files = buildFileText(project, (path) => isBelow(root, path) && isOwn(fromRoot(root, path)));
  return files.some(({ text }) => pattern.test(text));
}
