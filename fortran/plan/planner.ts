import { normalFlags } from "../../core/flags.ts";
import type { Diagnostic, ProjectKind } from "../../core/job.ts";
import type { JobRequest } from "../../core/request.ts";
import { planFpm } from "../fpm/plan.ts";
import type { Stock } from "../libraries/absence.ts";
import { librariesUsed, requireLibrary, wantsImages, withLibraries } from "../libraries/needs.ts";
import type { Project } from "../project.ts";
import { ScanBudget, ScanBudgetSpent } from "../scan/budget.ts";
import type { ScanContext } from "../scan/scan.ts";
import { buildFileText } from "../scripts/build-files.ts";
import { choosesFlags } from "../scripts/makefile.ts";
import type { Dialect } from "../toolchains/toolchain.ts";
import { hiddenCuts } from "./cut-lines.ts";
import { planPlainTree } from "./plain-tree.ts";
import { type BuildPlan, InvalidProject, projectError, type SourcePlan } from "./plan.ts";
import { detectKind, MARKERS } from "./project-kind.ts";

/** More than any project needs, unless its includes or macros multiply. */
const SCAN_CHARACTERS = 1e8;
const SCAN_CHARACTERS_PER_BYTE = 8;

const FIELDS_OF_KINDS: ["variables" | "targets" | "features" | "fpmProfile", ProjectKind[]][] = [
  ["variables", ["cmake", "make"]],
  ["targets", ["cmake", "make"]],
  ["features", ["fpm"]],
  ["fpmProfile", ["fpm"]],
];

export type Planned = { plan: BuildPlan } | { refused: Diagnostic[] };

/** What the planner must know of the compiler. */
export interface CompilerFacts {
  predefined: string[];
  names: Dialect["names"];
  stock: Stock;
}

function checkKind(project: Project, request: JobRequest, kind: ProjectKind): void {
  const refuse = (message: string) => new InvalidProject([projectError(message)]);
  if (kind !== "plain" && !MARKERS[kind].some((marker) => project.has(marker))) {
    throw refuse(`The kind is "${kind}", but there is no ${MARKERS[kind].at(-1)} in the project's root.`);
  }
  for (const [field, kinds] of FIELDS_OF_KINDS) {
    if (kinds.includes(kind) || Object.keys(request[field] ?? "").length === 0) continue;
    throw refuse(
      `"${field}" is for ${kinds.join(" and ")} projects, and this one is built as "${kind}". Remove it, or set "kind".`,
    );
  }
}

function launcherFor({ ranks = 1 }: JobRequest, stock: Stock, model: () => "mpi" | "coarrays"): string[] | undefined {
  if (ranks === 1) return undefined;
  requireLibrary(model(), stock);
  return [model() === "mpi" ? "mpiexec" : "cafrun", "-n", String(ranks)];
}

function planSources(
  context: ScanContext,
  kind: SourcePlan["kind"],
  request: JobRequest,
  flags: string[],
  { names, stock }: CompilerFacts,
): BuildPlan {
  const { project } = context;
  // Cases are inputs for one program, chosen as for a run.
  const action = request.cases && request.action === "test" ? "run" : request.action;
  const choice = { ...request, action, libraries: stock.libraries.map(({ name }) => name) };
  const planWith = (all: string[]) =>
    kind === "fpm" ? planFpm(context, choice, all, names) : planPlainTree(context, choice, all);
  let plan = planWith(flags);
  const isOpenMpSettled = flags.some((flag) => /^-(f|fi|q|fno-)openmp$/.test(flag));
  const usedBy = () =>
    librariesUsed(project, plan, stock.libraries).filter((name) => name !== "openmp" || !isOpenMpSettled);
  // It turns comments into code, so the sources are read again.
  if (usedBy().includes("openmp")) plan = planWith([...flags, stock.family === "ifx" ? "-qopenmp" : "-fopenmp"]);
  for (const name of plan.libraries ?? []) requireLibrary(name, stock);
  const used = [...usedBy(), ...(plan.libraries ?? [])];
  const launcher = launcherFor(request, stock, () => (wantsImages(plan, used) ? "coarrays" : "mpi"));
  const notes = [...plan.notes, ...plan.steps.flatMap(({ source }) => hiddenCuts(project, source))];
  const linked = launcher?.[0] === "cafrun" ? [...used, "coarrays"] : used;
  return { ...withLibraries({ ...plan, notes }, linked, stock.libraries, flags), launcher };
}

export function planBuild(project: Project, request: JobRequest, compiler: CompilerFacts): Planned {
  const budget = new ScanBudget(SCAN_CHARACTERS + SCAN_CHARACTERS_PER_BYTE * project.size);
  const context = { project, budget, predefined: compiler.predefined };
  const kind = detectKind(project, request.kind);
  const flags = normalFlags(request.flags);
  try {
    checkKind(project, request, kind);
    if (kind === "plain" || kind === "fpm") return { plan: planSources(context, kind, request, flags, compiler) };
    if (kind !== "cmake" && kind !== "make") return { refused: [projectError(`The kind "${kind}" cannot be built.`)] };
    const ownFlags = kind === "make" && choosesFlags(project, request.variables);
    const hasCoarrays = () => buildFileText(project).some(({ text }) => /\bcaf\b|-fcoarray=lib/.test(text));
    const launcher = launcherFor(request, compiler.stock, () => (hasCoarrays() ? "coarrays" : "mpi"));
    return { plan: { kind, flags, ownFlags, launcher } };
  } catch (error) {
    if (error instanceof InvalidProject) return { refused: error.diagnostics };
    if (!(error instanceof ScanBudgetSpent)) throw error;
    return {
      refused: [projectError("The includes or macros expand to far more text than the project holds.")],
    };
  }
}
