import { randomUUID } from "node:crypto";
import { parseGccDiagnostics } from "../../fortran/diagnostics/gcc.ts";
import { refineCompileDiagnostic } from "../../fortran/diagnostics/refine.ts";
import { BUILD_FOLDER } from "../../fortran/layout.ts";
import type { CompileStep } from "../../fortran/plan/plan.ts";
import { sha256 } from "../../fortran/project.ts";
import type { Source } from "../../fortran/scan/scan.ts";
import { cArguments } from "../../fortran/toolchains/c.ts";
import type { JobContext } from "../job-context.ts";
import type { WorkspaceFile } from "../sandbox.ts";
import type { CacheEntry } from "./cache.ts";
import type { BuildReport } from "./report.ts";
import { type BuildTools, explained, type ToolCommand, type ToolRun } from "./tools.ts";

export const MAX_CACHED_FILE_BYTES = 64 << 20;
const SHARED_MODULES = `${BUILD_FOLDER}/modules`;

export interface Compiled {
  /** Covers everything that the object depends on. */
  key: string;
  /** Covers its module files, which is all that its users depend on. */
  interfaces: string;
  object: string;
  /** The object, while it is in the cache but not yet in the workspace. */
  unsent: WorkspaceFile[];
}

/** Compiles each source as soon as the modules that it uses exist, or takes it from the cache. */
export class Compilations {
  private readonly results = new Map<CompileStep, Promise<Compiled | undefined>>();
  private readonly modules: Set<string>;
  /** Module files from the cache. They are sent only if something has to be compiled. */
  private readonly unsentModules: WorkspaceFile[] = [];
  private finished = 0;

  constructor(
    private readonly job: JobContext,
    private readonly tools: BuildTools,
    private readonly report: BuildReport,
    private readonly steps: CompileStep[],
  ) {
    this.modules = new Set(steps.flatMap(({ source }) => source.provides.map(({ name }) => name)));
  }

  /** A source is missing from the result if it, or a module that it needs, has failed. */
  async all(): Promise<Map<Source, Compiled>> {
    this.job.stage.addFolder(SHARED_MODULES);
    for (const [rank, step] of this.steps.entries()) this.results.set(step, this.compile(step, rank));
    const results = await Promise.all(this.results.values());
    return new Map(this.steps.flatMap(({ source }, rank) => (results[rank] ? [[source, results[rank]]] : [])));
  }

  private async compile(step: CompileStep, rank: number): Promise<Compiled | undefined> {
    const needed = await Promise.all(step.needs.map((other) => this.results.get(other)));
    if (needed.includes(undefined)) return undefined;
    const { argv, object, moduleFolder } = this.commandFor(step);
    const key = this.keyFor(step.source, argv, needed);
    const cached = await this.job.cache.get(key);
    const run = cached ?? (await this.runCompiler(step, { argv, product: object }, moduleFolder));
    if (!run) return undefined;
    this.tell(step.source, rank, run);
    if (cached) this.report.cached++;
    else this.report.compiled++;
    if ("succeeded" in run && !run.succeeded) {
      this.report.fail({ verdict: "compile_error" });
      return undefined;
    }
    const { files } = cached ?? (await this.collect(step.source, { key, log: run.log, object, moduleFolder }));
    const modules = files.filter(({ path }) => path !== object);
    if (cached) this.unsentModules.push(...modules);
    const interfaces = sha256(...modules.flatMap(({ path, bytes }) => [path, bytes]));
    return { key, interfaces, object, unsent: cached ? files.filter(({ path }) => path === object) : [] };
  }

  private commandFor({ source, privateModules }: CompileStep) {
    const { request, runner } = this.job;
    const id = sha256(source.path).slice(0, 16);
    const object = `${BUILD_FOLDER}/${id}.o`;
    const moduleFolder = privateModules ? `${BUILD_FOLDER}/modules-${id}` : SHARED_MODULES;
    const compilation = {
      source,
      profile: request.profile,
      object: request.action === "check" ? undefined : object,
      moduleFolder,
      searchFolders: [
        ...new Set([moduleFolder, SHARED_MODULES, ...source.includes.folders, ...(source.options.systemFolders ?? [])]),
      ],
    };
    const { commands, dialect } = runner.toolchain;
    const args =
      source.language === "fortran" ? dialect.compileArguments(compilation) : cArguments(compilation, dialect);
    return { argv: [commands[source.language], ...args], object, moduleFolder };
  }

  private keyFor(source: Source, argv: string[], needed: (Compiled | undefined)[]): string {
    const { project, runner } = this.job;
    const paths = [source.path, ...source.includes.all.flatMap(({ path }) => path ?? [])];
    const texts = paths.map((path) => project.source(path, source.form));
    const readsClock = source.preprocess && texts.some(({ text }) => /__(DATE|TIME|TIMESTAMP)__/.test(text));
    // A module that no source defines may come from a module file among the submitted ones.
    const foreign = source.uses.filter(({ name }) => !this.modules.has(name));
    const submitted = foreign.some(({ name }) => project.endingIn(`${name}.mod`).length > 0);
    return sha256(
      runner.sandbox.identity,
      JSON.stringify([argv, paths, texts.map(({ digest }) => digest), needed.map((other) => other?.interfaces)]),
      source.includes.computed || submitted ? project.digest() : "",
      readsClock ? randomUUID() : "",
    );
  }

  private async runCompiler({ source, privateModules }: CompileStep, command: ToolCommand, moduleFolder: string) {
    const { stage, project, runner } = this.job;
    stage.add(this.unsentModules.splice(0));
    if (privateModules) stage.addFolder(moduleFolder);
    for (const { alias, path } of source.includes.all) {
      if (alias && path) stage.add([{ path: alias, bytes: project.contents(path) }]);
    }
    const run = await this.tools.run(command, { file: project.nameOf(source.path) });
    return run && runner.toolchain.dialect.failedQuietly?.(run.log) ? { ...run, succeeded: false } : run;
  }

  private async collect(source: Source, made: { key: string; log: string; object: string; moduleFolder: string }) {
    const { stage, runner, request, cache } = this.job;
    const names = source.provides.flatMap(({ name }) => runner.toolchain.dialect.moduleFiles(name));
    const paths = names
      .map((name) => `${made.moduleFolder}/${name}`)
      .concat(request.action === "check" ? [] : made.object);
    const contents = await Promise.all(paths.map((path) => stage.workspace.read(path, MAX_CACHED_FILE_BYTES)));
    const files = paths.flatMap((path, index) => (contents[index] ? { path, bytes: contents[index] } : []));
    const entry: CacheEntry = { log: made.log, files };
    if (request.action === "check" || contents.at(-1)) cache.put(made.key, entry);
    return entry;
  }

  private tell(source: Source, rank: number, run: CacheEntry | ToolRun): void {
    const { locator, project, runner, emit } = this.job;
    const parse = source.language === "fortran" ? runner.toolchain.dialect.parseDiagnostics : parseGccDiagnostics;
    const diagnostics = parse(run.log)
      .map((raw) =>
        locator.diagnostic(raw.origin === "crash" ? { file: source.path, ...raw } : raw, source.includes.all),
      )
      .map((found) => refineCompileDiagnostic(found, source, project, (name) => this.modules.has(name)));
    const name = project.nameOf(source.path);
    emit({ type: "progress", phase: "compile", name, done: ++this.finished, total: this.steps.length });
    this.report.add(rank, run.log, explained(run, diagnostics));
  }
}
