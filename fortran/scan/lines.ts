import type { Project } from "../project.ts";
import type { SourceForm } from "../source/kinds.ts";
import type { ScanBudget } from "./budget.ts";
import { isTrue } from "./condition.ts";
import { type Include, namesakesOf, readIncludeLine } from "./includes.ts";
import type { Macros } from "./macros.ts";

const MAX_INCLUDE_DEPTH = 64;

export interface Line {
  text: string;
  path: string;
  line: number;
}

interface Branch {
  active: boolean;
  /** No later branch of this `#if` can be taken. */
  settled: boolean;
}

export const hasDirectives = (text: string) =>
  /^(?! {5}#)[ \t]*#[ \t]*(if|ifdef|ifndef|define|undef|include|error|warning|pragma)\b/m.test(text);

/** The lines that the compiler will parse: includes are inlined and, given macros, the preprocessor is applied. */
export class LineReader {
  readonly included = new Set<string>();
  private readonly targets: Map<string, string | undefined>;
  private readonly open: string[] = [];
  /** Includes nest without end. The compiler will say so. */
  private endless = false;

  constructor(
    private readonly project: Project,
    private readonly form: SourceForm,
    includes: Include[],
    private readonly budget: ScanBudget,
  ) {
    this.targets = new Map(includes.map(({ from, written, path }) => [`${from}\0${written}`, path]));
  }

  read(path: string, macros: Macros | undefined, take: (line: Line) => void): void {
    this.endless ||= this.open.length > MAX_INCLUDE_DEPTH;
    if (this.endless || (!macros && this.open.includes(path))) return;
    this.open.push(path);
    const whole = this.project.source(path, this.form).text;
    const lines = whole.split("\n");
    this.budget.spend(whole.length + 7 * lines.length);
    const branches: Branch[] = [];
    for (let index = 0; index < lines.length; index++) {
      const line = index + 1;
      let text = lines[index] ?? "";
      const isDirective = /^[ \t]*#/.test(text) && !(this.form === "fixed" && text.startsWith("     #"));
      if (isDirective && macros) {
        const parts = [text];
        while (parts.at(-1)?.endsWith("\\") && index + 1 < lines.length) parts.push(lines[++index] ?? "");
        text = parts.map((part) => part.replace(/\\$/, "")).join("");
        this.obey(text, branches, macros);
      }
      if (branches.at(-1)?.active === false || (isDirective && !macros)) continue;
      if (macros && (!isDirective || /^\s*#\s*include\s+\w/.test(text))) text = macros.expand(text);
      const include = readIncludeLine(text, this.form);
      if (include) this.follow(path, include.written, include.style === "fortran" ? undefined : macros, take);
      else if (!isDirective) take({ text, path, line });
    }
    this.open.pop();
  }

  private follow(from: string, written: string, macros: Macros | undefined, take: (line: Line) => void): void {
    const key = `${from}\0${written}`;
    const path = this.targets.has(key) ? this.targets.get(key) : namesakesOf(written, this.project, this.budget)[0];
    if (!path) return;
    this.included.add(path);
    this.read(path, macros, take);
  }

  private obey(directive: string, branches: Branch[], macros: Macros): void {
    const [, name = "", rest = ""] = directive.match(/^\s*#\s*(\w*)(.*)$/s) ?? [];
    const firstWord = rest.match(/\w+/)?.[0] ?? "";
    const holds = () => {
      if (name.endsWith("ndef")) return !macros.has(firstWord);
      if (name.endsWith("def")) return macros.has(firstWord);
      const resolved = withoutComments(rest).replace(/\bdefined\b[ \t]*(?:\([ \t]*(\w+)[ \t]*\)|(\w+))/g, (_, a, b) =>
        macros.has(a ?? b) ? "1" : "0",
      );
      return isTrue(macros.expand(resolved));
    };
    const branch = branches.at(-1);
    const live = branch?.active !== false;
    if (/^if(n?def)?$/.test(name)) {
      const active = live && holds();
      branches.push({ active, settled: active || !live });
    } else if (branch && /^(else|elif(n?def)?)$/.test(name)) {
      branch.active = !branch.settled && (name === "else" || holds());
      branch.settled ||= branch.active;
    } else if (name === "endif") branches.pop();
    else if (live && name === "define") macros.define(withoutComments(rest));
    else if (live && name === "undef") macros.undefine(firstWord);
  }
}

/** An empty comment stays, because it pastes words. */
function withoutComments(text: string): string {
  return text.replace(/\/\*(?!\*\/).*?(\*\/|$)/gs, " ");
}
