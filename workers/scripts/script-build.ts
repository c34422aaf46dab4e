import { posix } from "node:path";
import { flagWords } from "../../core/flags.ts";
import type { Diagnostic, Verdict } from "../../core/job.ts";
import { InvalidProject, projectError, type ScriptPlan } from "../../fortran/plan/plan.ts";
import { isMakefile } from "../../fortran/scripts/build-files.ts";
import { failedCommandIn, parseBuildLog, withoutFolderLines } from "../../fortran/scripts/log.ts";
import { kindOf } from "../../fortran/source/kinds.ts";
import type { Sign } from "../../fortran/testing/signs.ts";
import { projectFiles } from "../build/build.ts";
import { BuildReport } from "../build/report.ts";
import { BuildTools, type ToolCommand, type ToolRun } from "../build/tools.ts";
import type { Built, JobContext, Runnable } from "../job-context.ts";
import { absolute, startingIn } from "../places.ts";
import type { ListedFile } from "../sandbox.ts";
import { applyEnvironment } from "./environment.ts";

/** Leftovers of a local build would look up to date, since submitted files have no times. */
const BUILD_PRODUCT = /\.(o|mod|smod)$/;
/** What CMake and Meson keep of a build holds the paths of the machine that it was made on. */
export const BUILD_SYSTEMS_OWN = /(^|\/)(CMakeCache\.txt$|CMakeFiles\/|meson-(private|info|logs)\/|\.ninja_\w+$)/;
/** Executable, but no program of the project's. */
const NO_PROGRAM = /\.(so|sh|la)(\.|$)|(^|\/)(\.libs|CMakeFiles|meson-private)\//;
export const INCLUDED_SOURCE = /\.(inc|fi|fh|h|hpp|fypp)$/i;
const SCRIPT_LOG_BYTES = 16 << 20;
const MOST_AGED = 500;

const isBinaryProduct = (bytes: Buffer) => ["\x7fELF", "!<ar"].includes(bytes.toString("latin1", 0, 4));

/** Compilers run in many folders, so the request's own are made absolute. Libraries must come last in a link. */
export function splitFlags(flags: string[]): { options: string[]; libraries: string[] } {
  const isLibrary = (flag: string) => flag.startsWith("-l");
  const options = flags.filter((flag) => !isLibrary(flag)).map((flag) => flag.replace(/^-[IL]/, `$&${absolute(".")}/`));
  return {
    options: flagWords(options),
    libraries: flags.filter(isLibrary),
  };
}

/** Ends a script's build early; the report has the reason. */
class BuildEnded extends Error {}

/** Where a command ran, and whether it was Meson or one of the autotools. */
export interface Setting {
  directory: string;
  isConfiguring?: boolean;
}

export function diagnosticsIn(log: string, { locator, runner }: JobContext, setting: Setting): Diagnostic[] {
  const exists = (path: string) => locator.isProjectFile(path);
  const origin = { ...setting, folder: absolute(setting.directory) };
  return parseBuildLog(log, runner.toolchain.dialect, exists, origin).map((raw) => locator.diagnostic(raw));
}

export interface MadeProgram {
  name: string;
  /** From the top of the project's files. */
  path: string;
}

/** Carries out one kind's build, and gives what the request wants run. */
export type Builder = (build: ScriptBuild) => Promise<Runnable[]>;

/** What the first kind of error says of a failed build, if a compiler or the linker has spoken. */
export function verdictOf(diagnostics: Diagnostic[]): Verdict | undefined {
  const origins = diagnostics.filter(({ severity }) => severity === "error").map(({ origin }) => origin);
  if (origins.includes("compiler") || origins.includes("crash")) return "compile_error";
  return origins.includes("linker") ? "link_error" : undefined;
}

/** A build that the project's own scripts carry out. They may do anything, so nothing of it is cached. */
export class ScriptBuild {
  readonly report: BuildReport;
  private readonly tools: BuildTools;
  /** Of tests that cannot be run. */
  sign?: Sign;
  private readonly programs = new Set<string>();
  private readonly aged = new Set<string>();
  private steps = 0;

  constructor(
    readonly job: JobContext,
    readonly plan: ScriptPlan,
  ) {
    this.report = new BuildReport(job);
    this.tools = new BuildTools(job, this.report);
    this.report.add(-1, "", plan.notes);
    const { project } = job;
    for (const path of project.paths) {
      if (kindOf(path)) project.source(path, kindOf(path)?.form ?? "free");
      // These are only made plain, never read as fixed form.
      else if (isMakefile(path) || INCLUDED_SOURCE.test(path) || /(CMakeLists\.txt|configure\.ac)$/.test(path))
        project.source(path, "free");
    }
  }

  private async stageProject(): Promise<void> {
    const { project, stage } = this.job;
    if (stage.holdsProject) return;
    stage.holdsProject = true;
    const files = projectFiles(project).filter(
      ({ path }) => !BUILD_PRODUCT.test(path) && !BUILD_SYSTEMS_OWN.test(path),
    );
    for (const { path, bytes } of files) if (isBinaryProduct(bytes)) this.programs.add(path);
    stage.add(files);
    await this.ageProducts();
    await applyEnvironment(this.job);
  }

