import type { FpmChoice } from "../fpm/dependencies.ts";
import type { Order } from "../kinds/kind.ts";
import { librariesUsed, requireLibrary, wantsImages, withLibraries } from "../libraries/needs.ts";
import { hiddenCuts } from "./cut-lines.ts";
import { launcherFor } from "./launcher.ts";
import type { BuildPlan, SourcePlan } from "./plan.ts";
import type { Choice } from "./targets.ts";

/** For a kind whose build Fortyard plans itself. It adds the libraries and the launcher to what `planWith` gives. */
export function planSources(
  { project, root, request, recipe, flags, compiler: { stock } }: Order,
  planWith: (choice: Choice & FpmChoice, flags: string[]) => SourcePlan,
): BuildPlan {
  const choice = {
    ...request,
    root,
    // Cases are inputs for one program, chosen as for a run.
    action: request.cases && request.action === "test" ? "run" : request.action,
    libraries: stock.libraries.map(({ name }) => name),
    installsApplications: recipe.tests.length > 0,
  };
  let plan = planWith(choice, flags);
  const isOpenMpSettled = flags.some((flag) => /^-(f|fi|q|fno-)openmp$/.test(flag));
  const usedBy = () =>
    librariesUsed(project, plan, stock.libraries).filter((name) => name !== "openmp" || !isOpenMpSettled);
  let found = usedBy();
  // It turns comments into code, so the sources are read again.
  if (found.includes("openmp")) {
    plan = planWith(choice, [...flags, stock.family === "ifx" ? "-qopenmp" : "-fopenmp"]);
    found = usedBy();
  }
  for (const name of plan.libraries ?? []) requireLibrary(name, stock);
  const used = [...found, ...(plan.libraries ?? [])];
  const launcher = launcherFor(request, stock, () => (wantsImages(plan, used) ? "coarrays" : "mpi"));
  const notes = [...plan.notes, ...plan.steps.flatMap(({ source }) => hiddenCuts(project, source))];
  const linked = launcher?.[0] === "cafrun" ? [...used, "coarrays"] : used;
  return { ...withLibraries({ ...plan, notes }, linked, stock.libraries, flags), launcher, root };
}
