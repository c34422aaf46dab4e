/** What the command lines of build tools say that fortyard.toml can hold. */
import type { ProjectKind } from "../../core/job.ts";
import { placeFault, projectPath } from "../../core/paths.ts";
import { TEST_GOALS } from "../../fortran/scripts/goals.ts";
import { type Draft, varies } from "./draft.ts";

/** The values of an option, whether it is written `-X v`, `-Xv` or `--name=v`. */
function valuesOf(args: string[], ...names: string[]): string[] {
  return args.flatMap((word, index) => {
    if (names.includes(word)) return args[index + 1] ?? [];
    const joined = names.map((name) => (name.length === 2 ? name : `${name}=`)).find((start) => word.startsWith(start));
    return joined && word !== "-LE" ? word.slice(joined.length) : [];
  });
}

function setFolder(draft: Draft, key: "root" | "build-folder", folder: string | undefined, usual: string): void {
  if (folder === undefined || varies(folder) || placeFault(folder)) return;
  const path = projectPath(folder) || ".";
  if (path !== usual) draft.settings[key] ??= path;
}

function readCMake(draft: Draft, args: string[], directory: string): void {
  if (["--build", "--install", "-E", "-P", "--version"].includes(args[0] ?? "") || !draft.isFirst("cmake")) return;
  for (const preset of valuesOf(args, "--preset"))
    draft.leave(`--preset ${preset}`, "put its variables under [variables]");
  for (const definition of valuesOf(args, "-D")) draft.variable(definition);
  const [source] = valuesOf(args, "-S");
  const [folder = args.includes(".") && !source ? "." : undefined] = valuesOf(args, "-B");
  if (directory !== ".") return;
  setFolder(draft, "root", source, ".");
  if (!draft.settings.root) setFolder(draft, "build-folder", folder, "build");
}

function readCTest(draft: Draft, args: string[]): void {
  if (!draft.isFirst("ctest")) return;
  const filters = [
    ["tests", "-R", "--tests-regex"],
    ["exclude-tests", "-E", "--exclude-regex"],
    ["label", "-L", "--label-regex"],
    ["exclude-label", "-LE", "--label-exclude"],
  ] as const;
  for (const [key, ...names] of filters)
    for (const expression of valuesOf(args, ...names)) draft.filterByExpression(key, expression);
  const [jobs] = valuesOf(args, "-j", "--parallel").map(Number);
  if (jobs && jobs > 1) draft.settings.parallel = jobs;
}

function readMeson(draft: Draft, args: string[]): void {
  const [command = ""] = args;
  if (!/^(setup|test|configure|_?build\w*)$/.test(command) || !draft.isFirst(`meson ${command}`)) return;
  for (const type of valuesOf(args, "--buildtype")) draft.variable(`buildtype=${type}`);
  for (const option of valuesOf(args, "-D")) draft.variable(option);
  for (const [key, name] of [
    ["label", "--suite"],
    ["exclude-label", "--no-suite"],
  ] as const) {
    const suites = valuesOf(args, name).filter((suite) => !varies(suite));
    if (suites.length > 0) draft.filter(key, suites);
  }
}

function readFpm(draft: Draft, args: string[]): void {
  for (const flags of valuesOf(args, "--flag", "--link-flag")) draft.flags(flags);
  const [profile] = valuesOf(args, "--profile");
  const [features] = valuesOf(args, "--features");
  if (profile === "debug" || profile === "release") draft.settings.profile = profile;
  else if (profile && !varies(profile)) draft.settings["fpm-profile"] = profile;
  if (features && !varies(features)) draft.settings.features = features.split(",");
}

function readMake(draft: Draft, args: string[], directory: string): void {
  for (const word of args.filter((each) => /^\w+=/.test(each))) draft.variable(word);
  const goal = args.find((word) => /^[\w-]*(test|check)[\w-]*$/.test(word) && !valuesOf(args, "-C").includes(word));
  const isAtTop = directory === "." && valuesOf(args, "-C").length === 0;
  if (goal && isAtTop && !TEST_GOALS.includes(goal)) draft.furtherTest(`make ${goal}`, goal);
}

function readConfigure(draft: Draft, args: string[]): void {
  for (const word of args.filter((each) => !each.startsWith("--prefix"))) {
    const option = word.match(/^--((?:enable|disable|with|without)-.+)$/)?.[1];
    if (option || /^\w+=/.test(word))
      draft.variable(option && !option.includes("=") ? `${option}=yes` : (option ?? word));
    else draft.leave(word, 'only the kind "script" can give configure this');
  }
}

interface BuildCommand {
  /** Those whose builds it can be a part of. The first is the one that it shows. */
  kinds: ProjectKind[];
  read?(draft: Draft, args: string[], directory: string): void;
}

export const BUILD_COMMANDS = new Map<string, BuildCommand>([
  ["cmake", { kinds: ["cmake"], read: readCMake }],
  ["ctest", { kinds: ["cmake"], read: readCTest }],
  ["meson", { kinds: ["meson"], read: readMeson }],
  ["ninja", { kinds: ["meson", "cmake"] }],
  ["fpm", { kinds: ["fpm"], read: readFpm }],
  ["configure", { kinds: ["autotools"], read: readConfigure }],
  ["autoreconf", { kinds: ["autotools"] }],
  ["autogen.sh", { kinds: ["autotools"] }],
  ["bootstrap", { kinds: ["autotools"] }],
  ["make", { kinds: ["make", "autotools", "cmake"], read: readMake }],
]);
