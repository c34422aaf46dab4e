/** Lays a request over the project's fortyard.toml. */
import type { Diagnostic } from "../../core/job.ts";
import { projectPath } from "../../core/paths.ts";
import { type JobRequest, type Limits, quote, type TestFilter } from "../../core/request.ts";
import { InvalidProject, projectError } from "../plan/plan.ts";
import { Project } from "../project.ts";
import { isSelected } from "../testing/filter.ts";
import { exclusion } from "./exclusion.ts";
import { SettingsFile } from "./file.ts";
import { expanded, NO_RECIPE, PLACES, type Recipe } from "./recipe.ts";
import type { Options } from "./schema.ts";

const LIMIT_KEYS = {
  buildSeconds: "build-seconds",
  runSeconds: "run-seconds",
  memoryMiB: "memory-mib",
  outputKiB: "output-kib",
} as const satisfies Record<keyof Limits, keyof Options>;

/** As much of a request as its sender knows. */
export type Asked = Pick<JobRequest, "action"> & Partial<Omit<JobRequest, "files">>;

export interface Settled<Request extends Asked> {
  project: Project;
  request: Request;
  recipe: Recipe;
  notes: Diagnostic[];
}

/** The file's options for one compiler. */
interface Chosen {
  file: SettingsFile;
  options: Options;
  keyOf(name: keyof Options): PropertyKey[];
}

export const runsTests = ({ action, cases }: Asked) => action === "test" && !cases;

function chosenFor(file: SettingsFile, compiler: string): Chosen {
  const common = file.content;
  const own = new Map(Object.entries(common.compiler ?? {})).get(compiler) ?? {};
  const variables = { ...common.variables, ...own.variables };
  const environment = { ...common.environment, ...own.environment };
  return {
    file,
    options: { ...common, ...own, variables, environment },
    keyOf: (name) => (name in own ? ["compiler", compiler, name] : [name]),
  };
}

const given = (asked: string[] | undefined, fallback: string[] = []) => (asked?.length ? asked : fallback);

/** What a request asks for by name is no longer left out by the file. */
function filterOf(asked: TestFilter = {}, options: Options): TestFilter {
  const without = (excluded: string[] = [], wanted: string[] = []) =>
    excluded.filter((each) => !wanted.some((name) => isSelected({ include: [each] }, { name })));
  return {
    include: asked.include ?? options.tests,
    exclude: asked.exclude ?? without(options["exclude-tests"], asked.include),
    labels: asked.labels ?? options.label,
    excludeLabels: asked.excludeLabels ?? without(options["exclude-label"], asked.labels),
  };
}

function limitsOf({ limits, leftOpen }: Asked, { file, options, keyOf }: Chosen, notes: Diagnostic[]) {
  const settled = { ...limits };
  for (const [name, key] of Object.entries(LIMIT_KEYS) as [keyof Limits, (typeof LIMIT_KEYS)[keyof Limits]][]) {
    const [wanted, most] = [options[key], leftOpen?.limits[name]];
    if (wanted === undefined || most === undefined) continue;
    settled[name] = Math.min(wanted, most);
    if (wanted > most) notes.push(file.diagnostic("warning", keyOf(key), `the service allows only ${most}.`));
  }
  return settled;
}

function recipeOf(request: Asked, { file, options, keyOf }: Chosen): Recipe {
  const commands = (name: "setup" | "build") =>
    (options[name] ?? []).map((run) => ({ run, place: file.placeOf(keyOf(name)) }));
  const folder = options["build-folder"];
  return {
    setup: commands("setup"),
    build: commands("build"),
    tests: runsTests(request) && request.target === undefined ? (options.test ?? []) : [],
    environment: options.environment ?? {},
    buildFolder: folder === undefined ? undefined : projectPath(folder) || ".",
  };
}

function kindOf({ kind = "auto" }: Asked, { file, options, keyOf }: Chosen): JobRequest["kind"] {
  if (kind !== "auto") return kind;
  if (!options.build) return options.kind ?? kind;
  if ((options.kind ?? "script") === "script") return "script";
  throw file.refuse(keyOf("build"), `only the kind "script" has it. Commands before the build go in setup.`);
}

function overlaid<Request extends Asked>(request: Request, chosen: Chosen, notes: Diagnostic[]): Request {
  const { options } = chosen;
  const target = request.target ?? options.target;
  const isFurtherTest = runsTests(request) && options.test?.some(({ name }) => name === target);
  return {
    ...request,
    kind: kindOf(request, chosen),
    root: request.root ?? options.root,
    profile: request.leftOpen?.profile ? (options.profile ?? request.profile) : (request.profile ?? options.profile),
    flags: given(request.flags, options.flags),
    target: isFurtherTest ? undefined : target,
    targets: given(request.targets, options["build-target"]),
    variables: { ...expanded(options.variables ?? {}, PLACES), ...request.variables },
    features: given(request.features, options.features),
    fpmProfile: request.fpmProfile ?? options["fpm-profile"],
    tests: isFurtherTest ? { include: [target] } : filterOf(request.tests, options),
    requireTests: request.requireTests ?? options["require-tests"],
    ranks: request.ranks ?? options.ranks,
    parallel: request.parallel ?? options.parallel,
    limits: limitsOf(request, chosen, notes),
  };
}

function withPlainRoot<Request extends Asked>(project: Project, request: Request, chosen?: Chosen): Request {
  if (request.root === undefined) return request;
  const root = projectPath(request.root) || ".";
  // Commands that come before the build may yet make the folder.
  const mayBeMade = Boolean(chosen?.options.setup?.length);
  if (root === "." || mayBeMade || project.paths.some((path) => path.startsWith(`${root}/`)))
    return { ...request, root };
  const fault = `no file lies in the folder ${quote(root)}.`;
  if (chosen?.options.root === request.root) throw chosen.file.refuse(chosen.keyOf("root"), fault);
  throw new InvalidProject([projectError(`root: ${fault}`)]);
}

/** A request's fields overrule the file's `[compiler.ID]`, which overrules the rest. A mistake throws `InvalidProject`. */
export function settle<Request extends Asked>(sent: Project, asked: Request, compiler: string): Settled<Request> {
  const file = SettingsFile.of(sent);
  if (!file) return { project: sent, request: withPlainRoot(sent, asked), recipe: NO_RECIPE, notes: [] };
  const { exclude } = file.content;
  const isExcluded = exclusion(exclude ?? []);
  const project = exclude ? new Project(sent.all().filter(({ path }) => !isExcluded(path))) : sent;
  const [chosen, notes] = [chosenFor(file, compiler), [] as Diagnostic[]];
  const request = withPlainRoot(project, overlaid(asked, chosen, notes), chosen);
  return { project, request, recipe: recipeOf(request, chosen), notes };
}
