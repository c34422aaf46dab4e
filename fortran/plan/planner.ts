import { normalFlags } from "../../core/flags.ts";
import type { Diagnostic } from "../../core/job.ts";
import type { JobRequest } from "../../core/request.ts";
import { type BuildChoice, chooseBuild, lackingTool, strayField } from "../kinds/choice.ts";
import { type CompilerFacts, type Kind, markerOf, type Order } from "../kinds/kind.ts";
import { KINDS } from "../kinds/table.ts";
import { PREFIX_FOLDER } from "../layout.ts";
import { cureForProgram } from "../libraries/absence.ts";
import type { Project } from "../project.ts";
import { ScanBudget, ScanBudgetSpent } from "../scan/budget.ts";
import { NO_RECIPE } from "../settings/recipe.ts";
import { type BuildPlan, InvalidProject, listOf, projectError } from "./plan.ts";

/** More than any project needs, unless its includes or macros multiply. */
const SCAN_CHARACTERS = 1e8;
const SCAN_CHARACTERS_PER_BYTE = 8;

const NO_SHELL = "This compiler's sandbox runs no build tools. Use a compiler that has a container, such as gfortran.";

export type Planned = { plan: BuildPlan } | { refused: Diagnostic[] };

const cureForTool = (tool: string, { stock, tools }: CompilerFacts) =>
  tools?.length === 0 ? NO_SHELL : cureForProgram(tool, stock);

function checkKind(kind: Kind, order: Order): void {
  const { request, root, compiler } = order;
  const refuse = (message: string, hint?: string) => new InvalidProject([{ ...projectError(message), hint }]);
  if (kind.markers.length > 0 && !markerOf(kind, order)) {
    const where = root === "." ? "the project's root" : root;
    throw refuse(`The kind is "${kind.name}", but there is no ${kind.markers.at(-1)} in ${where}.`);
  }
  const field = strayField(kind, request);
  if (field) {
    const takers = Object.values(KINDS).flatMap(({ name, fields }) => (fields.includes(field) ? name : []));
    throw refuse(
      `"${field}" is for ${listOf(takers)} projects, and this one is built as "${kind.name}". Remove it, or set "kind".`,
    );
  }
  const tool = lackingTool(kind, order, compiler.tools);
  if (tool) throw refuse(`The build needs ${tool}, which the sandbox lacks.`, cureForTool(tool, compiler));
}

function unmetNotes({ unmet, kind }: BuildChoice, { request, compiler }: Omit<Order, "root">): Diagnostic[] {
  if (!unmet) return [];
  const { marker, tool } = unmet;
  const message = `${marker} is not used, because the sandbox lacks ${tool}. The project is built as "${kind.name}".`;
  const severity = request.action === "test" ? "warning" : "note";
  return [{ ...projectError(message), severity, hint: cureForTool(tool, compiler) }];
}

function planChoice(choice: BuildChoice, given: Omit<Order, "root">): Planned {
  const order = { ...given, root: choice.root };
  const notes = [...choice.notes, ...unmetNotes(choice, given)];
  try {
    checkKind(choice.kind, order);
    const plan = choice.kind.plan(order);
    return { plan: { ...plan, notes: [...notes, ...plan.notes] } };
  } catch (error) {
    if (error instanceof ScanBudgetSpent)
      return { refused: [projectError("The includes or macros expand to far more text than the project holds.")] };
    if (!(error instanceof InvalidProject)) throw error;
    return choice.otherwise ? planChoice(choice.otherwise, given) : { refused: [...error.diagnostics, ...notes] };
  }
}

export function planBuild(project: Project, request: JobRequest, compiler: CompilerFacts, recipe = NO_RECIPE): Planned {
  const budget = new ScanBudget(SCAN_CHARACTERS + SCAN_CHARACTERS_PER_BYTE * project.size);
  const context = { project, budget, predefined: compiler.predefined };
  // No variable of the environment tells a Fortran compiler where modules are.
  const installed = recipe.setup.length > 0 ? [`-I${PREFIX_FOLDER}/include`] : [];
  const flags = [...normalFlags(request.flags), ...installed];
  const choice = chooseBuild(project, { request, recipe, tools: compiler.tools });
  return planChoice(choice, { project, context, request, recipe, flags, compiler });
}
