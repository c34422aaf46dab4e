import { readFileSync, statSync } from "node:fs";
import { contentOf, filesAsFields } from "../core/content.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import type { ProjectKind } from "../core/job.ts";
import type { JobRequestInput } from "../core/request.ts";
import { splitWords } from "../fortran/shell-words.ts";
import { decodeText } from "../fortran/source/decode.ts";
import { Client } from "./client.ts";
import { readInput } from "./input.ts";
import { type LocalProject, readLocalProject } from "./local-files.ts";

export interface JobOptions {
  action: "check" | "build" | "run" | "test";
  args: string[];
  compiler?: string;
  profile?: JobRequestInput["profile"];
  requireTests?: boolean;
  flag?: string[];
  flags?: string[];
  kind?: ProjectKind;
  target?: string;
  buildTarget?: string[];
  var?: string[];
  features?: string;
  fpmProfile?: string;
  stdin?: string;
  cases?: string;
  output?: string[];
  outputDir: string;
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

/** The libraries that every one of the compilers has. A service that cannot say has none. */
async function commonLibraries(client: Client, compilers: string[]): Promise<string[]> {
  const offered = await client.compilers().catch(() => []);
  const [first = [], ...others] = (compilers.length > 0 ? compilers : ["gfortran"]).map(
    (id) => offered.find((each) => each.id === id && each.available)?.libraries ?? [],
  );
  return first.filter((name) => others.every((libraries) => libraries.includes(name)));
}

async function readProject(paths: string[], options: JobOptions, compilers: string[]): Promise<LocalProject> {
  const [only = ""] = paths;
  const isArchive =
    paths.length === 1 &&
    /\.(zip|tar|tgz|tar\.gz)$/i.test(only) &&
    !statSync(only, { throwIfNoEntry: false })?.isDirectory();
  // These need libraries that most commands can do without loading.
  const project = isArchive
    ? await (await import("./remote-files.ts")).readLocalArchive(only)
    : readLocalProject(paths);
  if (!project.files.has("fpm.toml") || (options.kind ?? "fpm") !== "fpm") return project;
  const { action, profile = "debug", fpmProfile } = options;
  const libraries = await commonLibraries(new Client({ url: options.url, retrySeconds: 0 }), compilers);
  const choice = { action, profile, fpmProfile, features: featuresOf(options), libraries };
  return (await import("./remote-files.ts")).withDependencies(project, choice, compilers);
}

const featuresOf = ({ features }: JobOptions) => features?.split(/[\s,]+/).filter(Boolean) ?? [];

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
