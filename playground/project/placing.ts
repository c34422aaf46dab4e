import { count } from "../words.ts";
import { isFortran, newProject, type Project, withExecutables, withFiles } from "./project.ts";
import type { Upload } from "./uploads.ts";
import type { Work } from "./work.ts";

/** What an upload makes of the open work: a new project, or the same one with more files. Nothing is overwritten. */
export function placeUpload(upload: Upload, work: Work): { project: Project; isNew: boolean; told: string } {
  const paths = Object.keys(upload.files);
  const alone = withExecutables(
    newProject(upload.title ?? paths.find(isFortran) ?? "", upload.files),
    upload.executables,
  );
  const files = `${count(paths.length, "file")}${upload.leftOut > 0 ? `, without ${upload.leftOut} that .gitignore lists` : ""}`;
  // Sources that joined an untouched example would be built with it.
  if (upload.title !== undefined || (work.source && paths.some(isFortran))) {
    return { project: alone, isNew: true, told: `Opened ${files}.` };
  }
  const project = withFiles(work.project, alone.files);
  const replaces = project.files.length < work.project.files.length + paths.length;
  const isNew = replaces && !work.source;
  return { project, isNew, told: `Added ${files}.${isNew ? " The project as it was is kept with your work." : ""}` };
}
