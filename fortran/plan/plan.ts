import type { Diagnostic, Place, ProjectKind } from "../../core/job.ts";
import type { Project } from "../project.ts";
import type { Source } from "../scan/scan.ts";
import type { Named } from "../scan/units.ts";

export interface CompileStep {
  source: Source;
  /** The steps whose modules it uses. */
  needs: CompileStep[];
  /** Another program's file has a module of the same name, so its module files are kept apart. */
  privateModules: boolean;
}

export interface Program {
  name: string;
  role: "app" | "test" | "example";
  /** Absent when no file holds a main program: the linker then has the last word. */
  main?: Source;
  sources: Source[];
  linkFlags: string[];
  /** Those of its sources that the linker takes only for a symbol that it lacks, as from fpm's library archive. */
  archived?: Source[];
  /** Where it must lie, from the project's root. */
  executable?: string;
}

export interface SourcePlan {
  kind: "plain" | "fpm";
  /** Each comes after those that it needs. */
  steps: CompileStep[];
  programs: Program[];
  notes: Diagnostic[];
  /** Installed libraries that its manifests ask for. */
  libraries?: string[];
  /** Folders that must exist when its programs run. */
  folders?: string[];
}

/** The project's own scripts do the planning. */
export interface ScriptPlan {
  kind: Exclude<ProjectKind, SourcePlan["kind"]>;
  /** What carries it out, as the start of a sentence. */
  title: string;
  notes: Diagnostic[];
  flags: string[];
  /** The scripts choose their own flags, so the profile adds none. */
  ownFlags: boolean;
}

export type BuildPlan = (SourcePlan | ScriptPlan) & {
  /** The folder in which the build and its programs start. */
  root: string;
  /** What starts a program on several ranks or images. */
  launcher?: string[];
};

/** Unwinds a search for the project's sources or its plan. It always ends as the verdict `invalid_project`. */
export class InvalidProject extends Error {
  constructor(readonly diagnostics: Diagnostic[]) {
    super(diagnostics[0]?.message);
  }
}

export function projectError(message: string, place: Place = {}, related?: Diagnostic["related"]): Diagnostic {
  return { severity: "error", ...place, message, origin: "project", ...(related ? { related } : {}) };
}

export function projectNote(message: string, place: Place = {}): Diagnostic {
  return { severity: "note", ...place, message, origin: "project" };
}

export function placeOf(project: Project, { path, line }: Named): Place {
  return { file: project.nameOf(path), line };
}

/** Names for a message: all of a short list, the start of a long one. */
export function listOf(names: string[]): string {
  const shown = names.length > 12 ? [...names.slice(0, 10), `${names.length - 10} more`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}
