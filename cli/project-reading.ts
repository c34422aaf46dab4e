/** All the files that a job is sent: the user's own, and those that they depend on. */
import { statSync } from "node:fs";
import { exclusion } from "../fortran/settings/exclusion.ts";
import { Client } from "./client.ts";
import { withSubmodules } from "./fetching/submodules.ts";
import type { JobOptions } from "./job-request.ts";
import { type LocalProject, readLocalProject } from "./local-files.ts";

/** The libraries that every one of the compilers has. A service that cannot say has none. */
async function commonLibraries(client: Client, compilers: string[]): Promise<string[]> {
  const offered = await client.compilers().catch(() => []);
  const [first = [], ...others] = (compilers.length > 0 ? compilers : ["gfortran"]).map(
    (id) => offered.find((each) => each.id === id && each.available)?.libraries ?? [],
  );
  return first.filter((name) => others.every((libraries) => libraries.includes(name)));
}

export async function readProject(paths: string[], options: JobOptions, compilers: string[]): Promise<LocalProject> {
  const [only = ""] = paths;
  const isArchive =
    paths.length === 1 &&
    /\.(zip|tar|tgz|tar\.gz)$/i.test(only) &&
    !statSync(only, { throwIfNoEntry: false })?.isDirectory();
  // These need libraries that most commands can do without loading.
  const project = isArchive
    ? await (await import("./remote-files.ts")).readLocalArchive(only)
    : await withSubmodules(readLocalProject(paths, options.exclude), paths);
  for (const path of isArchive ? [...project.files.keys()].filter(exclusion(options.exclude ?? [])) : [])
    project.files.delete(path);
  if (![...project.files.keys()].some((path) => `/${path}`.endsWith("/fpm.toml"))) return project;
  const { action, profile = "debug", fpmProfile, kind, root } = options;
  const libraries = await commonLibraries(new Client({ url: options.url, retrySeconds: 0 }), compilers);
  const choice = { action, profile, fpmProfile, kind, root, features: featuresOf(options), libraries };
  return (await import("./remote-files.ts")).withDependencies(project, choice, compilers);
}

export const featuresOf = ({ features }: JobOptions) => features?.split(/[\s,]+/).filter(Boolean) ?? [];
