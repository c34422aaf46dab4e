import { parseLinkerDiagnostics } from "../../fortran/diagnostics/linker.ts";
import { refineLinkDiagnostic } from "../../fortran/diagnostics/refine.ts";
import { BUILD_FOLDER } from "../../fortran/layout.ts";
import type { Program } from "../../fortran/plan/plan.ts";
import { sha256 } from "../../fortran/project.ts";
import type { Source } from "../../fortran/scan/scan.ts";
import type { JobContext } from "../job-context.ts";
import { type Compiled, MAX_CACHED_FILE_BYTES } from "./compile.ts";
import type { BuildReport } from "./report.ts";
import { type BuildTools, explained, type ToolCommand } from "./tools.ts";

export interface Link {
  program: Program;
  compiled: Map<Source, Compiled>;
  rank: number;
}

const folderOf = ({ main }: Program) => `${BUILD_FOLDER}/${sha256(main?.path ?? "").slice(0, 8)}`;

export function executableOf(program: Program): string {
  const name = program.name.replace(/[^\w.-]/g, "_").replace(/^\.+$/, "_");
  return program.executable ?? `${folderOf(program)}/${name.slice(-64)}`;
}

/** The linker's inputs, and the command that must first make the archive among them, if there is one. */
function inputsOf({ runner }: JobContext, { program, compiled }: Link): { inputs: string[]; archiving?: ToolCommand } {
  const objectsOf = (sources: Source[]) => sources.flatMap((source) => compiled.get(source)?.object ?? []);
  // wasm-ld drops what is not needed by itself, and every object must be seen for its COMMON blocks.
  const archived = new Set(runner.sandbox.kind === "wasm" ? [] : program.archived);
  const inputs = objectsOf(program.sources.filter((source) => !archived.has(source)));
  if (archived.size === 0) return { inputs };
  const product = `${folderOf(program)}-${sha256(program.name).slice(0, 8)}.a`;
  // A thin archive holds only its members' names and symbols.
  return {
    inputs: [...inputs, product],
    archiving: { argv: ["ar", "rcsT", product, ...objectsOf([...archived])], product },
  };
}

function linkCommand({ runner, request }: JobContext, program: Program, objects: string[]): string[] {
  const { commands, dialect } = runner.toolchain;
  const hasCxx = program.sources.some(({ language }) => language === "c++");
  const args = dialect.linkArguments({
    objects,
    sources: program.sources,
    executable: executableOf(program),
    profile: request.profile,
    flags: [...program.linkFlags, ...(hasCxx ? ["-lstdc++"] : [])],
    openmp: program.sources.some(({ options }) => options.openmp),
    foreignMain: program.main !== undefined && program.main.language !== "fortran",
  });
  return [commands.fortran, ...args];
}

async function runLinker(tools: BuildTools, linking: ToolCommand, archiving: ToolCommand | undefined) {
  if (!archiving) return tools.run(linking);
  const archived = await tools.run(archiving);
  return archived?.succeeded ? tools.run(linking) : archived;
}

/** Leaves the program's executable in the workspace and returns true, or leaves the reason in the report. */
export async function linkProgram(
  job: JobContext,
  tools: BuildTools,
  report: BuildReport,
  link: Link,
): Promise<boolean> {
  const { runner, project, stage, cache, locator } = job;
  const { program } = link;
  const { dialect } = runner.toolchain;
  const objects = program.sources.flatMap((source) => link.compiled.get(source) ?? []);
  const { inputs, archiving } = inputsOf(job, link);
  const argv = linkCommand(job, program, inputs);
  const path = executableOf(program);
  const ownLibraries = argv.some((flag) => /^-L(?!\/)/.test(flag)) ? project.digest() : "";
  const key = sha256(
    runner.sandbox.identity,
    JSON.stringify([argv, archiving?.argv, objects.map((object) => object.key)]),
    ownLibraries,
  );

  const cached = await cache.get(key);
  if (cached) stage.add(cached.files.map((file) => ({ ...file, executable: true })));
  else {
    stage.add(objects.flatMap(({ unsent }) => unsent.splice(0)));
    stage.addFolder(path.slice(0, path.lastIndexOf("/")));
  }
  const run = cached ?? (await runLinker(tools, { argv, product: path }, archiving));
  if (!run) return false;
  const raw = [...dialect.parseDiagnostics(run.log), ...parseLinkerDiagnostics(run.log, dialect)];
  const includes = run.log ? program.sources.flatMap((source) => source.includes.all) : [];
  const diagnostics = raw.map((found) =>
    refineLinkDiagnostic(locator.diagnostic(found, includes), program.sources, project),
  );
  report.add(link.rank, run.log, explained(run, diagnostics));
  if (!("succeeded" in run)) return true;
  if (!run.succeeded) {
    report.fail({ verdict: "link_error" });
    return false;
  }
  // Read before any program starts: what a program could have changed must never enter the cache.
  const bytes = await stage.workspace.read(path, MAX_CACHED_FILE_BYTES);
  if (bytes) cache.put(key, { log: run.log, files: [{ path, bytes }] });
  return true;
}
