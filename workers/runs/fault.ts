import type { Fault, Frame } from "../../core/job.ts";
import { addr2lineCommand, parseAddr2line } from "../../fortran/faults/addr2line.ts";
import { ownSource } from "../../fortran/faults/own-source.ts";
import type { RawFault, RawFrame } from "../../fortran/faults/raw.ts";
import { kindOf } from "../../fortran/source/kinds.ts";
import type { Executable, JobContext } from "../job-context.ts";
import type { Outcome } from "../sandbox.ts";

const MAX_FRAMES = 64;

const signalMeanings: Record<string, string> = {
  SIGSEGV: "Segmentation fault - invalid memory reference",
  SIGBUS: "Bus error - access to an undefined portion of a memory object",
  SIGFPE: "Floating-point exception - erroneous arithmetic operation",
  SIGILL: "Illegal instruction",
  SIGABRT: "Process abort signal",
};

/** Why a program failed by itself, in its runtime's words where there are any. */
export function describeFailure(outcome: Outcome, printed: RawFault | undefined): string {
  const { startError, stackOverflow, signal, exitCode } = outcome;
  if (startError) return `The program could not be started (${startError}).`;
  if (stackOverflow) return "SIGSEGV: Stack overflow, from recursion without end or very large local arrays";
  if (outcome.trap) return outcome.trap;
  if (printed) return printed.message;
  if (signal) return `${signal}: ${signalMeanings[signal] ?? "The program was ended by this signal"}`;
  return `The program ended with exit code ${exitCode}.`;
}

async function symbolise(job: JobContext, executable: Executable, addresses: string[]): Promise<RawFrame[]> {
  // A bare name is a tool such as make, and none of the submitter's.
  if (addresses.length === 0 || job.signal.aborted || !executable.path.includes("/")) return [];
  const { stdout } = await job.stage.run({
    kind: "tool",
    argv: addr2lineCommand(executable.path, addresses),
    wallMs: 5000,
    memoryMiB: job.maxima.buildMemoryMiB,
    outputBytes: 1 << 18,
  });
  return parseAddr2line(stdout.toString());
}

function locateFrames({ locator, runner }: JobContext, { sources }: Executable, raw: RawFrame[]): Frame[] {
  const includes = sources.flatMap((source) => source.includes.all);
  const programName = sources.find((source) => source.program)?.program?.name;
  const frames: Frame[] = [];
  for (const { symbol, ...where } of raw) {
    if (frames.length === MAX_FRAMES) break;
    const procedure = symbol ? runner.toolchain.dialect.demangle(symbol) : undefined;
    const { file, line } = locator.place({ ...where, file: ownSource(sources, where.file, procedure) }, includes);
    if (!file) continue;
    const name = procedure?.name;
    frames.push({ procedure: (name === "main program" && programName) || name, file, line });
  }
  // Below a Fortran main program lies a `main` that the compiler wrote.
  const last = frames.at(-1);
  const generated = frames.length > 1 && last?.procedure === "main" && kindOf(last.file ?? "")?.language !== "c";
  return generated && kindOf(last.file ?? "")?.language !== "c++" ? frames.slice(0, -1) : frames;
}

/** Places a failure in the submitter's files, by the runtime's own backtrace or else by the sandbox's. */
export async function locateFault(
  job: JobContext,
  executable: Executable,
  outcome: Outcome,
  printed: RawFault | undefined,
): Promise<Omit<Fault, "message">> {
  let backtrace = locateFrames(job, executable, printed?.frames ?? []);
  if (backtrace.length === 0)
    backtrace = locateFrames(job, executable, await symbolise(job, executable, outcome.addresses));
  const named =
    printed &&
    job.locator.place(
      { ...printed, file: ownSource(executable.sources, printed.file) },
      executable.sources.flatMap((source) => source.includes.all),
    );
  const { file, line } = named?.file ? named : (backtrace[0] ?? {});
  return { file, line, backtrace };
}
