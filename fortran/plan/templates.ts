/** Sources that fypp has yet to write. */
import { posix } from "node:path";
import { fromRoot, isBelow, type Site } from "../kinds/kind.ts";
import { kindOf, stemOf } from "../source/kinds.ts";
import { isTestPath } from "./roles.ts";

const DEFINED = /^[ \t]{0,80}module[ \t]+(\w+)[ \t]*(?:!.*)?$/gim;
const USED = /^[ \t]{0,80}(?:use(?:[ \t]{0,9}::)?[ \t]{0,80}\b|submodule[ \t]{0,9}\([ \t]{0,9})(\w+)/gim;
const INCLUDED = /^[ \t]{0,80}#:[ \t]{0,9}include[ \t]{1,9}["']([^"'\n]+)/gm;
const PROGRAM = /^[ \t]{0,80}program\b/im;

export interface Template {
  path: string;
  /** The source that it becomes. */
  product: string;
  /** It holds a program or a test, or a module that something uses. */
  isNeeded: boolean;
}

const namesIn = (texts: string[], pattern: RegExp) =>
  new Set(
    texts.flatMap((text) => [...text.matchAll(pattern)].map(([, name = ""]) => posix.basename(name).toLowerCase())),
  );

/** Those that no other includes, and whose product is not among the files already. */
export function templatesOf({ project, root }: Site): Template[] {
  const paths = project.paths.filter((path) => isBelow(root, path) && !/(^|\/)\./.test(path));
  const templates = paths.filter((path) => path.endsWith(".fypp")).map((path) => ({ path, text: project.peek(path) }));
  if (templates.length === 0) return [];
  const sources = paths.filter((path) => kindOf(path)?.language === "fortran");
  const [written, texts] = [sources.map((path) => project.peek(path)), templates.map(({ text }) => text)];
  const [stems, defined] = [new Set(sources.map(stemOf)), namesIn(written, DEFINED)];
  const [included, used] = [namesIn(texts, INCLUDED), namesIn([...written, ...texts], USED)];
  return templates.flatMap(({ path, text }) => {
    const bare = path.slice(0, -".fypp".length);
    const product = kindOf(bare) ? bare : `${bare}.f90`;
    const modules = [...namesIn([text], DEFINED)];
    const isWritten = stems.has(stemOf(product)) || modules.some((name) => defined.has(name));
    if (isWritten || included.has(posix.basename(path).toLowerCase())) return [];
    const isNeeded = modules.some((name) => used.has(name)) || PROGRAM.test(text) || isTestPath(fromRoot(root, path));
    return { path, product, isNeeded };
  });
}
