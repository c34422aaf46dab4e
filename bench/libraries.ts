/** The full image: its libraries against the same by hand, and its small jobs against the slim image's. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Client } from "../cli/client.ts";
import { readConfig } from "../core/config.ts";
import { imageName } from "../infra/images.ts";
import { scratchHome, startScratchProcess } from "../infra/scratch.ts";
import { toolchainNamed } from "../infra/toolchains.ts";
import { openBareShell } from "./bare.ts";
import { newProgram, runOnService } from "./programs.ts";
import { type Benchmark, check, type Rig, type Row, ratioRow, submit, timed } from "./rig.ts";

const WARM_UP = 3;
const ROUNDS = 20;
const FLAGS = "-g -fcheck=all main.f90";

interface Work {
  title: string;
  /** A new program that prints `seed`. */
  source(seed: number): string;
  ranks?: number;
  byHand: string;
}

const WORKS: Work[] = [
  {
    title: "A small stdlib program / by hand, against the same library",
    source: (seed) => `use stdlib_linalg\nprint '(i0)', nint(det(reshape([${seed}d0, 5d0, 0d0, 1d0], [2, 2])))\nend\n`,
    byHand: `gfortran ${FLAGS} $(pkg-config --cflags --libs fortran_stdlib) && ./a.out`,
  },
  {
    title: "An MPI program on four ranks / bare mpifort and mpiexec",
    source: (seed) =>
      `use mpi_f08\ncall mpi_init()\ncall mpi_comm_rank(mpi_comm_world, me)\ncall mpi_reduce(me, k, 1, mpi_integer, mpi_sum, 0, mpi_comm_world)\nif (me == 0) print '(i0)', k - 6 + ${seed}\ncall mpi_finalize()\nend\n`,
    ranks: 4,
    // MPICH's own launcher, without the probe.
    byHand: `mpifort ${FLAGS} && mpiexec.hydra -n 4 ./a.out`,
  },
];

async function interleaved(
  title: string,
  most: number,
  rounds: number,
  sides: (round: number) => Promise<[number, number]>,
): Promise<Row> {
  const pairs: [number, number][] = [];
  for (let round = 0; round < WARM_UP + rounds; round++) pairs.push(await sides(round));
  const side = (index: 0 | 1) => pairs.slice(WARM_UP).map((pair) => pair[index]);
  return ratioRow(title, side(0), side(1), most);
}

function measure(rig: Rig, { title, source, ranks, byHand }: Work): Promise<Row> {
  return interleaved(title, 1.1, ROUNDS, async (round) => {
    const files = { "main.f90": source(round + 1) };
    writeFileSync(join(rig.folder, "main.f90"), files["main.f90"]);
    const bare = await rig.bare(byHand);
    let printed: string | undefined;
    const service = await timed(async () => {
      printed = (await submit(rig, { files, ranks })).runs[0]?.stdout;
    });
    check(printed === `${round + 1}\n` && bare.stdout === printed, "a wrong result", [printed, bare.stdout]);
    return [service, bare.milliseconds];
  });
}

export const libraries: Benchmark = async (slim) => {
  const home = scratchHome({ FORTYARD_IMAGE: "full" });
  const service = await startScratchProcess("serve", home.env);
  const bare = await openBareShell(
    slim.docker,
    imageName(toolchainNamed("gfortran", readConfig({})), "full"),
    slim.folder,
  );
  try {
    const full = { ...slim, client: new Client({ url: service.url }), bare: bare.shell };
    const small = (rig: Rig) => timed(() => runOnService(rig, newProgram(), 1));
    // They take turns to go first, since the second meets the first's tidying up.
    const both = async (round: number): Promise<[number, number]> => {
      const [first, second] = round % 2 ? [full, slim] : [slim, full];
      const [one, other] = [await small(first), await small(second)];
      return first === full ? [one, other] : [other, one];
    };
    const rows = [await interleaved("A small new program, full image / slim", 1.05, 5 * ROUNDS, both)];
    for (const work of WORKS) rows.push(await measure(full, work));
    return rows;
  } finally {
    await Promise.all([bare.close(), service.stop()]);
    home.remove();
  }
};
