import { z } from "zod";

export const verdictSchema = z.enum([
  "ok",
  "compile_error",
  "link_error",
  "runtime_error",
  "test_failed",
  "time_limit",
  "memory_limit",
  "output_limit",
  "invalid_project",
  "cancelled",
  "internal_error",
]);

const place = z.object({
  file: z.string().optional().describe("The name as it was submitted."),
  line: z.number().optional().describe("Counts from 1."),
  column: z.number().optional().describe("Counts characters, from 1."),
});

const limitName = z
  .enum([
    "buildSeconds",
    "buildMemoryMiB",
    "runSeconds",
    "totalRunSeconds",
    "memoryMiB",
    "outputKiB",
    "workspaceMiB",
    "processes",
  ])
  .describe("The limit that was reached.");

const hint = z.string().optional().describe("The likely cure, in one or two sentences.");

const diagnostic = z
  .object({
    severity: z.enum(["error", "warning", "note"]),
    ...place.shape,
    message: z.string(),
    hint,
    origin: z.enum(["compiler", "linker", "crash", "project", "limit", "service"]),
    code: z.string().optional().describe("The compiler's name for it, such as -Wunused-variable."),
    symbol: z.string().optional().describe("The Fortran name in a link error."),
    related: z.array(place.extend({ message: z.string() })).optional(),
  })
  .meta({ id: "Diagnostic" });

/** The code of the note that says which of the debug profile's checks a compiler could not make. */
export const UNCHECKED = "unchecked";

const frame = place.omit({ column: true }).extend({ procedure: z.string().optional() });

const fault = place.omit({ column: true }).extend({
  message: z.string(),
  hint,
  backtrace: z.array(frame).describe("Calls within the submitted files, innermost first."),
  rank: z.number().optional().describe("The MPI rank, from 0, or the coarray image, from 1, that failed first."),
  waiting: z
    .array(frame.extend({ ranks: z.array(z.number()) }))
    .optional()
    .describe("Where the ranks were at the time limit."),
});

const mismatch = z.object({
  message: z.string(),
  line: z.number().optional().describe("In the run's output."),
  column: z.number().optional(),
  expected: z.string().nullable().optional().describe("null is the end of the output."),
  actual: z.string().nullable().optional(),
});

const spread = z.object({
  min: z.number(),
  median: z.number(),
  max: z.number(),
  spread: z.number().describe("max - min"),
});

const writtenFile = z.object({
  path: z.string(),
  size: z.number(),
  url: z.string().optional().describe("Where to download it; absent if it was too large to keep."),
});

const check = place.omit({ column: true }).extend({
  name: z.string(),
  suite: z.string().optional(),
  verdict: verdictSchema.describe("ok or test_failed; or the run's own, if the program ended during this test."),
  message: z.string().optional(),
  skipped: z.boolean().optional(),
});

const run = z
  .object({
    name: z.string(),
    verdict: verdictSchema,
    limit: limitName.optional(),
    exitCode: z.number().nullable(),
    signal: z.string().nullable().describe("Such as SIGSEGV."),
    stdout: z.string(),
    stderr: z.string(),
    stdoutBase64: z.string().optional().describe("The exact bytes, when they are not UTF-8."),
    stderrBase64: z.string().optional().describe("The exact bytes, when they are not UTF-8."),
    truncated: z.boolean(),
    wallMs: z.number(),
    cpuMs: z.number(),
    peakMemoryKiB: z.number(),
    fault: fault.optional(),
    mismatch: mismatch.optional().describe("The first difference from what was expected."),
    skipped: z.boolean().optional().describe("A CTest test that is disabled, or that asked to be skipped."),
    checks: z.array(check).optional().describe("The tests that a test-drive, pFUnit or TAP program reported."),
    repeat: z.object({ count: z.number(), wallMs: spread, cpuMs: spread }).optional(),
    files: z.array(writtenFile).optional(),
  })
  .meta({ id: "Run" });

export const projectKindSchema = z.enum(["plain", "fpm", "cmake", "make", "meson", "autotools", "script"]);

const sandboxKind = z.enum(["docker", "wasm"]);

const lineCounts = z.object({
  lines: z.number().describe("Lines that hold executable code."),
  covered: z.number().describe("Those that a run reached."),
});

const fileCoverage = z.object({
  file: z.string().describe("The name as it was submitted."),
  ...lineCounts.shape,
  hits: z.array(z.tuple([z.number(), z.number()])).describe("Each executable line, and how often it was reached."),
});

const coverage = lineCounts.extend({ files: z.array(fileCoverage) }).meta({ id: "Coverage" });

