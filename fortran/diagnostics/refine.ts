/** Improves a tool's diagnostics with what the scanner knows about the sources. */
import type { Diagnostic } from "../../core/job.ts";
import { placeOf } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import type { Source } from "../scan/scan.ts";

const MISSING_MODULE =
  /^(?:Cannot open module file|Module file) '(\w+)(?:@\w+)?\.s?mod'|module file for module '(\w+)'|compiled module file.*\[(\w+)\]|^Module '(\w+)' modfile was not found$/;

export function refineCompileDiagnostic(
  diagnostic: Diagnostic,
  source: Source,
  project: Project,
  isDefined: (module: string) => boolean,
): Diagnostic {
  const { message } = diagnostic;
  const module = message.match(MISSING_MODULE)?.slice(1).find(Boolean)?.toLowerCase();
  if (module) {
    const later = source.provides.find(({ name }) => name === module);
    const user = project.nameOf(source.path);
    if (later && diagnostic.line && later.line > diagnostic.line) {
      const related = [{ ...placeOf(project, later), message: "defined here" }];
      return {
        ...diagnostic,
        message: `${message}. Module '${module}' must come before its first use in ${user}.`,
        related,
      };
    }
    if (isDefined(module)) return diagnostic;
    return { ...diagnostic, message: `${message}. ${user} needs module '${module}', which no submitted file defines.` };
  }
  // gfortran reports a missing #include at the line after it.
  const header = message.match(/^(.+): No such file or directory$/)?.[1];
  const include = source.includes.all.find(({ written, path }) => written === header && !path);
  if (!include || source.language !== "fortran") return diagnostic;
  const { column: _column, ...rest } = diagnostic;
  return { ...rest, file: project.nameOf(include.from), line: include.line };
}

/** gold names only the object files that define a symbol twice. */
export function refineLinkDiagnostic(diagnostic: Diagnostic, sources: Source[], project: Project): Diagnostic {
  if (!diagnostic.message.startsWith("Multiple definition")) return diagnostic;
  const symbol = diagnostic.symbol?.toLowerCase();
  const [first, ...others] = sources.flatMap(({ externals }) => externals.filter(({ name }) => name === symbol));
  if (!first) return diagnostic;
  const related = others.map((other) => ({ ...placeOf(project, other), message: "also defined here" }));
  return { ...diagnostic, ...placeOf(project, first), related };
}
