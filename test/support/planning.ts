import { jobRequestSchema } from "../../core/request.ts";
import { planBuild } from "../../fortran/plan/planner.ts";
import { Project } from "../../fortran/project.ts";
import { ScanBudget } from "../../fortran/scan/budget.ts";
import { scanSource } from "../../fortran/scan/scan.ts";
import { kindOf } from "../../fortran/source/kinds.ts";

const predefined = ["__GFORTRAN__ 1", "__GNUC__ 12"];

export const SEEDED = { seed: 20261220, numRuns: 200 };

export const projectOf = (files) =>
  new Project(Object.entries(files).map(([path, text]) => ({ name: path, path, bytes: Buffer.from(text) })));

/** Scans the first of `files`. */
export function scan(files, flags = []) {
  const [path] = Object.keys(files);
  const context = { project: projectOf(files), budget: new ScanBudget(1e8), predefined };
  const source = scanSource(context, path, kindOf(path), { flags });
  const names = (list) => list.map(({ name }) => name);
  return { ...source, uses: names(source.uses), provides: names(source.provides), externals: names(source.externals) };
}

export function plan(files, request = {}) {
  const planned = planBuild(projectOf(files), jobRequestSchema.parse({ files, ...request }), {
    predefined,
    names: ["gfortran"],
    stock: { family: "gfortran", libraries: [], image: { isSlim: true, awaitsFull: false }, offered: [] },
  });
  return { ...planned, ...planned.plan, order: planned.plan?.steps?.map(({ source }) => source.path) };
}
