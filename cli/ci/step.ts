/** What the GitHub Action and the GitLab template run: the command, with their settings as its arguments and no shell. */
import { splitWords } from "../../fortran/shell-words.ts";
import { EXIT } from "../exit-codes.ts";
import { printCommands, underGitHub, warn } from "../report/streams.ts";
import { annotation } from "./annotations.ts";

const COMMANDS = ["test", "check", "build", "run"];
/** Settings that are options of the same name. */
const OPTIONS = [
  ...["url", "compiler", "profile", "flags", "junit", "sarif", "code-quality"],
  ...["baseline", "save-baseline", "retry-seconds", "coverage", "kind", "root", "ranks"],
];
/** The same, for options that may be repeated. Each line is one value. */
const LISTS = ["tests", "exclude-tests", "label", "exclude-label", "exclude"];

const variableOf = (name: string) =>
  (underGitHub ? `INPUT_${name}` : `FORTYARD_${name.replaceAll("-", "_")}`).toUpperCase();
const setting = (name: string) => process.env[variableOf(name)]?.trim() ?? "";

function refuse(name: string, fault: string): never {
  const message = `${underGitHub ? `The input "${name}"` : variableOf(name)} ${fault}.`;
  warn(message);
  if (underGitHub) printCommands("stderr", [annotation({ severity: "error", message }, "Fortyard")]);
  process.exit(EXIT.usageOrService);
}

const linesOf = (text: string) => text.split("\n").flatMap((line) => line.trim() || []);

/** Nothing if it is not set. */
function isOn(name: string): boolean | undefined {
  const value = setting(name).toLowerCase();
  if (!["", "true", "false"].includes(value)) refuse(name, "must be true or false");
  return value ? value === "true" : undefined;
}

function commandLine(): string[] {
  if (!setting("url") && !process.env.FORTYARD_URL) refuse("url", "must be the address of a Fortyard service");
  const command = setting("command") || "test";
  if (!COMMANDS.includes(command)) refuse("command", `must be one of ${COMMANDS.join(", ")}`);
  const requiresTests = isOn("require-tests");
  const paths = linesOf(setting("path") || ".").map((path) => path.replace(/^-/, "./-"));
  return [
    ...[command, ...paths],
    ...(command === "run" ? ["--stdin=/dev/null"] : []),
    ...OPTIONS.flatMap((name) => (setting(name) ? `--${name}=${setting(name)}` : [])),
    ...LISTS.flatMap((name) => linesOf(setting(name)).map((value) => `--${name}=${value}`)),
    ...(isOn("fail-on-slowdown") ? ["--fail-on-slowdown"] : []),
    ...(requiresTests === undefined ? [] : [requiresTests ? "--require-tests" : "--no-require-tests"]),
    ...splitWords(setting("options")),
  ];
}

// The key goes by the environment, since any process may read another's arguments.
if (setting("api-key")) process.env.FORTYARD_API_KEY = setting("api-key");
process.argv.splice(2, Infinity, ...commandLine());
await import("../main.ts");
