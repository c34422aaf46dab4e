import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { readConfig } from "../core/config.ts";
import { imageName } from "../infra/images.ts";
import { toolchainNamed } from "../infra/toolchains.ts";
import { newProgram, runOnService, type SmallProgram } from "./programs.ts";
import { type Benchmark, check, type Rig, ratioRow, timed } from "./rig.ts";

const WARM_UP = 5;
const ROUNDS = 60;
const image = imageName(toolchainNamed("gfortran", readConfig({})));

export const BARE = 'gfortran -g -fcheck=all "$0" -o "$0.exe" && "./$0.exe"';

async function timeBare(rig: Rig, { source, output }: SmallProgram): Promise<number> {
  writeFileSync(join(rig.folder, "main.f90"), source);
  const { stdout, milliseconds } = await rig.bare(BARE, "main.f90");
  check(stdout === output, "bare gfortran gave a wrong result", stdout);
  return milliseconds;
}

async function runInNewContainer({ docker }: Rig, { source, output }: SmallProgram): Promise<void> {
  let printed = "";
  const sink = new Writable({
    write(chunk, _encoding, done) {
      printed += chunk;
      done();
    },
  });
  const command = ["sh", "-c", `cd /tmp && printf %s "$1" > "$0" && ${BARE}`, "main.f90", source];
  const [, container] = await docker.run(image, command, sink, {
    HostConfig: { NetworkMode: "none" },
  });
  await container.remove();
  check(printed.trim() === output.trim(), "a new container gave a wrong result", printed);
}

export const latency: Benchmark = async (rig) => {
  const times = { bare: [] as number[], fresh: [] as number[], again: [] as number[], container: [] as number[] };
  for (let round = 0; round < WARM_UP + ROUNDS; round++) {
    const program = newProgram();
    times.bare.push(await timeBare(rig, program));
    times.fresh.push(await timed(() => runOnService(rig, program, 1)));
    times.again.push(await timed(() => runOnService(rig, program, 0)));
    times.container.push(await timed(() => runInNewContainer(rig, program)));
  }
  for (const series of Object.values(times)) series.splice(0, WARM_UP);
  return [
    ratioRow("A small new program / bare", times.fresh, times.bare, 1.1),
    ratioRow("The same program again / bare", times.again, times.bare, 0.25),
    ratioRow("A new container for each job / bare", times.container, times.bare),
  ];
};
