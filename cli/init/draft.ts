import { flagFault, flagWords, normalFlags } from "../../core/flags.ts";
import type { Settings } from "../../fortran/settings/schema.ts";
import { splitWords } from "../../fortran/shell-words.ts";

type Filter = "tests" | "exclude-tests" | "label" | "exclude-label";

/** Fortyard chooses these itself. */
const OURS = /^(CMAKE_\w+_COMPILER|CMAKE_INSTALL_PREFIX|CMAKE_MAKE_PROGRAM|prefix|libdir|FC|F77|F90|CC|CXX)$/;

/** It is known only to the CI, or differs from one of its runs to the next. */
export const varies = (text: string) => /\$(?!PWD\b)|`/.test(text);

/** The globs that match what one of CTest's regular expressions does, if it is that simple. */
function globsOf(expression: string): string[] | undefined {
  const [, before = "", choices = expression, after = ""] = expression.match(/^([^()|]*)\(([^()]*)\)([^()|]*)$/) ?? [];
  const globs = choices
    .split("|")
    .map((choice) =>
      `*${before}${choice}${after}*`
        .replace(/\\\.|\.\*|\./g, (part) => ({ "\\.": ".", ".*": "\0" })[part] ?? "?")
        .replace(/^\*\^|\$\*$/g, ""),
    );
  const isSimple =
    globs.every((glob) => !/[\\^$+()[\]{}*]/.test(glob.replace(/^\*|\*$/g, ""))) && !expression.includes("?");
  return isSimple ? globs.map((glob) => glob.replace(/[*\0]+/g, "*")) : undefined;
}

/** A fortyard.toml in the making, and what could not go into it. */
export class Draft {
  readonly settings: Settings = {};
  readonly leftOver = new Set<string>();
  private readonly seen = new Set<string>();
  /** Where in the CI the command being read stands. */
  place = "";

  leave(what: string, why: string): void {
    this.leftOver.add(`${this.place && `${this.place}: `}${what.slice(0, 100)}: ${why}`);
  }

  /** A job may configure or test several times over, and a file holds only one way. */
  isFirst(what: string): boolean {
    if (this.seen.has(what)) this.leave(what, "only its first call is read");
    return this.seen.size < this.seen.add(what).size;
  }

  variable(assignment: string): void {
    const [, name, value = ""] = assignment.match(/^([A-Za-z_][\w.:-]*?)(?::[A-Z]+)?=(.*)$/s) ?? [];
    if (name && OURS.test(name)) return;
    if (!name || varies(value)) this.leave(assignment, "its value is not fixed");
    else if (/(^|;)(~|\.\.\/)/.test(value))
      this.leave(assignment, "it leads outside the project; install to $PREFIX in setup");
    else if (/test/i.test(name) && /^(off|false|no|0)$/i.test(value)) this.leave(assignment, "it may turn tests off");
    else this.settings.variables = { [name]: value, ...this.settings.variables };
  }

  flags(text: string): void {
    for (const flag of normalFlags(splitWords(text.replace(/\$\{\{.*?\}\}/g, (part) => part.replaceAll(" ", ""))))) {
      const fault = varies(flag) ? "its value is not fixed" : flagFault(flag) && `it ${flagFault(flag)}`;
      if (/coverage|profile-arcs/.test(flag)) this.leave(flag, "use --coverage lcov.info");
      else if (fault) this.leave(flag, fault);
      else if (!this.settings.flags?.includes(flag))
        this.settings.flags = [...(this.settings.flags ?? []), ...flagWords([flag])];
    }
  }

  filter(key: Filter, patterns: string[]): void {
    this.settings[key] = [...new Set([...(this.settings[key] ?? []), ...patterns])];
  }

  filterByExpression(key: Filter, expression: string): void {
    const globs = /\$[\w{]/.test(expression) ? undefined : globsOf(expression);
    if (globs) this.filter(key, globs);
    else this.leave(expression, `write this filter as globs under ${key}`);
  }

  furtherTest(run: string, name: string): void {
    const { test = [] } = this.settings;
    if (test.some((other) => other.run === run)) return;
    const isTaken = test.some((other) => other.name === name);
    this.settings.test = [...test, { name: isTaken ? `${name}-${test.length + 1}` : name, run }];
  }
}
