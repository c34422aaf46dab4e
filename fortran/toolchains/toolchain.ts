import type { Diagnostic } from "../../core/job.ts";
import type { JobRequest } from "../../core/request.ts";
import type { RawDiagnostic } from "../diagnostics/raw.ts";
import type { RawFault } from "../faults/raw.ts";
import type { BuildPlan } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import type { Source } from "../scan/scan.ts";

export type Profile = JobRequest["profile"];

export interface Compilation {
  source: Source;
  profile: Profile;
  /** Absent when the source is only to be checked. */
  object?: string;
  /** Where its own module files go. */
  moduleFolder: string;
  /** Searched for modules and includes, in order. */
  searchFolders: string[];
}

export interface Linking {
  objects: string[];
  executable: string;
  profile: Profile;
  flags: string[];
  openmp: boolean;
  /** The main program is in C or C++. */
  foreignMain: boolean;
  /** What the objects were compiled from. */
  sources?: Source[];
}

/** Flags by profile. The profile `project` never has any. */
export const byProfile = (profile: Profile, flags: Record<"debug" | "release", string[]>) =>
  profile === "project" ? [] : flags[profile];

/** A linker's symbol as its author wrote it. */
export interface FortranName {
  name: string;
  module?: string;
}

/** What one family of compilers has in common. */
export interface Dialect {
  /** What fpm manifests call it. */
  names: string[];
  profileFlags(profile: Profile, checks: "all" | "bounds"): string[];
  /** What the debug profile promises to check and this family cannot, as the start of a sentence. */
  unchecked?: string;
  compileArguments(compilation: Compilation): string[];
  linkArguments(linking: Linking): string[];
  /** The files that compiling a module, or `ancestor@submodule`, may write. */
  moduleFiles(unit: string): string[];
  /** Arguments that print the compiler's own macros for the file that follows them, or else a way to know them. */
  listMacros: string[] | ((version: string) => string[]);
  /** Its runtime buffers output to a pipe, and would lose it at a kill. */
  flushesOnlyToTerminals?: boolean;
  /** Makes the flags for C suit a compiler that is not GCC. */
  cFlags?(flags: string[]): string[];
  /** What it cannot do for a plan, as errors, and what it will do differently, as warnings. */
  review?(plan: BuildPlan, project: Project): Diagnostic[];
  /** The log tells of a compilation that has gone wrong, although the compiler's exit code does not. */
  failedQuietly?(log: string): boolean;
  parseDiagnostics(log: string): RawDiagnostic[];
  /** Only LFortran's runtime reports on standard output too. */
  parseFault(stderr: string, stdout?: string): RawFault | undefined;
  demangle(symbol: string): FortranName;
}

export interface Toolchain {
  id: string;
  dialect: Dialect;
  commands: Record<Source["language"], string>;
}

/** A full image adds the tools and libraries of a hosted CI runner to a slim one. */
export type Tier = "slim" | "full";

export interface ImageState {
  /** It has a full image, which is not the one in use. */
  isSlim: boolean;
  /** That is being built, and will take over. */
  awaitsFull: boolean;
}

export interface ContainerToolchain extends Toolchain {
  image: {
    dockerfile: string;
    packages: string[];
    /** The Debian release that it is built on. Without one, it starts from the configured base image. */
    release?: string;
    /** An image to start from, whatever the release. */
    base?: string;
  };
}
