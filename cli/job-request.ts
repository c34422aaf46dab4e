import { readFileSync } from "node:fs";
import { contentOf, filesAsFields } from "../core/content.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import type { ProjectKind } from "../core/job.ts";
import type { JobRequestInput } from "../core/request.ts";
import { splitWords } from "../fortran/shell-words.ts";
import { decodeText } from "../fortran/source/decode.ts";
import { readInput } from "./input.ts";
import { featuresOf, readProject } from "./project-reading.ts";

export interface JobOptions {
  action: "check" | "build" | "run" | "test";
  args: string[];
  compiler?: string;
  profile?: JobRequestInput["profile"];
  requireTests?: boolean;
  flag?: string[];
  flags?: string[];
  kind?: ProjectKind;
  root?: string;
  exclude?: string[];
  tests?: string[];
  excludeTests?: string[];
  label?: string[];
  excludeLabel?: string[];
  parallel?: number;
  target?: string;
  buildTarget?: string[];
  var?: string[];
  features?: string;
  fpmProfile?: string;
  stdin?: string;
  cases?: string;
  output?: string[];
  outputDir: string;
  coverage?: string;
  ranks?: number;
  repeat?: number;
  tolerance?: number;
  buildSeconds?: number;
  runSeconds?: number;
  memoryMib?: number;
  outputKib?: number;
  junit?: string;
  sarif?: string;
  codeQuality?: string;
  baseline?: string;
  saveBaseline?: string;
  failOnSlowdown?: boolean;
  margin?: number;
  clock?: "cpu" | "wall";
  url?: string;
  retrySeconds?: number;
  json?: boolean;
  verbose?: boolean;
}

/** The service checks their shape. */
function readCases(path: string): JobRequestInput["cases"] {
  try {
    return JSON.parse(decodeText(readFileSync(path)));
  } catch (error) {
    throw new CurableError(
      `Cannot read cases from ${path}: ${messageOf(error)}.`,
      'Give a JSON list such as [{"stdin": "3", "expect": {"stdout": "9"}}].',
    );
  }
}

function variableOf(pair: string): [string, string] {
  const [, name, value] = pair.match(/^([^=]+)=(.*)$/s) ?? [];
  if (name && value !== undefined) return [name, value];
  throw new CurableError(`--var ${pair} has no value.`, "Write it as NAME=VALUE.");
}

function filterOf({ tests, excludeTests, label, excludeLabel }: JobOptions): JobRequestInput["tests"] {
  const filter = { include: tests, exclude: excludeTests, labels: label, excludeLabels: excludeLabel };
  return Object.values(filter).some(Boolean) ? filter : undefined;
}

export async function prepareJob(paths: string[], options: JobOptions, compilers: string[]) {
  const { action, profile, kind, target, fpmProfile, args, repeat, buildSeconds, runSeconds } = options;
  const variables = Object.fromEntries((options.var ?? []).map(variableOf));
  const cases = options.cases ? readCases(options.cases) : undefined;
  const project = await readProject(paths, options, compilers);
  const takesInput = options.stdin !== undefined || (action === "run" && !cases);
  const request: JobRequestInput = {
    ...filesAsFields(project.files),
    ...{ action, profile, kind, target, fpmProfile, args, repeat, variables, cases },
    flags: [...(options.flags ?? []).flatMap(splitWords), ...(options.flag ?? [])],
    coverage: options.coverage === undefined ? undefined : true,
    root: options.root,
    tests: filterOf(options),
    parallel: options.parallel,
    ranks: options.ranks,
    requireTests: options.requireTests,
    targets: options.buildTarget,
    features: featuresOf(options),
    outputs: options.output,
    stdin: takesInput ? contentOf(await readInput(options.stdin)) : "",
    limits: { buildSeconds, runSeconds, memoryMiB: options.memoryMib, outputKiB: options.outputKib },
  };
  return { project, request };
}
