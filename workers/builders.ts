import type { BuildPlan, ScriptPlan } from "../fortran/plan/plan.ts";
import { buildSources } from "./build/build.ts";
import type { Built, JobContext } from "./job-context.ts";
import { buildWithAutotools } from "./scripts/autotools.ts";
import { buildWithCMake } from "./scripts/cmake.ts";
import { buildWithCommands } from "./scripts/commands.ts";
import { buildWithMake } from "./scripts/make.ts";
import { buildWithMeson } from "./scripts/meson.ts";
import { type Builder, ScriptBuild } from "./scripts/script-build.ts";

/** What carries out each kind that has scripts of its own. fortran/kinds/table.ts has what needs no sandbox. */
const BUILDERS: Record<ScriptPlan["kind"], Builder> = {
  cmake: buildWithCMake,
  make: buildWithMake,
  meson: buildWithMeson,
  autotools: buildWithAutotools,
  script: buildWithCommands,
};

export function build(job: JobContext, plan: BuildPlan): Promise<Built> {
  if ("steps" in plan) return buildSources(job, plan);
  const scripted = new ScriptBuild(job, plan);
  return scripted.carryOut(() => BUILDERS[plan.kind](scripted));
}