const result = z
  .object({
    verdict: verdictSchema,
    limit: limitName.optional(),
    compiler: z.object({ id: z.string(), version: z.string() }),
    sandbox: sandboxKind,
    fallback: z.boolean().optional().describe("The request named no compiler, and no worker had the default one."),
    kind: projectKindSchema.optional().describe("How the project was built."),
    diagnostics: z.array(diagnostic),
    build: z.object({
      log: z.string(),
      compiled: z.number().describe("Source files given to the compiler."),
      cached: z.number().describe("Source files taken from the build cache."),
    }),
    runs: z.array(run),
    coverage: coverage.optional().describe("If the request asked for it, and something ran."),
    wanted: z
      .array(z.object({ kind: z.enum(["git", "file"]), url: z.string(), ref: z.string().optional() }))
      .optional()
      .describe("What the build tried to download, and the job did not have."),
    timing: z.object({ queueMs: z.number(), buildMs: z.number(), runMs: z.number(), totalMs: z.number() }),
  })
  .meta({ id: "JobResult" });

export const jobStateSchema = z.enum(["queued", "running", "done"]);

const delivery = z.object({
  state: z.enum(["pending", "delivered", "failed"]),
  attempts: z.number(),
  error: z.string().optional().describe("Why the last attempt failed."),
});

const jobHead = z.object({
  id: z.string(),
  state: jobStateSchema,
  createdAt: z.iso.datetime(),
  shared: z.boolean().optional().describe("Anyone who has its id may read it."),
  webhook: delivery.optional().describe("How the request's webhook has fared."),
});

export const jobSchema = jobHead
  .extend({ result: result.optional().describe("Present once the state is done.") })
  .meta({ id: "Job" });

export const jobListSchema = z
  .object({
    jobs: z.array(jobHead.extend({ verdict: verdictSchema.optional() })).describe("Newest first."),
    next: z.string().optional().describe("If there are more: the value of `before` that gives them."),
  })
  .meta({ id: "JobList" });

export const compilerSchema = z
  .object({
    id: z.string(),
    version: z.string().nullable(),
    sandbox: sandboxKind,
    available: z.boolean(),
    libraries: z.array(z.string()).describe("Those that a job can use with no flags, such as mpi."),
  })
  .meta({ id: "Compiler" });

export type Verdict = z.infer<typeof verdictSchema>;
export type Place = z.infer<typeof place>;
export type LimitName = z.infer<typeof limitName>;
export type Diagnostic = z.infer<typeof diagnostic>;
export type Frame = z.infer<typeof frame>;
export type Fault = z.infer<typeof fault>;
export type Mismatch = z.infer<typeof mismatch>;
export type Spread = z.infer<typeof spread>;
export type ProjectKind = z.infer<typeof projectKindSchema>;
export type Check = z.infer<typeof check>;
export type FileCoverage = z.infer<typeof fileCoverage>;
export type Coverage = z.infer<typeof coverage>;
export type Run = z.infer<typeof run>;
export type SandboxKind = z.infer<typeof sandboxKind>;
export type JobResult = z.infer<typeof result>;
export type JobState = z.infer<typeof jobStateSchema>;
export type Job = z.infer<typeof jobSchema>;
export type JobList = z.infer<typeof jobListSchema>;
export type Compiler = z.infer<typeof compilerSchema>;

/** A compiler that a worker has proved. */
export interface Offer {
  id: string;
  version: string;
  sandbox: SandboxKind;
  libraries?: string[];
}

/** The result of a job in which nothing was built. */
export function bareResult(verdict: Verdict, offer: Offer, queueMs: number, diagnostics: Diagnostic[] = []): JobResult {
  return {
    verdict,
    compiler: { id: offer.id, version: offer.version },
    sandbox: offer.sandbox,
    diagnostics,
    build: { log: "", compiled: 0, cached: 0 },
    runs: [],
    timing: { queueMs, buildMs: 0, runMs: 0, totalMs: queueMs },
  };
}

export function serviceFault(offer: Offer, queueMs: number, reason: string): JobResult {
  const message = `The service failed, not the submitted code: ${reason}`;
  return bareResult("internal_error", offer, queueMs, [{ severity: "error", message, origin: "service" }]);
}

/** A result in a few hundred bytes, with none of the submitter's text. */
export function summaryOf({ verdict, limit, compiler, sandbox, diagnostics, build, runs, timing }: JobResult) {
  return {
    verdict,
    limit,
    compiler,
    sandbox,
    errors: diagnostics.filter(({ severity }) => severity === "error").length,
    build: { compiled: build.compiled, cached: build.cached },
    runs: { total: runs.length, failed: runs.filter((run) => run.verdict !== "ok").length },
    timing,
  };
}
