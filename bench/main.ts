import { availableParallelism, cpus } from "node:os";
import { Client } from "../cli/client.ts";
import { withLifecycle } from "../cli/lifecycle.ts";
import { readConfig } from "../core/config.ts";
import { ensurePrograms } from "../infra/apt.ts";
import { imageName } from "../infra/images.ts";
import { ensureScratchCompilers, provideScratchEngine, scratchHome, startScratchProcess } from "../infra/scratch.ts";
import { toolchainNamed } from "../infra/toolchains.ts";
import { answers } from "./answers.ts";
import { openBareShell } from "./bare.ts";
import { latency } from "./latency.ts";
import { libraries } from "./libraries.ts";
import { capacity } from "./load/capacity.ts";
import { fairness } from "./load/fairness.ts";
import { refusals } from "./load/refusals.ts";
import { soak } from "./load/soak.ts";
import { stalling } from "./load/stalling.ts";
import { memory } from "./memory.ts";
import { printing } from "./printing.ts";
import { projects } from "./projects.ts";
import type { Benchmark } from "./rig.ts";
import { throughput } from "./throughput.ts";
import { wasm } from "./wasm.ts";

const usual = { latency, throughput, memory, printing, projects, wasm, answers, libraries };
const load = { soak, fairness, stalling, capacity, refusals };
const benchmarks: Record<string, Benchmark> = { ...usual, ...load };

const asked = process.argv.slice(2).flatMap((name) => (name === "load" ? Object.keys(load) : name));
const chosen = asked.length > 0 ? asked : Object.keys(usual);
if (chosen.some((name) => !Object.hasOwn(benchmarks, name))) {
  console.error(`Usage: npm run bench [-- ${Object.keys(benchmarks).join(" | ")} | load …]`);
  process.exit(2);
}

const compilers = chosen.includes("wasm") ? ["gfortran", "wasm"] : ["gfortran"];

await withLifecycle(async (lifecycle) => {
  await ensurePrograms(["redis-server"], lifecycle);
  const engine = await provideScratchEngine(compilers, lifecycle);
  const { docker, release } = engine;
  lifecycle.defer(release);
  if (chosen.includes("libraries")) await ensureScratchCompilers(engine, ["gfortran"], lifecycle, "full");
  const home = scratchHome({ FORTYARD_COMPILERS: compilers.join() });
  lifecycle.defer(async () => home.remove());
  const service = await startScratchProcess("serve", home.env);
  lifecycle.defer(async () => void (await service.stop()));
  const bare = await openBareShell(docker, imageName(toolchainNamed("gfortran", readConfig({}))), home.folder);
  lifecycle.defer(bare.close);
  const rig = {
    bare: bare.shell,
    client: new Client({ url: service.url }),
    docker,
    folder: home.folder,
    servicePid: service.child.pid ?? 0,
  };

  console.log(`\n${availableParallelism()} × ${cpus()[0]?.model}, Node ${process.version}\n`);
  console.log("| Work | Measured | At most | |\n|---|---|---|---|");
  for (const [name, benchmark] of Object.entries(benchmarks)) {
    if (!chosen.includes(name)) continue;
    for (const { work, measured, target, met } of await benchmark(rig)) {
      console.log(`| ${work} | ${measured} | ${target} | ${met === undefined ? "" : met ? "met" : "MISSED"} |`);
    }
  }
});
