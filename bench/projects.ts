import { mkdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { type Benchmark, check, median, type Rig, type Row, ratioRow, submit, timed } from "./rig.ts";

const FLAGS = "-g -fcheck=all -fbacktrace -fcoarray=single";
const LAYER_WIDTH = 10;
const SIZES = [
  { modules: 200, rounds: 3 },
  { modules: 2000, rounds: 1 },
];
const EDITS = 5;

/** Modules lie in layers, and each uses two of the layer before. */
function usesOf(index: number): number[] {
  const layerStart = index - (index % LAYER_WIDTH) - LAYER_WIDTH;
  return layerStart < 0 ? [] : [0, 3].map((offset) => layerStart + ((index + offset) % LAYER_WIDTH));
}

function moduleSource(index: number, constant: number): string {
  const uses = usesOf(index);
  return `module m${index}
${uses.map((used) => `  use m${used}, only: f${used}\n`).join("")}  implicit none
  private
  public :: f${index}
contains
  integer function f${index}(depth) result(total)
    integer, intent(in) :: depth
    integer :: i, values(8)
    values = [(i + ${constant}, i = 1, size(values))]
    total = sum(values)
${uses.map((used) => `    if (depth > 0) total = total + f${used}(depth - 1)\n`).join("")}  end function
end module
`;
}

/** `salt` makes every file new to the cache. */
function generate(modules: number, salt: number): Record<string, string> {
  const indices = Array.from({ length: modules }, (_, index) => index);
  const top = indices.slice(-LAYER_WIDTH);
  const main = `program main\n${top.map((index) => `  use m${index}\n`).join("")}${top.map((index) => `  print *, f${index}(2)\n`).join("")}end program\n`;
  return {
    "main.f90": `! ${salt}\n${main}`,
    ...Object.fromEntries(indices.map((index) => [`m${index}.f90`, moduleSource(index, salt)])),
  };
}

function makefile(modules: number): string {
  const indices = Array.from({ length: modules }, (_, index) => index);
  const objects = (list: number[]) => list.map((index) => `m${index}.o`).join(" ");
  return [
    `main: main.o ${objects(indices)}\n\tgfortran ${FLAGS} -o $@ $^`,
    `%.o: %.f90\n\tgfortran ${FLAGS} -c $<`,
    `main.o: ${objects(indices.slice(-LAYER_WIDTH))}`,
    ...indices.map((index) => `m${index}.o: ${objects(usesOf(index))}`),
  ].join("\n");
}

async function timeMake(
  { folder, bare }: Rig,
  files: Record<string, string>,
  modules: number,
  salt: number,
): Promise<number> {
  const cwd = join(folder, `project-${salt}`);
  mkdirSync(cwd);
  for (const [name, text] of Object.entries({ ...files, Makefile: makefile(modules) }))
    writeFileSync(join(cwd, name), text);
  return (await bare(`make --silent -C "$0" -j${availableParallelism()}`, cwd)).milliseconds;
}

function timeService(rig: Rig, files: Record<string, string>, compiled: number): Promise<number> {
  return timed(async () => {
    const { build } = await submit(rig, { files, action: "build" });
    check(build.compiled === compiled, `not ${compiled} files were compiled`, build);
  });
}

export const projects: Benchmark = async (rig) => {
  const rows: Row[] = [];
  const overheads: number[] = [];
  let salt = 0;
  for (const { modules, rounds } of SIZES) {
    const times = { make: [] as number[], cold: [] as number[], edit: [] as number[], unchanged: [] as number[] };
    for (let round = 0; round < rounds; round++) {
      const files = generate(modules, ++salt);
      times.make.push(await timeMake(rig, files, modules, salt));
      times.cold.push(await timeService(rig, files, modules + 1));
      for (let edit = 1; edit <= EDITS; edit++) {
        times.edit.push(await timeService(rig, { ...files, "m0.f90": moduleSource(0, 1000 * edit + salt) }, 1));
        times.unchanged.push(await timeService(rig, files, 0));
      }
    }
    rows.push(ratioRow(`${modules} modules, cold / make -j`, times.cold, times.make, 1.1));
    rows.push(ratioRow(`${modules} modules, one body edited / cold`, times.edit, times.cold, 0.15));
    overheads.push(median(times.unchanged) / modules);
  }
  // With nothing to compile or link, a job is only transfer, planning and cache look-ups.
  const [small = 0, large = 0] = overheads;
  const measured = `${(large / small).toFixed(2)} × (${large.toFixed(2)} ms / ${small.toFixed(2)} ms)`;
  return [
    ...rows,
    {
      work: "Planning and transfer for each module, at 2000 / at 200",
      measured,
      target: "1.25 × (linear)",
      met: large / small <= 1.25,
    },
  ];
};
