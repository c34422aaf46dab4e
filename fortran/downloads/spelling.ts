/** Which addresses a project's build files spell out. Nothing else is fetched for it, whoever asks. */
import { bytesOf, type Content } from "../../core/content.ts";

const BUILD_FILE =
  /(^|\/)(CMakeLists\.txt|meson\.build|(GNU)?makefile[^/]*|configure(\.ac)?|[^/]+\.(cmake(\.in)?|wrap|json|mk|sh|toml))$/i;
const DOWNLOADING =
  /FetchContent|ExternalProject|CPM(Add|Find)Package|\bDOWNLOAD\b|^\[wrap-|\bgit\b.{0,80}\bclone\b|\bcurl\s/im;
const VARIABLE = /\$\{([\w.-]+)\}/;
/** CMake's `set(NAME VALUE`, and a script's `NAME=VALUE`. */
const ASSIGNMENTS = [/\bset\s*\(\s*"?([\w.-]+)"?\s+"?([^\s"()]+)/gi, /^(\w+) ?[:?]?= ?"?([^\s"]+)/gm];
const LARGEST_BUILD_FILE = 2 ** 20;
/** Variables may refer to each other without end. */
const MOST_STEPS = 100_000;
const MOST_NESTED = 32;

const isBuildFile = (path: string) => BUILD_FILE.test(path.replaceAll("\\", "/"));

/** The texts of the build files, without their comment lines. */
export function buildTexts(files: Iterable<readonly [path: string, { bytes: Buffer }]>): string[] {
  return [...files]
    .filter(([path, { bytes }]) => isBuildFile(path) && bytes.length <= LARGEST_BUILD_FILE)
    .map(([, { bytes }]) => bytes.toString().replace(/^[ \t]*#.*/gm, ""));
}

/** The same, of files as a request carries them. */
export function buildTextsOf(files: Record<string, Content>): string[] {
  const chosen = Object.entries(files).filter(([path]) => isBuildFile(path));
  return buildTexts(chosen.map(([path, content]) => [path, { bytes: bytesOf(content) }]));
}

export const mayDownload = (texts: string[]) => texts.some((text) => DOWNLOADING.test(text));

/** The words of some build files. A word may hold `${NAME}`, which stands for any value that they give NAME. */
export class Spelling {
  private readonly words = new Set<string>();
  private readonly templates = new Set<string>();
  private readonly values = new Map<string, Set<string>>();

  /** The request's variables are the user's word too. */
  constructor(variables: Record<string, string> = {}) {
    for (const [name, value] of Object.entries(variables)) {
      this.words.add(value);
      this.assign(name.replace(/:.*/, ""), value);
    }
  }

  add(texts: string[]): void {
    for (const text of texts) {
      for (const word of text.split(/[\s"'(),;]+/))
        for (const form of [word, word.slice(word.indexOf("=") + 1)])
          (VARIABLE.test(form) ? this.templates : this.words).add(form);
      for (const pattern of ASSIGNMENTS)
        for (const [, name = "", value = ""] of text.matchAll(pattern)) this.assign(name, value);
    }
  }

  has(word: string): boolean {
    if (this.words.has(word)) return true;
    let steps = 0;
    const yields = (template: string, depth: number): boolean => {
      const variable = VARIABLE.exec(template);
      if (!variable) return template === word;
      const [before, after] = [template.slice(0, variable.index), template.slice(variable.index + variable[0].length)];
      if (!word.startsWith(before) || depth > MOST_NESTED) return false;
      for (const value of this.values.get(variable[1] ?? "") ?? []) {
        if (++steps > MOST_STEPS) return false;
        if (yields(before + value + after, depth + 1)) return true;
      }
      return false;
    };
    return [...this.templates].some((template) => yields(template, 0));
  }

  private assign(name: string, value: string): void {
    this.values.set(name, (this.values.get(name) ?? new Set<string>()).add(value));
  }
}
