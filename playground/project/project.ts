import type { Content } from "../../core/content.ts";
import { nameClashes, projectPath } from "../../core/paths.ts";
import type { JobRequest } from "../../core/request.ts";
import { newId } from "../ids.ts";

export interface ProjectFile {
  /** Stays when the file is edited or renamed. */
  id: string;
  path: string;
  content: Content;
  executable?: boolean;
}

/** The strings of its own are as they were typed. */
export interface Settings extends Pick<JobRequest, "action" | "profile"> {
  flags: string;
  args: string;
  stdin: string;
  target: string;
  /** Any other fields of a request, as JSON. */
  more: string;
  coverage?: boolean;
}

export interface Project {
  title: string;
  files: ProjectFile[];
  settings: Settings;
}

const DEFAULTS: Settings = { action: "run", profile: "debug", flags: "", args: "", stdin: "", target: "", more: "" };

export const newFile = (path: string, content: Content): ProjectFile => ({ id: newId(), path, content });

export function newProject(title: string, files: Record<string, Content>, settings: Partial<Settings> = {}): Project {
  return {
    title,
    files: Object.entries(files).map(([path, content]) => newFile(path, content)),
    settings: { ...DEFAULTS, ...settings },
  };
}

export function withExecutables(project: Project, paths: string[] = []): Project {
  const listed = new Set(paths);
  return {
    ...project,
    files: project.files.map((file) => (listed.has(file.path) ? { ...file, executable: true } : file)),
  };
}

export const isFixedForm = (path: string) => /\.(f|for|ftn|f77|fpp)$/i.test(path);
export const isFortran = (path: string) => isFixedForm(path) || /\.f\d\d$/i.test(path);

/** The file to show first: a main program if there is one. */
export function mainFile({ files }: Project): ProjectFile | undefined {
  const sources = files.filter(({ path }) => isFortran(path));
  const programs = sources.filter(({ content }) => typeof content === "string" && /^[ \t]*program\s/im.test(content));
  return programs.find(({ path }) => !/test|example/i.test(path)) ?? programs[0] ?? sources[0] ?? files[0];
}

/** Why a file cannot have this name beside the others. The service judges the rest of a name when it is run. */
export function nameFault(name: string, others: ProjectFile[]): string | undefined {
  if (projectPath(name) === "") return "Give the file a name.";
  if (projectPath(name).split("/").includes("..")) return "A name cannot lead out of the project with “..”.";
  const [clash] = nameClashes([...others.map(({ path }) => path), name]);
  return clash && `“${clash.name}” ${clash.fault}.`;
}

/** Puts files into a project, in place of any that have their paths. */
export function withFiles(project: Project, added: ProjectFile[]): Project {
  const byPath = new Map([...project.files, ...added].map((file) => [projectPath(file.path), file]));
  return { ...project, files: [...byPath.values()] };
}

export function withChangedFile(project: Project, id: string, change: Partial<ProjectFile>): Project {
  return { ...project, files: project.files.map((file) => (file.id === id ? { ...file, ...change } : file)) };
}
