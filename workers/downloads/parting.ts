import { bytesOf, filesAsFields, namesInterpreter } from "../../core/content.ts";
import { projectPath } from "../../core/paths.ts";
import type { AdmittedRequest } from "../../core/request.ts";
import type { Files } from "../../core/sources/tree.ts";
import { DOWNLOADS_FOLDER } from "../../fortran/downloads/downloads.ts";
import type { JobEnvironment } from "../job-context.ts";
import { assembleProject } from "../sources.ts";

/** The request with its repository's files in place of its `git`, so that several rounds fetch them once. */
export async function withGitFiles(request: AdmittedRequest, environment: JobEnvironment): Promise<AdmittedRequest> {
  if (!request.git) return request;
  const files = (await assembleProject(request, environment)).all();
  return { ...request, git: undefined, ...filesAsFields(new Map(files.map((file) => [file.name, file]))) };
}

/** Takes the downloads out of a request's files. */
export function partDownloads(whole: AdmittedRequest): { request: AdmittedRequest; packed: Files } {
  const isDownload = (name: string) => name.startsWith(DOWNLOADS_FOLDER);
  const all = Object.entries(whole.files);
  const executables = new Set(whole.executables);
  const packed: Files = new Map();
  for (const [name, content] of all.filter(([each]) => isDownload(each))) {
    const bytes = bytesOf(content);
    const executable = executables.has(name) || namesInterpreter(bytes);
    packed.set(projectPath(name.slice(DOWNLOADS_FOLDER.length)), { bytes, executable });
  }
  if (packed.size === 0) return { request: whole, packed };
  return { request: { ...whole, files: Object.fromEntries(all.filter(([name]) => !isDownload(name))) }, packed };
}
