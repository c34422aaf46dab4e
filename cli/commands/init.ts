import { existsSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { CurableError, codeOf } from "../../core/errors.ts";
import { SETTINGS_FILE } from "../../core/paths.ts";
import { intendedBuild } from "../../fortran/kinds/intent.ts";
import { filesUnder, Project } from "../../fortran/project.ts";
import { settingsSchema } from "../../fortran/settings/schema.ts";
import { Client } from "../client.ts";
import { draftFor } from "../init/carrying.ts";
import type { Draft } from "../init/draft.ts";
import { readLocalProject } from "../local-files.ts";
import { print } from "../report/streams.ts";
import { inert } from "../report/text.ts";

export interface InitOptions {
  force?: boolean;
  exclude?: string[];
  url?: string;
}

const GITHUB_STEP = `  - uses: OWNER/REPO/infra/github-action@REF   # Fortyard's repository, and a tag or commit of it
    with:
      url: https://fortyard.example.org
      api-key: \${{ secrets.FORTYARD_API_KEY }}`;

const GITLAB_JOB = `  include:
    - { project: GROUP/fortyard, ref: REF, file: infra/gitlab/fortyard.yml }
  fortran:
    extends: .fortyard
    variables:
      FORTYARD_SOURCE: https://gitlab.example.org/GROUP/fortyard.git
      FORTYARD_REF: REF
      FORTYARD_URL: https://fortyard.example.org`;

/** A compiler that the service lacks would have every job refused. If no service answers, all are kept. */
async function keepOffered(draft: Draft, url: string | undefined): Promise<void> {
  const all = await new Client({ url, retrySeconds: 0 }).compilers().catch(() => undefined);
  if (!all) return;
  const isOffered = (id: string) => all.some((each) => each.id === id && each.available);
  const { compilers = [] } = draft.settings;
  for (const id of compilers.filter((each) => !isOffered(each)))
    draft.leave(id, "the service does not offer this compiler");
  const offered = compilers.filter(isOffered);
  draft.settings.compilers = offered.some((id) => id.startsWith("gfortran")) ? offered : ["gfortran", ...offered];
}

function tomlOf(draft: Draft): string {
  const valid = Object.entries(draft.settings).filter(([key, value]) => {
    const fault = settingsSchema.safeParse({ [key]: value }).error?.issues[0]?.message;
    if (fault) draft.leave(key, fault);
    return !fault;
  });
  return `${stringify(Object.fromEntries(valid)).trimEnd()}\n`;
}

function write(path: string, text: string): void {
  try {
    writeFileSync(path, text);
  } catch (error) {
    throw new CurableError(`Cannot write ${path}: ${codeOf(error)}.`, "Check the folder's permissions.");
  }
}

export async function init(folder: string, { force, exclude, url }: InitOptions): Promise<void> {
  const path = join(folder, SETTINGS_FILE);
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new CurableError(`${folder} is not a folder.`, "Name the project's folder.");
  if (existsSync(path) && !force) throw new CurableError(`${path} exists already.`, "Pass --force to replace it.");
  const { files } = readLocalProject([folder], exclude);
  files.delete(SETTINGS_FILE);
  const project = new Project(filesUnder("", files));
  const { draft, job } = draftFor(project, intendedBuild(project, { action: "test" }) ?? { kind: "plain", root: "." });
  if (exclude) draft.settings.exclude = exclude;
  await keepOffered(draft, url);
  const toml = tomlOf(draft);
  write(path, toml);

  const leftOver = [...draft.leftOver].map((line) => `  ${line}`);
  const isGitLab = project.has(".gitlab-ci.yml") && !job?.file.startsWith(".github");
  const parts = [
    `Wrote ${path}, from ${job ? `the job ${job.name} of ${job.file}` : "the build files alone"}:`,
    toml.trimEnd().replace(/^(?=.)/gm, "  "),
    ...(leftOver.length > 0 ? [`Not carried over:\n${leftOver.join("\n")}`] : []),
    isGitLab ? `Paste this into .gitlab-ci.yml:\n${GITLAB_JOB}` : `Paste this step after the checkout:\n${GITHUB_STEP}`,
    `Try it with: fortyard test ${folder}`,
  ];
  print("stdout", inert(`${parts.join("\n\n")}\n`));
}
