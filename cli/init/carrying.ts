/** Carries what a project's CI knows over to a fortyard.toml. */
import { posix } from "node:path";
import type { ProjectKind } from "../../core/job.ts";
import { markerOf } from "../../fortran/kinds/kind.ts";
import { KINDS } from "../../fortran/kinds/table.ts";
import { listOf } from "../../fortran/plan/plan.ts";
import type { Project } from "../../fortran/project.ts";
import { splitWords } from "../../fortran/shell-words.ts";
import { fullPackages } from "../../fortran/toolchains/full-image.ts";
import { BUILD_COMMANDS } from "./build-commands.ts";
import { Draft, varies } from "./draft.ts";
import { type CiCommand, type CiJob, ciJobsOf } from "./workflows.ts";

const TESTING = /\b(ctest|pytest|(fpm|meson|make|ninja)\b.*\b(tests?|check))\b|\/\S*test\S*\.sh/;
const OF_NO_ACCOUNT =
  /^(cd|mkdir|echo|ls|pwd|cat|which|env|printenv|export|set|source|true|if|then|else|fi|for|do|done|chmod|update-alternatives|add-apt-repository)$/;
const INSTALLS = /^(apt|apt-get|pip3?|conda|mamba|micromamba|brew|dnf|yum)$/;
const IN_IMAGE =
  /^(gfortran|gcc|g\+\+|build-essential|make|cmake|ninja|fypp|fpm|pip|python3?|numpy|matplotlib|pytest|pyyaml|pkg-config|lcov|mpich|lib(open)?blas-dev|liblapack-dev|libnetcdf-dev|(lib)?openmpi-\w+)(-?[\d.$].*|[=<>].*)?$/;
const FAMILIES: [string, RegExp][] = [
  ["flang", /\bflang/],
  ["ifx", /\b(ifx|ifort|oneapi)\b|(?<!-)\bintel\b/i],
  ["lfortran", /\blfortran\b/],
];

interface Call {
  program: string;
  args: string[];
  /** With the job's own variables put in. */
  text: string;
}

