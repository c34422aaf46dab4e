import type { Config, Maxima } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import type { JobResult } from "../core/job.ts";
import { admittedRequestSchema, type JobRequestInput } from "../core/request.ts";
import type { Toolchain } from "../fortran/toolchains/toolchain.ts";
import { NO_CACHE } from "./build/cache.ts";
import type { Runner } from "./job-context.ts";
import { runJob } from "./pipeline.ts";
import type { Sandbox } from "./sandbox.ts";
import { surveyLibraries, surveyTools } from "./stock.ts";

const PROOF = `module proof
  implicit none
contains
  integer function square(n)
    integer, intent(in) :: n
    square = n * n
  end function
end module
program main
  use proof
  integer :: n
  read *, n
  print '(i0)', square(n)
end program
`;

async function questionCompiler(toolchain: Toolchain, sandbox: Sandbox, maxima: Maxima) {
  const { commands, dialect } = toolchain;
  const workspace = await sandbox.open();
  const ask = async (argv: string[]) => {
    const limits = { wallMs: 60_000, memoryMiB: maxima.buildMemoryMiB, outputBytes: 1 << 20 };
    const outcome = await workspace.run({ kind: "tool", argv, ...limits });
    if (outcome.exitCode === 0) return outcome.stdout.toString();
    throw new Error(`${argv.join(" ")} failed: ${outcome.startError ?? outcome.stdout}`);
  };
  try {
    await workspace.write([{ path: "empty.F90", bytes: Buffer.from("\n") }]);
    const [banner = ""] = (await ask([commands.fortran, "--version"])).split("\n");
    const version = banner.replace(/\([^)]*\)/g, "").match(/\d+\.\d+(\.\d+)?/)?.[0] ?? banner;
    const libraries = sandbox.kind === "wasm" ? [] : await surveyLibraries(toolchain, ask);
    const tools = sandbox.kind === "wasm" ? [] : await surveyTools(ask);
    if (!Array.isArray(dialect.listMacros))
      return { version, libraries, tools, predefined: dialect.listMacros(version) };
    const macros = await ask([commands.fortran, ...dialect.listMacros, "empty.F90"]);
    return {
      version,
      libraries,
      tools,
      predefined: [...macros.matchAll(/^#define (.*)$/gm)].map(([, definition = ""]) => definition),
    };
  } finally {
    workspace.release();
  }
}

/** Runs a request straight on a runner, with no queue and no cache. */
export function runAlone(input: JobRequestInput, runner: Runner, config: Config): Promise<JobResult> {
  const limits = {
    buildSeconds: 120,
    runSeconds: 30,
    memoryMiB: config.maxima.memoryMiB,
    outputKiB: 1024,
    ...input.limits,
  };
  const request = admittedRequestSchema.parse({ ...input, compiler: runner.offer.id, limits });
  const { signal } = new AbortController();
  return runJob(request, {
    runner,
    cache: NO_CACHE,
    maxima: config.maxima,
    gitHosts: [],
    signal,
    emit() {},
    saveFile: async () => undefined,
  });
}

/** A toolchain is offered only after it has built and run a small program in its sandbox. */
export async function proveToolchain(toolchain: Toolchain, sandbox: Sandbox, config: Config): Promise<Runner> {
  try {
    const { version, predefined, libraries, tools } = await questionCompiler(toolchain, sandbox, config.maxima);
    const offer = {
      id: toolchain.id,
      version,
      sandbox: sandbox.kind,
      libraries: libraries.map(({ name }) => name).sort(),
    };
    const runner = {
      toolchain,
      sandbox,
      predefined,
      libraries,
      tools,
      offer,
      image: { isSlim: false, awaitsFull: false },
    };
    const result = await runAlone({ files: { "proof.f90": PROOF }, stdin: "12\n" }, runner, config);
    const [run] = result.runs;
    if (run?.stdout === "144\n") return runner;
    throw new Error(`${result.verdict}: ${run?.fault?.message ?? result.diagnostics[0]?.message ?? run?.stdout}`);
  } catch (error) {
    if (error instanceof CurableError) throw error;
    throw new CurableError(
      `${toolchain.id} could not build and run a small program in its sandbox: ${messageOf(error)}`,
      "Check that the engine can start containers, and that the FORTYARD_MAX_ settings leave room for a build.",
    );
  }
}
