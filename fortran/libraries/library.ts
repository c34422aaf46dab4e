/** A library that a job can use with no flags. */
export interface Library {
  /** As `/v1/compilers` lists it, and as fpm names its metapackage. */
  name: string;
  title: string;
  /** What the full image installs for it, on one Debian release. */
  packages?(release: string | undefined): string[];
  /** The families that can use it, if not all: module files suit only the compiler that wrote them. */
  families?: string[];
  /** What shows that a source wants it. Modules and procedures are in lower case. */
  modules?: RegExp;
  includes?: RegExp;
  calls?: RegExp;
  /** A shared library whose symbols are all of its procedures, where `calls` fits other names too. */
  symbolsOf?: string;
  /** The package that says whether it is there, and gives its version and flags. Without one, it is the compiler's own. */
  pkgConfig?: string;
  /** Flags beyond those, which come first. */
  compile?: string[];
  link?: string[];
  /** A program that works only with it, and what that prints, for `doctor`. */
  trial: { statements: string[]; prints: string; ranks?: number };
}

/** A library as one sandbox has it. */
export interface InstalledLibrary {
  name: string;
  version?: string;
  folders: string[];
  compile: string[];
  link: string[];
  /** Its procedures, each between blanks. */
  symbols?: string;
}
