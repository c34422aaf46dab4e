import { z } from "zod";
import { sizeOf } from "./content.ts";
import { flagFault, joinFlags } from "./flags.ts";
import { projectKindSchema } from "./job.ts";
import { fileNameFault, nameClashes, placeFault, SETTINGS_FILE } from "./paths.ts";

const MAX_ARGUMENT_BYTES = 100_000;

/** Users' text inside a message: quoted, escaped and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 120 ? `${text.slice(0, 120)}…` : text);
}

// Line breaks are allowed because base64(1) wraps its output.
function isBase64(text: string): boolean {
  const digits = text.replace(/[\r\n]/g, "").replace(/={1,2}$/, "");
  return !/[^A-Za-z0-9+/]/.test(digits) && digits.length % 4 !== 1;
}

const content = z.union([z.string(), z.strictObject({ base64: z.string().refine(isBase64, "is not valid base64") })], {
  error: 'must be a string, or {"base64": "…"} with valid base64',
});

const files = z.record(z.string(), content).superRefine((entries, context) => {
  const names = Object.keys(entries);
  const refuse = (name: string, fault: string) =>
    context.addIssue({ code: "custom", path: [name], message: `the path ${fault}`, params: { cure: "path" } });
  const usable = names.filter((name) => {
    const fault = fileNameFault(name);
    if (fault) refuse(name, fault);
    return !fault;
  });
  for (const { name, fault } of nameClashes(usable)) refuse(name, fault);
});

const flags = z
  .array(z.string().max(1024))
  .max(256)
  .superRefine((words, context) => {
    for (const { flag, index } of joinFlags(words)) {
      const fault = flagFault(flag);
      if (!fault) continue;
      context.addIssue({ code: "custom", path: [index], message: `${quote(flag)} ${fault}`, params: { cure: "flag" } });
    }
  });

const args = z
  .array(z.string().refine((word) => !word.includes("\0"), "must not contain a NUL character"))
  .max(4096)
  .refine((words) => Buffer.byteLength(words.join(" ")) <= MAX_ARGUMENT_BYTES, {
    error: `must not exceed ${MAX_ARGUMENT_BYTES} bytes together`,
  });

const limits = z.strictObject({
  buildSeconds: z.number().positive().describe("Wall time for compiling and linking."),
  runSeconds: z.number().positive().describe("Wall time for each run."),
  memoryMiB: z.number().int().positive().describe("Resident memory of each run."),
  outputKiB: z.number().int().positive().describe("Output of each stream of each run."),
});

const testCase = z.strictObject({
  name: z.string().min(1).max(200).optional(),
  stdin: content.optional().describe("The default is the request's."),
  args: args.optional().describe("The default is the request's."),
  expect: z
    .strictObject({
      stdout: content.describe("Compared token by token, so spacing does not matter."),
      exitCode: z.number().int().min(0).max(255),
      tolerance: z.number().min(0).describe("Absolute for numbers up to 1, and relative above."),
      exact: z.boolean().describe("Compare byte for byte instead."),
    })
    .partial()
    .refine(({ exact, tolerance }) => !(exact && tolerance), "cannot be both exact and tolerant")
    .optional(),
});

const name = z
  .string()
  .min(1)
  .max(1024)
  .regex(/^\P{Cc}*$/u, "must not contain a control character");
/** make would read anything else as an option or a variable. */
const goal = name.regex(/^[^-=][^=]*$/, 'must not start with "-" or contain "="');

const outputPattern = name.max(200).superRefine((pattern, context) => {
  const fault = placeFault(pattern);
  if (fault) context.addIssue({ code: "custom", message: `the pattern ${fault}` });
});

export const placeInProject = name.superRefine((folder, context) => {
  const fault = placeFault(folder);
  if (fault) context.addIssue({ code: "custom", message: `the folder ${fault}` });
});

export const testPatterns = z.array(name.max(200)).max(100);

const testFilter = z
  .strictObject({
    include: testPatterns.describe("Globs on names. Only tests that match one are run."),
    exclude: testPatterns.describe("Globs on names to leave out."),
    labels: testPatterns.describe("Only tests with one of these labels or suites are run."),
    excludeLabels: testPatterns.describe("Labels or suites to leave out."),
  })
  .partial();

const leftOpen = z.strictObject({
  profile: z.boolean().describe("The request named none."),
  limits: limits.partial().describe("The limits that it did not name, each with the most that its sender may have."),
});

const webhook = z.strictObject({
  url: z.url({ protocol: /^https?$/, error: "must be an http or https address" }).max(2048),
  secret: z
    .string()
    .regex(/^whsec_[A-Za-z0-9+/]{32,86}={0,2}$/, 'must be "whsec_" and the base64 of 24 to 64 random bytes')
    .refine((secret) => (secret.length - "whsec_".length) % 4 === 0, "is not valid base64"),
});

