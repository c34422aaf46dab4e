import { normalFlags } from "../../core/flags.ts";
import type { Diagnostic, ProjectKind } from "../../core/job.ts";
import type { JobRequest } from "../../core/request.ts";
import { planFpm } from "../fpm/plan.ts";
import type { Project } from "../project.ts";
import { ScanBudget, ScanBudgetSpent } from "../scan/budget.ts";
import { choosesFlags } from "../scripts/makefile.ts";
import type { Dialect } from "../toolchains/toolchain.ts";
import { hiddenCuts } from "./cut-lines.ts";
import { planPlainTree } from "./plain-tree.ts";
import { type BuildPlan, InvalidProject, projectError } from "./plan.ts";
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

export function planBuild(project: Project, request: JobRequest, compiler: CompilerFacts): Planned {
  const budget = new ScanBudget(SCAN_CHARACTERS + SCAN_CHARACTERS_PER_BYTE * project.size);
  const context = { project, budget, predefined: compiler.predefined };
  const kind = detectKind(project, request.kind);
  const flags = normalFlags(request.flags);
  try {
    checkKind(project, request, kind);
    // Cases are inputs for one program, chosen as for a run.
    const choice = request.cases && request.action === "test" ? { ...request, action: "run" as const } : request;
    if (kind === "cmake" || kind === "make")
      return { plan: { kind, flags, ownFlags: kind === "make" && choosesFlags(project, request.variables) } };
    const plan =
      kind === "fpm" ? planFpm(context, choice, flags, compiler.names) : planPlainTree(context, choice, flags);
    const cuts = plan.steps.flatMap(({ source }) => hiddenCuts(project, source));
    return { plan: { ...plan, notes: [...plan.notes, ...cuts] } };
  } catch (error) {
    if (error instanceof InvalidProject) return { refused: error.diagnostics };
    if (!(error instanceof ScanBudgetSpent)) throw error;
    return {
      refused: [projectError("The includes or macros expand to far more text than the project holds.")],
    };
  }
}
