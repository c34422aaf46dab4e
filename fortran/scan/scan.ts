import type { Project } from "../project.ts";
import type { SourceForm, SourceKind } from "../source/kinds.ts";
import type { ScanBudget } from "./budget.ts";
import { readCUnits } from "./c-units.ts";
import { findIncludes, type Includes } from "./includes.ts";
import { hasDirectives, LineReader } from "./lines.ts";
import { Macros } from "./macros.ts";
import { StatementReader } from "./statements.ts";
import { UnitReader, type Units } from "./units.ts";

/** How a file is to be compiled, apart from the profile. */
export interface SourceOptions {
  /** One word each, as the compiler takes them. `-D`, `-U` and `-I` among them are honoured here too. */
  flags: string[];
  /** Further flags for C and C++ alone. */
  foreignFlags?: Partial<Record<SourceKind["language"], string[]>>;
  /** The folders of installed libraries, searched after the project's own. */
  systemFolders?: string[];
  form?: SourceForm;
  preprocess?: boolean;
  /** What the debug profile checks at run time. The default is all. */
  checks?: "all" | "bounds";
  implicitNone?: boolean;
  explicitInterfaces?: boolean;
  openmp?: boolean;
}

export interface Source extends Units {
  path: string;
  language: SourceKind["language"];
  form: SourceForm;
  preprocess: boolean;
  /** It is preprocessed only because it holds directives. */
  preprocessedUnasked: boolean;
  options: SourceOptions;
  includes: Includes;
  /** The files that it includes in the branches that are taken. */
  inlined: Set<string>;
}

export interface ScanContext {
  project: Project;
  budget: ScanBudget;
  /** What the compiler itself defines, each as it would follow `#define`. */
  predefined: string[];
}

function lastOf<Value>(flags: string[], read: (flag: string) => Value | undefined): Value | undefined {
  return flags.map(read).findLast((value) => value !== undefined);
}

const switchOf = (on: RegExp, off: RegExp) => (flag: string) => on.test(flag) || (off.test(flag) ? false : undefined);

function fixedLineLength(flag: string): number | undefined {
  const length =
    flag.match(/^-ffixed-line-length[-=](\w+)$/)?.[1] ?? flag.match(/^-(?:extend-source[= ]?|(?=\d+$))(\d*)$/)?.[1];
  return length === undefined ? undefined : length === "" ? 132 : Number(length) || Number.POSITIVE_INFINITY;
}

function macrosFor({ predefined, budget }: ScanContext, flags: string[], openmp: boolean): Macros {
  const macros = new Macros(budget);
  for (const definition of predefined) macros.define(definition);
  if (openmp) macros.define("_OPENMP 201511");
  for (const flag of flags) {
    if (flag.startsWith("-U")) macros.undefine(flag.slice(2));
    if (flag.startsWith("-D"))
      macros.define(flag.includes("=") ? flag.slice(2).replace("=", " ") : `${flag.slice(2)} 1`);
  }
  return macros;
}

/** An upper-case extension alone is no reason: PROG.FOR must mean what prog.for does, whatever its comments hold. */
function usesPreprocessor(text: string, flags: string[]): boolean {
  return flags.some((flag) => flag.startsWith("-D")) || /\b_[_A-Z]\w|^[ \t]*(#|\/\*)/m.test(text);
}

export function scanSource(context: ScanContext, path: string, kind: SourceKind, options: SourceOptions): Source {
  const { project, budget } = context;
  const { flags } = options;
  const { language } = kind;
  const fixed = lastOf(flags, switchOf(/^-(ffixed-form|fixed)$/, /^-(ffree-form|free)$/));
  const chosenForm = fixed === undefined ? (options.form ?? kind.form) : fixed ? "fixed" : "free";
  const form = language === "fortran" ? chosenForm : "free";
  const { text } = project.source(path, form);
  const folders = flags.filter((flag) => flag.startsWith("-I")).map((flag) => flag.slice(2));
  const includes = findIncludes(project, path, form, folders, budget);
  const common = { path, language, form, options, includes };
  if (language !== "fortran") {
    const inlined = new Set(includes.all.flatMap((include) => include.path ?? []));
    const macros = (own: ScanBudget) => macrosFor({ ...context, budget: own }, flags, false);
    const units = readCUnits(path, text, { project, includes: includes.all, macros });
    return { ...common, ...units, preprocess: true, preprocessedUnasked: false, inlined };
  }

  const asked = lastOf(flags, switchOf(/^-(cpp|fpp)$/, /^-(nocpp|nofpp)$/)) ?? options.preprocess;
  const preprocess = asked ?? (kind.wantsPreprocessor ? usesPreprocessor(text, flags) : hasDirectives(text));
  const openmp = lastOf(flags, switchOf(/^-(f|fi|q)openmp$/, /^-fno-openmp$/)) ?? options.openmp ?? false;
  const units = new UnitReader();
  const layout = { form, openmp, fixedLineLength: lastOf(flags, fixedLineLength) ?? 72 };
  const statements = new StatementReader(layout, (statement) => units.add(statement));
  const lines = new LineReader(project, form, includes.all, budget);
  lines.read(path, preprocess ? macrosFor(context, flags, openmp) : undefined, (line) => statements.add(line));
  statements.flush();
  const preprocessedUnasked = preprocess && asked === undefined && !kind.wantsPreprocessor;
  return { ...common, ...units.units, preprocess, preprocessedUnasked, inlined: lines.included };
}
