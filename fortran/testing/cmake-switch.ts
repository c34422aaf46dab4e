/** Why a CMake project that has tests lists none. */

import { ADDS_TEST } from "../kinds/cmake.ts";
import { fromRoot, isBelow, type Site } from "../kinds/kind.ts";
import { isVendored } from "../plan/roles.ts";
import { type BuildFile, buildFileText, isCMakeFile, lineAt } from "../scripts/build-files.ts";
import type { Sign } from "./signs.ts";

const COMMAND = /^[ \t]*(\w+)[ \t]*\(([^()]{0,500})/gm;
const ABOUT_TESTS = /(^|_|build|enable|with|unit)test/i;
const AGAINST = /(^|_)(skip|disable|no|without)(_|test)/i;
const TRUE = /^(on|1|true|yes|y)$/i;
const MOST_CONDITIONS = 20;

/** A variable, and the value that may turn tests on. */
export type Switch = [name: string, value: "ON" | "OFF"];

/** The conditions under which a file turns tests on, adds them or enters their folder. */
function guardsIn(text: string): string[] {
  const [open, guards]: [string[], Set<string>] = [[], new Set()];
  for (const [whole, written = "", words = ""] of text.matchAll(COMMAND)) {
    const command = written.toLowerCase();
    if (command === "endif" || command === "elseif") open.pop();
    if (command === "if" || command === "elseif") open.push(words.replace(/\s+/g, " ").trim());
    const entersTests = /^(add_subdirectory|include)$/.test(command) && /test/i.test(words);
    if (entersTests || command === "enable_testing" || ADDS_TEST.test(whole))
      for (const condition of open.slice(-MOST_CONDITIONS)) guards.add(condition);
  }
  return [...guards];
}

/** A name may be put together, as in `${PROJECT_NAME}_TESTS`. */
function isNamedIn(condition: string, name: string): boolean {
  const ends = (word: string) => word.slice(word.lastIndexOf("}") + 1);
  const words = condition.replace(/\$\{(\w+)\}(?![\w-])/g, "$1").split(/[\s"]+/);
  return words.some((word) => word === name || (word.includes("}") && ends(word) !== "" && name.endsWith(ends(word))));
}

/** `cache` is CMakeCache.txt, which has each option's value as it turned out. */
function switchesFor(guards: string[], cache: string): Switch[] {
  const options = [...cache.matchAll(/^([\w.+-]+):(?:BOOL|UNINITIALIZED)=(.*)$/gm)].slice(0, 5000);
  const blocking = options
    .map(([, name = "", value = ""]) => ({ name, isOn: TRUE.test(value) }))
    .filter(({ name, isOn }) => isOn === AGAINST.test(name));
  const guarding = blocking.filter(({ name }) => guards.some((condition) => isNamedIn(condition, name)));
  const aboutTests = (all: typeof blocking) => all.filter(({ name }) => ABOUT_TESTS.test(name));
  const undeclared = guards
    .flatMap((condition) => condition.match(/[A-Za-z_]\w*/g) ?? [])
    .filter((name) => ABOUT_TESTS.test(name) && !AGAINST.test(name) && !cache.includes(`${name}:`))
    .map((name) => ({ name, isOn: false }));
  const best =
    [aboutTests(guarding), undeclared, guarding, aboutTests(blocking)].find(({ length }) => length > 0) ?? [];
  return [...new Map(best.map(({ name, isOn }): Switch => [name, isOn ? "OFF" : "ON"]))].slice(0, 4);
}

const filesOf = ({ project, root }: Site) =>
  buildFileText(project, (path) => isBelow(root, path) && isCMakeFile(path) && !isVendored(fromRoot(root, path)));

const guardsOf = (files: BuildFile[]) => files.flatMap(({ text }) => guardsIn(text)).slice(0, MOST_CONDITIONS);

/** Those that plainly turn tests on. The shortest name comes first, since longer ones add such things as slow tests. */
export function testSwitches(site: Site, cache: string): Switch[] {
  const switches = switchesFor(guardsOf(filesOf(site)), cache).filter(([name]) => ABOUT_TESTS.test(name));
  return switches.sort(([a], [b]) => a.length - b.length);
}

export function signInCMake(site: Site, cache: string): Sign | undefined {
  const { project, root } = site;
  const files = filesOf(site);
  const adding = files.find(({ text }) => ADDS_TEST.test(text));
  if (!adding) return undefined;
  const file = project.nameOf(adding.path);
  const sign = {
    file,
    line: lineAt(adding.text, adding.text.search(ADDS_TEST)),
    message: `${file} adds tests for CTest`,
  };
  const guards = guardsOf(files);
  const switches = switchesFor(guards, cache).map(([name, value]) => `--var ${name}=${value}`);
  if (switches.length > 0)
    return { ...sign, hint: `They are behind an option. Turn them on with ${switches.join(" ")}.` };
  const top = files.filter(({ path }) => fromRoot(root, path) === "CMakeLists.txt" || path.endsWith(".cmake"));
  if (!top.some(({ text }) => /enable_testing|include\s?\(\s?CTest/i.test(text)))
    return { ...sign, hint: "Call enable_testing() in the top CMakeLists.txt." };
  const conditions = [...new Set(guards)].slice(0, 4).map((condition) => `if(${condition.slice(0, 100)})`);
  return conditions.length > 0
    ? { ...sign, hint: `One of their conditions does not hold: ${conditions.join(", ")}.` }
    : undefined;
}
