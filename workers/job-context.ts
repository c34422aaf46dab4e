import type { Maxima } from "../core/config.ts";
import type { JobEvent } from "../core/events.ts";
import type { Diagnostic, JobResult, LimitName, Offer, Run, Verdict } from "../core/job.ts";
import type { AdmittedRequest } from "../core/request.ts";
import type { Files } from "../core/sources/tree.ts";
import type { Locator } from "../fortran/diagnostics/locator.ts";
import type { Hints } from "../fortran/hints/hints.ts";
import type { Stock } from "../fortran/libraries/absence.ts";
import type { InstalledLibrary } from "../fortran/libraries/library.ts";
import type { Project } from "../fortran/project.ts";
import type { Source } from "../fortran/scan/scan.ts";
import type { Recipe } from "../fortran/settings/recipe.ts";
import type { Sign } from "../fortran/testing/signs.ts";
import type { ImageState, Toolchain } from "../fortran/toolchains/toolchain.ts";
import type { BuildCache } from "./build/cache.ts";
import type { Sandbox } from "./sandbox.ts";
import type { Stage } from "./stage.ts";

/** A toolchain in a sandbox, with what proving it has found out. */
export interface Runner {
  toolchain: Toolchain;
  sandbox: Sandbox;
  offer: Offer;
  /** The compiler's own macros, each as it would follow `#define`. */
  predefined: string[];
  /** Those that its sandbox has. */
  libraries: InstalledLibrary[];
  /** Those of `BUILD_TOOLS` that its sandbox has. */
  tools: string[];
  image: ImageState;
  /** Counts its warm containers, if it has any. */
  pool?(): { idle: number; busy: number };
}

/** What a job needs from the worker that runs it. */
export interface JobEnvironment {
  runner: Runner;
  cache: BuildCache;
  maxima: Maxima;
  gitHosts: string[];
  /** The request's files by name, if they have been taken out of it. */
  files?: Files;
  /** The compilers of the whole service, to name one that has what this one lacks. */
  offered?: Stock["offered"];
  /** It runs in one of the worker's reserved slots. */
  reserved?: boolean;
  /** The output that its result may hold, if that is less than usual. */
  resultMiB?: number;
  signal: AbortSignal;
  emit(event: JobEvent): void;
  /** Told the CPU time of each command. */
  spent?(cpuMs: number): void;
  /** Returns the address from which it can be downloaded. */
  saveFile(run: number, path: string, bytes: Buffer): Promise<string | undefined>;
}

export interface JobContext extends JobEnvironment {
  request: AdmittedRequest;
  project: Project;
  recipe: Recipe;
  /** The folder, within the files, where the build starts. */
  root: string;
  /** When the build's time runs out, by `performance.now()`. */
  buildDeadline: number;
  stage: Stage;
  locator: Locator;
  hints: Hints;
}

export interface Judgement {
  verdict: Verdict;
  limit?: LimitName;
}

export interface Executable {
  path: string;
  /** What it was built from, where that is known. */
  sources: Source[];
}

/** Something to run. What it leaves open comes from the request. */
export interface Runnable {
  name: string;
  executable: Executable;
  /** What starts it on several ranks or images. */
  launcher?: string[];
  /** The executable's path from `directory`, where that is not the top of the files. */
  command?: string;
  args?: string[];
  stdin?: Buffer;
  directory?: string;
  environment?: Record<string, string>;
  /** A time limit of its own, if that is shorter than the request's. */
  seconds?: number;
  memoryMiB?: number;
  disabled?: boolean;
  labels?: string[];
  /** The names of the tests that must end before it starts. */
  after?: string[];
  /** The names of the tests that must run if it does. */
  fixtures?(): string[];
  /** Nothing else may run beside it. */
  isSerial?: boolean;
  prepare?(): Promise<void>;
  /** Judges the run by more than its exit code. */
  review?(run: Run): Promise<{ run: Run; diagnostics?: Diagnostic[] }>;
}

export interface BuildResult extends Judgement {
  diagnostics: Diagnostic[];
  build: JobResult["build"];
}

export interface Built extends BuildResult {
  runnables: Runnable[];
  /** Of tests that the build could not offer to run. */
  sign?: Sign;
}

/** As opposed to none, or all of the project's tests. */
export function wantsOneProgram({ action, cases }: AdmittedRequest): boolean {
  return action === "run" || (action === "test" && cases !== undefined);
}

export function stockOf({ runner: { toolchain, libraries, image }, offered = [] }: JobEnvironment): Stock {
  return { family: toolchain.dialect.names[0] ?? "", libraries, image, offered };
}
