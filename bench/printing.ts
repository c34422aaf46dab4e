import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Benchmark, check, ratioRow, submit } from "./rig.ts";

const LINES = 1_000_000;
const ROUNDS = 5;
const SOURCE = `do i = 1, ${LINES}\n  print *, i\nend do\nend\n`;

/** Writing to a file is the fastest native case: the runtime buffers it, and a kill loses the buffer. */
export const printing: Benchmark = async (rig) => {
  writeFileSync(join(rig.folder, "lines.f90"), SOURCE);
  await rig.bare("gfortran -g -fcheck=all lines.f90 -o lines");
  const [native, service]: [number[], number[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    native.push((await rig.bare("./lines > lines.txt")).milliseconds);
    const [run] = (await submit(rig, { files: { "lines.f90": SOURCE }, limits: { outputKiB: 16_384 } })).runs;
    check(run?.stdout.length === 13 * LINES, "output is missing", run?.stdout.length);
    service.push(run?.wallMs ?? Number.NaN);
  }
  return [ratioRow("A run that prints a million lines / native, to a file", service, native)];
};
