import { posix } from "node:path";
import { flagWords } from "../../core/flags.ts";
import type { Diagnostic, Verdict } from "../../core/job.ts";
import { PROJECT_FOLDER } from "../../fortran/layout.ts";
import { InvalidProject } from "../../fortran/plan/plan.ts";
import { isMakefile } from "../../fortran/scripts/build-files.ts";
import { failedCommandIn, parseBuildLog, withoutFolderLines } from "../../fortran/scripts/log.ts";
import { kindOf } from "../../fortran/source/kinds.ts";
import type { Sign } from "../../fortran/testing/signs.ts";
import { projectFiles } from "../build/build.ts";
import { BuildReport } from "../build/report.ts";
import { BuildTools, type ToolCommand, type ToolRun } from "../build/tools.ts";
import type { Built, JobContext, Runnable } from "../job-context.ts";
import type { ListedFile } from "../sandbox.ts";

/** Leftovers of a local build would look up to date, since submitted files have no times. */
const BUILD_PRODUCT = /\.(o|mod|smod)$/;
const INCLUDED_SOURCE = /\.(inc|fi|fh|h|hpp|fypp)$/i;
const SCRIPT_LOG_BYTES = 16 << 20;
const MOST_AGED = 500;

const isBinaryProduct = (bytes: Buffer) => ["\x7fELF", "!<ar"].includes(bytes.toString("latin1", 0, 4));

/** Compilers run in many folders, so the request's own are made absolute. Libraries must come last in a link. */
export function splitFlags({ stage }: JobContext, flags: string[]): { options: string[]; libraries: string[] } {
  const project = posix.join(stage.workspace.root, PROJECT_FOLDER);
  const isLibrary = (flag: string) => flag.startsWith("-l");
  const options = flags.filter((flag) => !isLibrary(flag)).map((flag) => flag.replace(/^-[IL]/, `$&${project}/`));
  return {
    options: flagWords(options),
    libraries: flags.filter(isLibrary),
  };
}

/** Ends a script's build early; the report has the reason. */
class BuildEnded extends Error {}

export function diagnosticsIn(log: string, { locator, runner }: JobContext): Diagnostic[] {
  const exists = (path: string) => locator.isProjectFile(path);
  return parseBuildLog(log, runner.toolchain.dialect, exists).map((raw) => locator.diagnostic(raw));
}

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
  private readonly programs: Set<string>;
  private readonly aged = new Set<string>();
  private steps = 0;

  constructor(readonly job: JobContext) {
    this.report = new BuildReport(job);
    this.tools = new BuildTools(job, this.report);
    const { project } = job;
    for (const path of project.paths) {
      if (kindOf(path)) project.source(path, kindOf(path)?.form ?? "free");
      // These are only made plain, never read as fixed form.
      else if (isMakefile(path) || INCLUDED_SOURCE.test(path) || path.endsWith("CMakeLists.txt"))
        project.source(path, "free");
    }
    const files = projectFiles(project).filter(({ path }) => !BUILD_PRODUCT.test(path));
    this.programs = new Set(files.filter(({ bytes }) => isBinaryProduct(bytes)).map(({ path }) => path));
    job.stage.add(files);
  }

  /** Whether a file can only be the build's own work: it was not sent, or was sent as a program to be made again. */
  isMade({ path, stamp }: ListedFile): boolean {
    return !this.job.project.has(path) || (this.programs.has(path) && !this.aged.has(stamp));
  }

  /** A program or library that was sent may be one that the build needs, so it is kept, but as older than any source. */
  private async ageProducts(): Promise<void> {
    if (this.programs.size === 0) return;
    await this.ask({ argv: ["touch", "-d", "1980-01-01", "--", ...[...this.programs].slice(0, MOST_AGED)] });
    for (const { path, stamp } of await this.job.stage.workspace.list("."))
      if (this.programs.has(path)) this.aged.add(stamp);
  }

  /** A command whose output is for Fortyard to read, and whose failure is for the caller to judge. */
  async ask(command: ToolCommand): Promise<ToolRun> {
    const run = await this.tools.run({ ...command, outputBytes: SCRIPT_LOG_BYTES });
    if (!run) throw new BuildEnded();
    return run;
  }

  /** A command whose output is the build's log, and whose failure ends the build. */
  async step(name: string, command: ToolCommand): Promise<string> {
    return this.record(await this.start(name, command));
  }

  /** The first half of a step, for one that may be tried again. */
  start(name: string, command: ToolCommand): Promise<ToolRun> {
    this.job.emit({ type: "progress", phase: "script", name, done: this.steps, total: ++this.steps });
    return this.ask(command);
  }

  record(run: ToolRun): string {
    const diagnostics = diagnosticsIn(run.log, this.job);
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

  private causeOf({ log, lastResort }: ToolRun): Diagnostic {
    const failed = failedCommandIn(log);
    return failed ? this.job.locator.diagnostic(failed) : { ...lastResort, origin: "project" };
  }

  async carryOut(build: () => Promise<Runnable[]>): Promise<Built> {
    const runnables = await this.ageProducts()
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

/** The one of a script's executables that the request means. */
export function chooseExecutable(executables: { name: string; path: string }[], target: string | undefined): Runnable {
  const named = executables.filter(
    ({ name, path }) => target === undefined || name === target || path.endsWith(`/${target}`),
  );
  const applications = named.filter(({ path }) => !/(^|[/_-])(tests?|examples?)([/_-]|$)/i.test(path));
  const [only, another] = applications.length > 0 ? applications : named;
  if (only && !another) return { name: only.name, executable: { path: only.path, sources: [] } };
  const made =
    executables.length > 0
      ? `It made ${executables
          .slice(0, 20)
          .map(({ name }) => name)
          .join(", ")}; choose one with "target".`
      : "It made none.";
  const message = `The build leaves ${only ? "several programs" : "no such program"} to run. ${made}`;
  throw new InvalidProject([{ severity: "error", message, origin: "project" }]);
}
