import { posix } from "node:path";
import type { Source } from "../scan/scan.ts";
import type { FortranName } from "../toolchains/toolchain.ts";

function defines({ program, provides, externals }: Source, { name, module }: FortranName): boolean {
  if (module) return provides.some((unit) => unit.name.split("@")[0] === module);
  return name === "main program" ? program !== undefined : externals.some((unit) => unit.name === name);
}

/** ifx's tracebacks give only base names. Such a file is one of the executable's own, and the procedure tells which. */
export function ownSource(sources: Source[], printed: string | undefined, procedure?: FortranName): string | undefined {
  if (!printed || printed.includes("/")) return printed;
  const namesakes = sources.filter(({ path }) => posix.basename(path) === printed);
  const [only, another] = namesakes;
  const found = another ? procedure && namesakes.find((source) => defines(source, procedure)) : only;
  return found?.path ?? printed;
}
