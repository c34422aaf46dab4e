import { PREFIX_FOLDER } from "../../fortran/layout.ts";
import { expanded, hasCommands, PLACES } from "../../fortran/settings/recipe.ts";
import type { JobContext } from "../job-context.ts";

async function sandboxEnvironment({ stage, runner, maxima }: JobContext): Promise<Record<string, string>> {
  if (runner.sandbox.kind === "wasm") return {};
  const limits = { wallMs: 30_000, memoryMiB: maxima.buildMemoryMiB, outputBytes: 1 << 16 };
  const { stdout } = await stage.run({ kind: "tool", argv: ["env", "--null"], ...limits });
  return Object.fromEntries([...stdout.toString().matchAll(/(\w+)=([^\0]*)/g)].map(([, name, value]) => [name, value]));
}

function forCommands({ runner }: JobContext, usual: Record<string, string>): Record<string, string> {
  const { PREFIX } = PLACES;
  const { commands } = runner.toolchain;
  const searched = {
    PATH: `${PREFIX}/bin`,
    CMAKE_PREFIX_PATH: PREFIX,
    PKG_CONFIG_PATH: `${PREFIX}/lib/pkgconfig:${PREFIX}/share/pkgconfig:${PREFIX}/lib/x86_64-linux-gnu/pkgconfig`,
    CPATH: `${PREFIX}/include`,
    LIBRARY_PATH: `${PREFIX}/lib:${PREFIX}/lib/x86_64-linux-gnu`,
    LD_LIBRARY_PATH: `${PREFIX}/lib:${PREFIX}/lib/x86_64-linux-gnu`,
  };
  const paths = Object.entries(searched).map(([name, first]) => [
    name,
    usual[name] ? `${first}:${usual[name]}` : first,
  ]);
  return { FC: commands.fortran, CC: commands.c, PREFIX, ...Object.fromEntries(paths) };
}

/** Gives every later command what fortyard.toml promises and sets. No build that is cached may follow this. */
export async function applyEnvironment(job: JobContext): Promise<void> {
  const { recipe, stage } = job;
  if (!hasCommands(recipe) && Object.keys(recipe.environment).length === 0) return;
  const usual = await sandboxEnvironment(job);
  const promised = hasCommands(recipe) ? forCommands(job, usual) : {};
  if (hasCommands(recipe)) stage.addFolder(`${PREFIX_FOLDER}/include`);
  Object.assign(stage.environment, promised, expanded(recipe.environment, { ...usual, ...promised, ...PLACES }));
}
