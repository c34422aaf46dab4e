import { filesFromFields, namesInterpreter } from "../../core/content.ts";
import { projectPath } from "../../core/paths.ts";
import type { AdmittedRequest } from "../../core/request.ts";
import type { Files } from "../../core/sources/tree.ts";
import { DOWNLOADS_FOLDER } from "../../fortran/downloads/downloads.ts";
import type { JobEnvironment } from "../job-context.ts";
import { assembleProject } from "../sources.ts";

/** With those of the request's `git`, so that several rounds fetch them once. */
export async function allFiles(request: AdmittedRequest, environment: JobEnvironment): Promise<Files> {
  if (!request.git) return environment.files ?? filesFromFields(request);
  return new Map((await assembleProject(request, environment)).all().map((file) => [file.name, file]));
}

/** Parts the project's own files from the downloads that came with them. */
export function partDownloads(all: Files): { files: Files; packed: Files } {
  const [files, packed]: [Files, Files] = [new Map(), new Map()];
  for (const [name, body] of all) {
    const executable = body.executable || namesInterpreter(body.bytes);
    if (!name.startsWith(DOWNLOADS_FOLDER)) files.set(name, body);
    else packed.set(projectPath(name.slice(DOWNLOADS_FOLDER.length)), { ...body, executable });
  }
  return { files, packed };
}
