import type { Kind, Order } from "../kinds/kind.ts";
import { buildFileText } from "../scripts/build-files.ts";
import { launcherFor } from "./launcher.ts";
import type { BuildPlan, ScriptPlan } from "./plan.ts";

/** For a kind whose own scripts do the planning. */
export function planScript(
  { name, title }: Kind<ScriptPlan["kind"]>,
  order: Order,
  { ownFlags }: { ownFlags: boolean },
): BuildPlan {
  const { project, request, compiler, flags, root } = order;
  const hasCoarrays = () => buildFileText(project).some(({ text }) => /\bcaf\b|-fcoarray=lib/.test(text));
  const launcher = launcherFor(request, compiler.stock, () => (hasCoarrays() ? "coarrays" : "mpi"));
  return { kind: name, title, root, flags, ownFlags, launcher, notes: [] };
}
