import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { BARE } from "./latency.ts";
import { newProgram, runOnService } from "./programs.ts";
import { type Benchmark, check, inParallel, type Rig, ratioRow, timed } from "./rig.ts";

const PROGRAMS = 200;
const CLIENTS = 16;
const ROUNDS = 3;

async function timeXargs({ folder, bare }: Rig): Promise<number> {
  const names = Array.from({ length: PROGRAMS }, (_, index) => `p${index}.f90`);
  for (const name of names) writeFileSync(join(folder, name), newProgram().source);
  writeFileSync(join(folder, "list"), names.join("\n"));
  const { stdout, milliseconds } = await bare(`xargs -a list -n 1 -P ${availableParallelism()} sh -c "$0"`, BARE);
  check(stdout.trim().split("\n").length === PROGRAMS, "xargs ran too few programs", stdout);
  return milliseconds;
}

export const throughput: Benchmark = async (rig) => {
  const [bare, service]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    bare.push(await timeXargs(rig));
    service.push(await timed(() => inParallel(CLIENTS, PROGRAMS, () => runOnService(rig, newProgram(), 1))));
  }
  return [ratioRow(`${PROGRAMS} programs, ${CLIENTS} clients / xargs -P`, service, bare, 1.25)];
};