const fields = z.strictObject({
  files: files.default({}).describe("Paths within the project, with their contents. Required unless git is given."),
  executables: z
    .array(name)
    .optional()
    .describe('Those of the files that are executable. One that starts with "#!" always is.'),
  git: z
    .strictObject({ url: name, ref: name.optional().describe("A branch, tag or commit.") })
    .optional()
    .describe("A repository on a host that the operator lists. Any files are laid over it."),
  kind: z
    .enum(["auto", ...projectKindSchema.options])
    .default("auto")
    .describe("How the project is built."),
  root: placeInProject.optional().describe("The folder, within the files, where the build starts."),
  action: z.enum(["check", "build", "run", "test"]).default("run"),
  compiler: z
    .string()
    .min(1)
    .max(64)
    .optional()
    .describe("An id from /v1/compilers. The default is gfortran, or wasm while no worker has that."),
  profile: z
    .enum(["debug", "release", "project"])
    .default("debug")
    .describe("debug turns run-time checks on, release optimises, and project adds no flags and no build type."),
  flags: flags.default([]).describe("Compiler flags, applied after the profile's."),
  target: name.optional().describe("Which program or test, by its name or its file."),
  targets: z
    .array(goal)
    .max(256)
    .default([])
    .describe("A build system of the project's own: what to build in place of the default."),
  variables: z
    .record(
      z.string().regex(/^[A-Za-z_][\w.:-]{0,199}$/),
      z
        .string()
        .max(4096)
        .regex(/^[^\0]*$/, "must not contain a NUL character"),
    )
    .refine((all) => Object.keys(all).length <= 100, "must not hold more than 100 variables")
    .default({})
    .describe("Variables of CMake, Make or configure, or options of Meson."),
  features: z.array(name).max(256).default([]).describe("fpm: features, in place of a profile's."),
  fpmProfile: name.optional().describe("fpm: a profile of the manifest. The default is the one named by profile."),
  tests: testFilter.optional().describe("Which tests to run."),
  parallel: z.number().int().min(1).max(64).optional().describe("How many tests may run at once. The default is 1."),
  requireTests: z
    .boolean()
    .optional()
    .describe("Whether the action test fails if no test ran. By default it does if the project shows signs of tests."),
  coverage: z.boolean().optional().describe("Measure which lines the runs reach."),
  stdin: content.default(""),
  args: args.default([]),
  cases: z.array(testCase).min(1).max(1000).optional().describe("Inputs for one program, which is built once."),
  outputs: z.array(outputPattern).max(32).default([]).describe("Files that runs write, to keep: paths or globs."),
  ranks: z.number().int().min(1).max(32).optional().describe("MPI ranks, or coarray images."),
  repeat: z.number().int().min(1).max(100).optional().describe("Run each this many times, for steadier timing."),
  limits: limits.partial().default({}),
  webhook: webhook.optional().describe("Where to post a notice, signed as in Standard Webhooks, once the job is done."),
  leftOpen: leftOpen.optional().describe("What fortyard.toml may decide. The service sets it, and ignores a sender's."),
});

export const requestFields = fields.shape;

export const jobRequestSchema = fields
  .refine(({ files, git }) => git || Object.keys(files).length > 0, {
    path: ["files"],
    error: "is required, and must hold at least one file",
  })
  .superRefine(({ files, executables = [] }, context) => {
    const index = executables.findIndex((name) => !Object.hasOwn(files, name));
    if (index >= 0)
      context.addIssue({ code: "custom", path: ["executables", index], message: "is not among the files" });
  })
  .meta({ id: "JobRequest", examples: [{ files: { "hello.f90": "print *, 'Hello'\nend\n" } }] });

/** A request as the queue holds it, with every limit decided. */
export const admittedRequestSchema = fields.extend({ limits });

export type Webhook = z.output<typeof webhook>;
export type TestFilter = z.output<typeof testFilter>;
export type Case = z.output<typeof testCase>;
export type JobRequestInput = z.input<typeof jobRequestSchema>;
export type JobRequest = z.output<typeof jobRequestSchema>;
export type AdmittedRequest = z.output<typeof admittedRequestSchema>;
export type Limits = z.output<typeof limits>;

/** The bytes of its files, inputs and expected outputs. */
export function sizeOfRequest({ files, stdin, cases = [] }: JobRequest): number {
  const ofCases = cases.flatMap((each) => [each.stdin ?? "", each.expect?.stdout ?? ""]);
  return [...Object.values(files), ...ofCases].reduce((total, each) => total + sizeOf(each), sizeOf(stdin));
}

/** Admission fills in defaults, after which they could not be told from choices. `body` is the request as it was sent. */
export function leftOpenIn(body: unknown, request: JobRequest, most: Limits): AdmittedRequest["leftOpen"] {
  if (!request.git && !Object.keys(request.files).some((file) => file.endsWith(SETTINGS_FILE))) return undefined;
  const open = (Object.keys(limits.shape) as (keyof Limits)[]).filter((name) => request.limits[name] === undefined);
  return {
    profile: !(body instanceof Object && "profile" in body),
    limits: Object.fromEntries(open.map((name) => [name, most[name]])),
  };
}
