import type { ScanBudget } from "./budget.ts";

const MAX_NESTING = 32;

interface Macro {
  parameters?: string[];
  body: string;
}

/** The arguments of a call whose "(" is at or after `from`, and the index after its ")". */
function readArguments(text: string, from: number): { values: string[]; end: number } | undefined {
  let open = from;
  while (text[open] === " ") open++;
  if (text[open] !== "(") return undefined;
  const values: string[] = [];
  for (let at = open, depth = 0, start = open + 1; at < text.length; at++) {
    if (text[at] === "(") depth++;
    else if (text[at] === ")") depth--;
    if (depth > 1 || (depth === 1 && text[at] !== ",")) continue;
    values.push(text.slice(start, at).trim());
    start = at + 1;
    if (depth === 0) return { values, end: start };
  }
  return { values, end: text.length };
}

/** Enough of the preprocessor's macros to see which modules and procedures a line names. */
export class Macros {
  private readonly table = new Map<string, Macro>();

  constructor(private readonly budget: ScanBudget) {}

  has(name: string): boolean {
    return this.table.has(name);
  }

  /** Takes what follows `#define`. */
  define(definition: string): void {
    const [, name, parameters, body = ""] = definition.match(/^\s*(\w+)(?:\(([^)]*)\))?(.*)$/s) ?? [];
    if (name)
      this.table.set(name, { parameters: parameters?.split(",").map((word) => word.trim()), body: body.trim() });
  }

  undefine(name: string): void {
    this.table.delete(name);
  }

  /** Traditional preprocessors paste words across an empty comment, and standard ones across `##`. */
  expand(text: string): string {
    const expanded = this.substitute(text, []);
    return expanded === text ? text : expanded.replaceAll("/**/", "").replace(/(?:(?<![ \t])[ \t]+)?##[ \t]*/g, "");
  }

  private substitute(text: string, open: string[]): string {
    this.budget.spend(text.length + 8);
    if (open.length > MAX_NESTING) return text;
    const words = /\w+/g;
    let [result, copied] = ["", 0];
    for (let word = words.exec(text); word; word = words.exec(text)) {
      const macro = this.table.get(word[0]);
      if (!macro || open.includes(word[0])) continue;
      let body = macro.body;
      if (macro.parameters) {
        const call = readArguments(text, words.lastIndex);
        if (!call) continue;
        const values = new Map(
          macro.parameters.map((name, index) => [name, this.substitute(call.values[index] ?? "", [...open, ""])]),
        );
        body = body.replace(/\w+/g, (name) => {
          const value = values.get(name) ?? name;
          this.budget.spend(value.length);
          return value;
        });
        words.lastIndex = call.end;
      }
      result += text.slice(copied, word.index) + this.substitute(body, [...open, word[0]]);
      copied = words.lastIndex;
    }
    return result + text.slice(copied);
  }
}
