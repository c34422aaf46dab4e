import { posix } from "node:path";
import { isBelow } from "../kinds/kind.ts";
import { type ScanContext, type Source, type SourceOptions, scanSource } from "../scan/scan.ts";
import { kindOf, type SourceKind } from "../source/kinds.ts";
import type { Resolution } from "./dependencies.ts";
import type { Package } from "./package.ts";

const FPM_EXTENSIONS = [".f90", ".f", ".c", ".cpp"];

/** Scans the files of an fpm project, each once and with its own package's settings. */
export class PackageSources {
  private readonly scanned = new Map<string, Source>();
  readonly includeFolders: string[];
  private readonly options: Map<Package, SourceOptions>;

  constructor(
    private readonly context: ScanContext,
    { root, packages, metapackages }: Resolution,
    requestFlags: string[],
  ) {
    this.includeFolders = packages
      .flatMap((owner) =>
        (owner.last((layer) => layer.library?.["include-dir"]) ?? ["include"]).map((folder) => owner.path(folder)),
      )
      .filter((folder) => context.project.paths.some((path) => isBelow(folder, path)));
    const optionsOf = (owner: Package): SourceOptions => {
      const form = owner.last((layer) => layer.fortran?.["source-form"]) ?? "free";
      const words = (key: "flags" | "c-flags" | "cxx-flags") =>
        root.fromHere([...new Set([root, owner])].flatMap((each) => each.words(key)));
      return {
        flags: [
          ...this.includeFolders.map((folder) => `-I${folder}`),
          ...owner.macroFlags(),
          ...words("flags"),
          ...requestFlags,
        ],
        foreignFlags: { c: words("c-flags"), "c++": words("cxx-flags") },
        form: form === "default" ? undefined : form,
        preprocess: packages.some((each) => each.usesPreprocessor) || undefined,
        // fpm's own debug profile. Checking everything fails code that Fortran 2018 allows, such as unmarked recursion.
        checks: "bounds",
        // fpm allows both for the sake of mpif.h.
        implicitNone: !metapackages.has("mpi") && !owner.last((layer) => layer.fortran?.["implicit-typing"]),
        explicitInterfaces: !metapackages.has("mpi") && !owner.last((layer) => layer.fortran?.["implicit-external"]),
        openmp: metapackages.has("openmp"),
      };
    };
    this.options = new Map(packages.map((owner) => [owner, optionsOf(owner)]));
  }

  /** The sources that fpm finds in a folder. It skips hidden ones. */
  inFolder(owner: Package, folder: string, { recursive }: { recursive: boolean }): Source[] {
    const suffixes = owner
      .all((layer) => layer.preprocess?.cpp?.suffixes)
      .map((suffix) => suffix.replace(/^\.?/, ".").toLowerCase());
    const extensions = [...FPM_EXTENSIONS, ...suffixes];
    const isFound = (path: string) => {
      const below = posix.relative(folder, path);
      return (
        extensions.includes(posix.extname(path).toLowerCase()) &&
        !/(^|\/)\./.test(below) &&
        (recursive || !below.includes("/"))
      );
    };
    return this.context.project.paths
      .filter((path) => isBelow(folder, path) && isFound(path))
      .map((path) => this.scan(owner, path));
  }

  scan(owner: Package, path: string): Source {
    const kind: SourceKind = kindOf(path) ?? { language: "fortran", form: "free", wantsPreprocessor: true };
    const source =
      this.scanned.get(path) ?? scanSource(this.context, path, kind, this.options.get(owner) ?? { flags: [] });
    this.scanned.set(path, source);
    return source;
  }
}
