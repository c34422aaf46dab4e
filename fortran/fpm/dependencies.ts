import { posix } from "node:path";
import type { JobRequest } from "../../core/request.ts";
import type { GitSource } from "../../core/sources/git.ts";
import type { Project } from "../project.ts";
import { kindOf } from "../source/kinds.ts";
import { MANIFEST } from "./manifest.ts";
import { Package } from "./package.ts";
import type { DependencySource } from "./schema.ts";

/** Where fpm itself puts what it fetches. A dependency that lies here is not fetched again. */
export const DEPENDENCY_FOLDER = "build/dependencies";

const GIT_METAPACKAGES: Record<string, DependencySource> = {
  stdlib: { git: "https://github.com/fortran-lang/stdlib", branch: "stdlib-fpm" },
  minpack: { git: "https://github.com/fortran-lang/minpack", tag: "v2.0.0-rc.1" },
};
const INSTALLED_METAPACKAGES = ["openmp", "blas", "mpi", "hdf5", "netcdf"];
const STDLIB_TEST_DRIVE: DependencySource = { git: "https://github.com/fortran-lang/test-drive", tag: "v0.4.0" };
const EXTERNAL_BLAS = { cpp: { macros: ["STDLIB_EXTERNAL_BLAS", "STDLIB_EXTERNAL_LAPACK"] } };

export type FpmChoice = Pick<JobRequest, "action" | "profile" | "features" | "fpmProfile" | "root"> & {
  /** Those that the compiler has installed. They need not be fetched. */
  libraries?: string[];
};

interface Declaration {
  name: string;
  source: DependencySource;
  /** The action may well succeed without it. */
  optional: boolean;
}

export interface MissingDependency {
  name: string;
  optional: boolean;
  /** Where its files belong. */
  folder: string;
  declaredBy: Package;
  git?: GitSource;
  /** As written, relative to the package that declares it. */
  path?: string;
}

export interface Resolution {
  root: Package;
  /** The root first. */
  packages: Package[];
  missing: MissingDependency[];
  /** Those that are flags and not sources. */
  metapackages: Set<string>;
}

const isMetapackage = ({ v, namespace }: DependencySource) => v !== undefined && namespace === undefined;

/** It comes with the stdlib metapackage, and is worth fetching only for a project that names it. */
const usesTestDrive = (project: Project) =>
  project.paths.some((path) => kindOf(path) && /\btestdrive\b/i.test(project.peek(path)));

/** Development and per-target dependencies count only for the root. */
function declarationsOf(project: Project, owner: Package, isRoot: boolean, { action }: FpmChoice): Declaration[] {
  const listed = (tables: (Record<string, DependencySource> | undefined)[], optional: boolean) =>
    tables.flatMap((table) => Object.entries(table ?? {}).map(([name, source]) => ({ name, source, optional })));
  // A feature's declaration overrules the manifest's own.
  const own = listed(owner.layers.map((layer) => layer.dependencies).reverse(), false);
  if (!isRoot) return own;
  const ofTargets = (key: "executable" | "example" | "test") =>
    owner.all((layer) => layer[key]).map((target) => target.dependencies);
  const forTests = [...owner.layers.map((layer) => layer["dev-dependencies"]), ...ofTargets("test")];
  const withStdlib =
    own.some(({ name, source }) => name === "stdlib" && isMetapackage(source)) && usesTestDrive(project);
  return [
    ...own,
    ...listed([...ofTargets("executable"), ...ofTargets("example")], false),
    ...listed(forTests, action !== "test"),
    ...listed(withStdlib ? [{ "test-drive": STDLIB_TEST_DRIVE }] : [], true),
  ];
}

/** Finds the packages of an fpm project among its files, level by level. The first declaration of a name wins. */
export function resolvePackages(project: Project, choice: FpmChoice, compilerNames: string[]): Resolution {
  // The profile `project` is fpm with no --profile.
  const profile = choice.fpmProfile ?? (choice.profile === "project" ? undefined : choice.profile);
  const root = new Package(project, choice.root ?? ".", { features: choice.features, profile }, compilerNames);
  const resolution: Resolution = { root, packages: [root], missing: [], metapackages: new Set() };
  const seen = new Set([root.name]);
  for (const owner of resolution.packages) {
    const declarations = declarationsOf(project, owner, owner === root, choice);
    for (const { name, source: declared, optional } of declarations) {
      if (seen.has(name)) continue;
      seen.add(name);
      const refuse = (message: string) => owner.file.refuse(["dependencies", name], message);
      if (!/^\w[\w.-]*$/.test(name)) throw refuse("this is not a valid package name.");
      const fetched = root.path(DEPENDENCY_FOLDER, name);
      let source = declared;
      if (isMetapackage(declared)) {
        const isPrebuilt = choice.libraries?.includes(name) && !project.has(`${fetched}/${MANIFEST}`);
        if (INSTALLED_METAPACKAGES.includes(name) || (name === "stdlib" && isPrebuilt)) {
          resolution.metapackages.add(name);
          continue;
        }
        if (!Object.hasOwn(GIT_METAPACKAGES, name))
          throw refuse("this metapackage is not supported; openmp, blas, mpi, hdf5, netcdf, stdlib and minpack are.");
        const withBlas = name === "stdlib" && declarations.some((other) => other.name === "blas");
        source = { ...GIT_METAPACKAGES[name], preprocess: withBlas ? EXTERNAL_BLAS : undefined };
      }
      const folder = [...(source.path ? [owner.path(source.path)] : []), fetched].find((at) =>
        project.has(posix.join(at, MANIFEST)),
      );
      if (!folder) {
        const git = source.git ? { url: source.git, ref: source.rev ?? source.tag ?? source.branch } : undefined;
        resolution.missing.push({ name, optional, folder: fetched, declaredBy: owner, git, path: source.path });
      } else if (!resolution.packages.some((known) => known.folder === folder)) {
        resolution.packages.push(
          new Package(project, folder, source, compilerNames, { preprocess: source.preprocess }),
        );
      }
    }
  }
  return resolution;
}