  /** Whether a file can only be the build's own work: it was not sent, or was sent as a program to be made again. */
  private isMade({ path, stamp }: ListedFile): boolean {
    return !this.job.project.has(path) || (this.programs.has(path) && !this.aged.has(stamp));
  }

  /** The programs that the build has made in and below a folder. */
  async programsMade(folder: string): Promise<(MadeProgram & ListedFile)[]> {
    await this.job.stage.send();
    return (await this.job.stage.workspace.list(folder))
      .map((file) => ({ ...file, name: posix.basename(file.path), path: posix.join(folder, file.path) }))
      .filter((file) => file.executable && this.isMade(file) && !NO_PROGRAM.test(file.path));
  }

  /** Without the scripts that configuring has left. */
  async programsMadeBy(work: () => Promise<unknown>): Promise<MadeProgram[]> {
    const before = new Set((await this.programsMade(".")).map(({ stamp }) => stamp));
    await work();
    return (await this.programsMade(".")).filter(({ stamp }) => !before.has(stamp));
  }

  async countObjects(): Promise<void> {
    this.report.compiled = (await this.job.stage.workspace.list(".")).filter(({ path }) => path.endsWith(".o")).length;
  }

  program({ name, path }: MadeProgram, directory = this.job.root): Runnable {
    return startingIn(directory, { name, executable: { path: absolute(path), sources: [] } });
  }

  /** The one of the build's programs that the request means. */
  chooseProgram(programs: MadeProgram[]): Runnable {
    const { request, root } = this.job;
    const { target } = request;
    const named = programs.filter(
      ({ name, path }) => target === undefined || name === target || `/${path}`.endsWith(`/${target}`),
    );
    const applications = named.filter(
      ({ path }) => !/(^|[/_-])(tests?|examples?)([/_-]|$)/i.test(posix.relative(root, path)),
    );
    const [only, another] = applications.length > 0 ? applications : named;
    if (only && !another) return this.program(only);
    const names = programs.slice(0, 20).map(({ name }) => name);
    const made = names.length > 0 ? `It made ${names.join(", ")}; choose one with "target".` : "It made none.";
    throw new InvalidProject([
      projectError(`The build leaves ${only ? "several programs" : "no such program"} to run. ${made}`),
    ]);
  }

  /** A program or library that was sent may be one that the build needs, so it is kept, but as older than any source. */
  private async ageProducts(): Promise<void> {
    if (this.programs.size === 0) return;
    await this.ask({
      argv: ["touch", "-d", "1980-01-01", "--", ...[...this.programs].slice(0, MOST_AGED)],
      directory: ".",
    });
    for (const { path, stamp } of await this.job.stage.workspace.list("."))
      if (this.programs.has(path)) this.aged.add(stamp);
  }

  /** A command whose output is for Fortyard to read, and whose failure is for the caller to judge. */
  async ask({ directory = this.job.root, ...command }: ToolCommand): Promise<ToolRun & Setting> {
    const run = await this.tools.run({ ...command, directory, outputBytes: SCRIPT_LOG_BYTES });
    if (!run) throw new BuildEnded();
    return { ...run, directory };
  }

  /** A command whose output is the build's log, and whose failure ends the build. */
  async step(name: string, command: ToolCommand): Promise<string> {
    return this.record(await this.start(name, command));
  }

  /** A step of Meson or the autotools. */
  async configure(name: string, command: ToolCommand): Promise<void> {
    const run = await this.start(name, command);
    const message = run.lastResort.message.replace(/^\S+/, name);
    this.record({ ...run, isConfiguring: true, lastResort: { ...run.lastResort, message } });
  }

  /** The first half of a step, for one that may be tried again. */
  start(name: string, command: ToolCommand): Promise<ToolRun & Setting> {
    this.job.emit({ type: "progress", phase: "script", name, done: this.steps, total: ++this.steps });
    return this.ask(command);
  }

  record(run: ToolRun & Setting): string {
    // A configure script tries things out, and what fails on its way to success is no fault.
    const isTrial = ({ severity }: Diagnostic) => run.isConfiguring && run.succeeded && severity === "error";
    const diagnostics = diagnosticsIn(run.log, this.job, run).filter((each) => !isTrial(each));
    const silent = !run.succeeded && !diagnostics.some(({ severity }) => severity === "error");
    this.report.add(
      this.steps,
      withoutFolderLines(run.log),
      silent ? [...diagnostics, this.causeOf(run)] : diagnostics,
    );
    if (run.succeeded) return run.log;
    this.report.fail({ verdict: verdictOf(diagnostics) ?? "invalid_project" });
    throw new BuildEnded();
  }

  private causeOf({ log, lastResort, directory }: ToolRun & Setting): Diagnostic {
    const failed = failedCommandIn(log, absolute(directory));
    return failed ? this.job.locator.diagnostic(failed) : { ...lastResort, origin: "project" };
  }

  async carryOut(build: () => Promise<Runnable[]>): Promise<Built> {
    const runnables = await this.stageProject()
      .then(build)
      .catch((error) => {
        if (error instanceof InvalidProject) {
          this.report.add(++this.steps, "", error.diagnostics);
          this.report.fail({ verdict: "invalid_project" });
        } else if (!(error instanceof BuildEnded)) throw error;
        return [];
      });
    return { ...this.report.result(), runnables, sign: this.sign };
  }
}