function callOf({ text: written }: CiCommand, { environment }: CiJob): Call {
  const text = written
    .replace(/\$\{\{ *github\.workspace *\}\}\/?|\$\{?GITHUB_WORKSPACE\}?\/?/g, "./")
    .replace(/\$\{\{ *env\.(\w+) *\}\}|\$\{?(\w+)\}?/g, (whole, a?: string, b = "") => environment.get(a ?? b) ?? whole)
    .replace(/\$\{\{.*?\}\}/g, (expression) => expression.replace(/[\s'"]/g, ""));
  const words = splitWords(text);
  const start = words.findIndex((word) => !/^(sudo|time|\w+=.*)$/s.test(word));
  const [path = "true", ...args] = start < 0 ? [] : words.slice(start);
  const isModule = /^python3?$/.test(path) && args[0] === "-m";
  return { text, program: isModule ? (args[1] ?? path) : posix.basename(path), args: args.slice(isModule ? 2 : 0) };
}

/** The job that is most like Fortyard's: it tests, on Linux, with gfortran. */
function likeliest(jobs: CiJob[]): CiJob | undefined {
  const scoreOf = ({ text, commands }: CiJob) =>
    4 * Number(commands.some((command) => TESTING.test(command.text))) +
    2 * Number(/ubuntu|linux/i.test(text)) +
    Number(/gfortran|gcc|gnu/i.test(text));
  const builds = (job: CiJob) =>
    job.commands.some((each) => TESTING.test(each.text) || BUILD_COMMANDS.has(callOf(each, job).program));
  return jobs.filter(builds).toSorted((a, b) => scoreOf(b) - scoreOf(a))[0];
}

function compilersOf(jobs: CiJob[], draft: Draft): string[] {
  const text = jobs.map((job) => [job.text, ...job.environment.values()].join("\n")).join("\n");
  const naming = text
    .split("\n")
    .filter((line) => /gfortran|gcc|gnu/i.test(line) && !/ubuntu|macos|windows/.test(line));
  const versions = naming.flatMap((line) => line.match(/(?<![\w.])(\d|1\d)(?![\w.])/g) ?? []).map(Number);
  const known = [...new Set(versions)].filter((version) => version >= 11 && version <= 16).sort();
  const other = text.match(/\b(nvfortran|nvidia-hpc|nagfor)\b/)?.[0];
  if (other) draft.leave(other, "Fortyard has no such compiler");
  return [
    ...(known.length > 0 ? known.map((version) => `gfortran-${version}`) : ["gfortran"]),
    ...FAMILIES.flatMap(([id, pattern]) => (pattern.test(text) ? id : [])),
  ];
}

/** Of the kinds that the job builds with, the one that Fortyard would choose anyway, or else the first. */
function kindOf(job: CiJob, project: Project, detected: ProjectKind): ProjectKind {
  const shown = job.commands.flatMap((each) => BUILD_COMMANDS.get(callOf(each, job).program)?.kinds.slice(0, 1) ?? []);
  const present = shown.filter((kind) => markerOf(KINDS[kind], { project, root: "." }));
  const drivers = present.some((kind) => kind !== "make") ? present.filter((kind) => kind !== "make") : present;
  return drivers.includes(detected) ? detected : (drivers[0] ?? detected);
}

/** A script that the CI runs, as a command that needs no chmod before it. Nothing, if the project lacks the script. */
function testCommand(project: Project, { text }: Call, directory: string): string | undefined {
  const script = text.match(/^\.\/\S+/)?.[0];
  const path = script && posix.join(directory, script);
  if (varies(text + directory) || (path && !project.has(path))) return undefined;
  const run = path && !project.isExecutable(path) ? `bash ${text}` : text;
  return directory === "." ? run : `cd ${directory} && ${run}`;
}

/** It gives back whether the command is dealt with. */
function carryOther(draft: Draft, project: Project, call: Call, directory: string): boolean {
  const { program, args, text } = call;
  const script = /^(bash|sh|python3?)$/.test(program) ? posix.basename(args[0] ?? "") : program;
  const isScript = text.startsWith("./") || script !== program;
  const isTest = program === "pytest" || (isScript && /test|check/i.test(text));
  const run = isTest && testCommand(project, call, directory);
  if (OF_NO_ACCOUNT.test(program) || args.includes("--version")) return true;
  if (INSTALLS.test(program)) {
    const had = fullPackages(undefined);
    const wanted = args.includes("install") ? args.filter((word) => /^[\w.]/.test(word) && word !== "install") : [];
    const lacking = wanted.filter((name) => !IN_IMAGE.test(name) && !had.includes(name));
    if (lacking.length > 0)
      draft.leave(`${program} install ${lacking.join(" ")}`, "the image may lack these; see FORTYARD_IMAGE_PACKAGES");
  } else if (/^(lcov|gcov|gcovr|genhtml|codecov)/.test(program)) draft.leave(program, "use --coverage lcov.info");
  else if (run) draft.furtherTest(run, script);
  else return false;
  return true;
}

function carryJob(draft: Draft, project: Project, job: CiJob, kind: ProjectKind): void {
  let [step, directory, isTold] = [0, ".", false];
  for (const command of job.commands) {
    if (command.step !== step) [step, directory, isTold] = [command.step, command.directory ?? ".", false];
    draft.place = command.place;
    const call = callOf(command, job);
    const known = BUILD_COMMANDS.get(call.program);
    if (call.program === "cd") directory = posix.join(directory, call.args[0] ?? ".").replace(/\/$/, "");
    if (known?.kinds.includes(kind)) known.read?.(draft, call.args, directory);
    else if ((known ? call.args.includes("--version") : carryOther(draft, project, call, directory)) || isTold)
      continue;
    else {
      const offline = /^(curl|wget|git)$/.test(call.program) ? "jobs have no network" : undefined;
      const otherKind = known && `a job builds in one way; add a step with --kind ${known.kinds[0]}`;
      draft.leave(
        call.text,
        `${otherKind ?? offline ?? "if the build needs it, add it to setup"}. The rest of the step may be left out too`,
      );
      isTold = true;
    }
  }
  draft.place = job.file;
  for (const [name, value] of job.environment) {
    if (/^(FFLAGS|FCFLAGS|FPM_FFLAGS)$/.test(name)) draft.flags(value);
    else if (/TOKEN|SECRET|PASSWORD|KEY|^(FC|F77|CC|CXX|CI|DEBIAN_FRONTEND|HOMEBREW_\w+|GCC_V\w*)$/.test(name))
      continue;
    else if (job.text.includes(`env.${name}`))
      continue; // it has been put in where it is used
    else if (varies(value)) draft.leave(name, "its value is not fixed");
    else draft.settings.environment = { ...draft.settings.environment, [name]: value };
  }
}

/** `detected` is how the project would be built with no fortyard.toml. */
export function draftFor(
  project: Project,
  detected: { kind: ProjectKind; root: string },
): { draft: Draft; job?: CiJob } {
  const [draft, jobs] = [new Draft(), ciJobsOf(project)];
  const job = likeliest(jobs);
  const kind = job ? kindOf(job, project, detected.kind) : detected.kind;
  Object.assign(draft.settings, { compilers: compilersOf(jobs, draft), kind });
  if (kind === detected.kind && detected.root !== ".") draft.settings.root = detected.root;
  // Its CI has none of the debug profile's checks, and may not pass them.
  if (job && KINDS[kind].isScripted) draft.settings.profile = "project";
  if (job) carryJob(draft, project, job, kind);
  draft.place = "";
  const others = jobs.filter((each) => each !== job && each.commands.length > 0).map(({ name }) => `job ${name}`);
  if (others.length > 0) draft.leftOver.add(`${listOf([...new Set(others)])}: only one job is read`);
  return { draft, job };
}
