import type { Project } from "../project.ts";
import { ScanBudget, ScanBudgetSpent } from "./budget.ts";
import type { Include } from "./includes.ts";
import { LineReader } from "./lines.ts";
import type { Macros } from "./macros.ts";
import type { Units } from "./units.ts";

const COMMENT_STRING_OR_DIRECTIVE =
  /\/\*[\s\S]*?(?:\*\/|$)|\/\/[^\n]*|"[^"\n]*"|'\\?.'|(?<=^|\n)[ \t]*#(?:[^\n]*\\\n)*[^\n]*/g;
const LONGEST_HEAD = 2000;
/** Nothing that such a declaration names is its file's to offer. */
const NOT_EXPORTED = /^(static|typedef|template|inline|constexpr|using)\b/;
const TYPE_ALONE = /^(struct|union|class|enum(\s+class)?)(\s+\w+)?\s*(final\s*)?(:[^=(]*)?$/;
const NOT_A_FUNCTION = /^(__attribute__|__declspec|_?_?asm_?_?|alignas|decltype|noexcept|throw|void|int)$/;
/** Expansion may take this many times the work of reading a file and its headers once. */
const EXPANSION_FACTOR = 16;

/** What the preprocessor needs to show a file as the compiler will see it, but for the system's headers. */
export interface Preprocessing {
  project: Project;
  includes: Include[];
  /** Those that are defined before the file's first line. */
  macros(budget: ScanBudget): Macros;
}

/** As Fortran spells a name from C: in lower case, without the underscore that compilers append. */
const fortranName = (name: string) => name.toLowerCase().replace(/_{1,2}$/, "");

function codeOf(text: string): string {
  return text
    .replaceAll("\\\\", "  ")
    .replaceAll('\\"', "  ")
    .replace(COMMENT_STRING_OR_DIRECTIVE, (dropped) => dropped.replace(/[^\n]+/g, " "));
}

/** The top-level pieces of some code: each `head` ends at a semicolon or begins a body, and `inner` is in a body. */
function* piecesOf(code: string): Generator<{ head: string; opens: boolean; line: number } | { inner: string }> {
  let [depth, line, start] = [0, 1, 0];
  for (const { 0: mark, index } of code.matchAll(/[{};\n]/g)) {
    if (mark === "\n") {
      line++;
      continue;
    }
    const text = code.slice(start, index);
    const head = depth === 0 ? text.trim().slice(0, LONGEST_HEAD) : undefined;
    start = index + 1;
    if (head === undefined) yield { inner: text };
    // `extern "C" {` and namespaces leave their contents at the top level.
    if (mark === "{" && /^(extern|namespace\s*\w*)$/.test(head ?? "")) continue;
    if (head !== undefined && mark !== "}") yield { head, opens: mark === "{", line };
    if (mark !== ";") depth = Math.max(0, depth + (mark === "{" ? 1 : -1));
  }
}

/** Each branch of an `#if` may spell the name its own way, and a macro such as `FC_FUNC(name, NAME)` may wrap it. */
function functionsIn(head: string): string[] {
  const applied = [...head.matchAll(/\b(\w+)\s*\(\s*(\w*)(?=([\w\s,]*\)\s*\()?)/g)];
  return applied
    .map(([, name = "", firstArgument, wraps]) => (wraps && firstArgument ? firstArgument : name))
    .filter((name) => !NOT_A_FUNCTION.test(name));
}

function variablesIn(head: string): string[] {
  return head.startsWith("extern") ? [] : (head.replace(/\(.*/s, "(").match(/\b[a-z_]\w*(?=\s*([=[,]|$))/gi) ?? []);
}

/** The functions and variables that some code defines, and the names that its functions call. */
function readCode(code: string) {
  const defined: { name: string; line: number }[] = [];
  const called = new Set<string>();
  /** A head like `f(a, b) int a`. In K&R style the other parameters follow, and then a body with no head. */
  let oldStyle: { head: string; definedBefore: number } | undefined;
  /** The head before a body, while the declaration goes on after it, as `typedef struct {…} name;` does. */
  let opening = "";
  for (const piece of piecesOf(code)) {
    if ("inner" in piece) {
      for (const name of piece.inner.match(/\b\w+(?=\s*\()/g) ?? []) called.add(name);
      continue;
    }
    let head = `${opening}${piece.head}`;
    opening = piece.opens && piece.head.startsWith("typedef") ? "typedef " : "";
    if (!piece.opens && /\)\s*[a-z_]/i.test(head)) oldStyle = { head, definedBefore: defined.length };
    if (piece.opens && head === "" && oldStyle) {
      defined.length = oldStyle.definedBefore;
      head = oldStyle.head.replace(/(?<=\))\s*\w[^)]*$/, "");
    }
    if (piece.opens) oldStyle = undefined;
    const isFunction = /^[^=]*\(/.test(head);
    if (NOT_EXPORTED.test(head) || TYPE_ALONE.test(head) || (isFunction && !piece.opens)) continue;
    for (const name of isFunction ? functionsIn(head) : variablesIn(head)) defined.push({ name, line: piece.line });
  }
  return { defined, called };
}

/** As much as a bounded effort gives: the compiler has the last word on macros that multiply. */
function preprocess(path: string, { project, includes, macros }: Preprocessing): string {
  const files = new Set([path, ...includes.flatMap((include) => include.path ?? [])]);
  const size = [...files].reduce((sum, file) => sum + project.source(file, "free").text.length, 0);
  const budget = new ScanBudget(EXPANSION_FACTOR * (size + 1000));
  const lines: string[] = [];
  try {
    new LineReader(project, "free", includes, budget).read(path, macros(budget), ({ text }) => lines.push(text));
  } catch (error) {
    if (!(error instanceof ScanBudgetSpent)) throw error;
  }
  return lines.join("\n");
}

/**
 * The functions and variables that a C or C++ file defines at its top level. It errs towards too many: the file is read
 * as it is written, with every branch of each `#if`, and again with its macros and the project's headers expanded.
 */
export function readCUnits(path: string, text: string, preprocessing: Preprocessing): Units {
  const written = readCode(codeOf(text));
  const expanded = readCode(codeOf(preprocess(path, preprocessing)));
  const words = [...(text.match(/\w+/g) ?? []), ...expanded.called];
  const mentions = new Set(words.flatMap((name) => [name.toLowerCase(), fortranName(name)]));
  const main = written.defined.find(({ name }) => name === "main");
  const lines = new Map<string, number>();
  for (const { name } of expanded.defined) if (name !== "main") lines.set(fortranName(name), 1);
  for (const { name, line } of written.defined) if (name !== "main") lines.set(fortranName(name), line);
  return {
    provides: [],
    uses: [],
    externals: [...lines].map(([name, line]) => ({ name, path, line })),
    ...(main ? { program: { name: "", path, line: main.line } } : {}),
    blockData: false,
    mentions,
    declared: mentions,
    contained: new Set(),
    garbled: [],
  };
}
