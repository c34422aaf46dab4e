import { posix } from "node:path";
import { configureArguments, needsGenerating, usesAutomake } from "../../fortran/kinds/autotools.ts";
import { has } from "../../fortran/kinds/kind.ts";
import type { JobContext, Runnable } from "../job-context.ts";
import { buildAutomakeTests } from "./automake.ts";
import { runMake } from "./make.ts";
import type { ScriptBuild } from "./script-build.ts";
import { usualName, wrapCompiler } from "./wrappers.ts";

const GENERATORS = ["autogen.sh", "bootstrap.sh", "bootstrap"];
/** Files arrive in no useful order, and make would generate the older ones again, with the very Automake that wrote them. */
const MAKE_COEVAL = `find . -type f \\( -name '*.a[cm]' -o -name '*.in' -o -name '*.m4' -o -name configure \\) -exec touch -d 2000-01-01 {} +`;

/** env makes a script whose interpreter is missing fail like any other command. */
function scriptCommand({ project, root }: JobContext, name: string): string[] {
  const path = posix.join(root, name);
  return [project.has(path) && !project.isExecutable(path) ? "sh" : "env", `./${name}`];
}

async function generate(build: ScriptBuild, environment: Record<string, string>): Promise<void> {
  const own = GENERATORS.find((name) => has(build.job, name));
  const argv = own ? scriptCommand(build.job, own) : ["autoreconf", "--force", "--install"];
  await build.configure(own ?? "autoreconf", { argv, environment: { ...environment, NOCONFIGURE: "1" } });
}

/** It builds among the sources, which is the only place that a hand-written script allows. */
export async function buildWithAutotools(build: ScriptBuild): Promise<Runnable[]> {
  const { job } = build;
  const { request, runner, root } = job;
  const wrapped = await wrapCompiler(build, runner.toolchain.dialect.profileFlags(request.profile, "bounds"));
  const environment = { ...wrapped, F77: usualName(build) };
  if (needsGenerating(job)) await generate(build, environment);
  else await build.ask({ argv: ["sh", "-c", MAKE_COEVAL] });
  const argv = [...scriptCommand(job, "configure"), ...configureArguments(request.variables)];
  await build.configure("configure", { argv, environment });
  const make = { argv: ["make"], environment, directory: root };
  return runMake(build, make, usesAutomake(job) ? buildAutomakeTests : undefined);
}
