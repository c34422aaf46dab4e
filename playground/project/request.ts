import { messageOf } from "../../core/errors.ts";
import type { AdmittedRequest, JobRequestInput } from "../../core/request.ts";
import { joinWords, splitWords } from "../../fortran/shell-words.ts";
import { newProject, type Project, withExecutables } from "./project.ts";

function parseMore(text: string): object {
  try {
    const fields: unknown = JSON.parse(text.trim() || "{}");
    if (typeof fields === "object" && fields && !Array.isArray(fields)) return fields;
    throw new Error('it must be an object, such as {"repeat": 5}');
  } catch (error) {
    throw new Error(`“More fields” cannot be read as JSON: ${messageOf(error)}.`);
  }
}

export function requestOf({ files, settings }: Project, compiler: string | undefined): JobRequestInput {
  const { action, profile, flags, args, stdin, target, more, coverage } = settings;
  const executables = files.filter(({ executable }) => executable).map(({ path }) => path);
  return {
    files: Object.fromEntries(files.map(({ path, content }) => [path, content])),
    executables: executables.length > 0 ? executables : undefined,
    action,
    profile,
    flags: splitWords(flags),
    args: splitWords(args),
    stdin,
    target: target.trim() || undefined,
    compiler,
    coverage: coverage || undefined,
    ...parseMore(more),
  };
}

/** A project that makes the same request again. Its limits are left out, since this user's may be lower. */
export function projectOf(title: string, request: AdmittedRequest): Project {
  const { files, executables, action, profile, flags, args, stdin, target = "", coverage, ...others } = request;
  const isText = typeof stdin === "string";
  const more = Object.entries({ ...others, ...(!isText && { stdin }) }).filter(
    ([name, value]) =>
      !["compiler", "limits"].includes(name) && !["[]", "{}", '"auto"'].includes(JSON.stringify(value)),
  );
  const project = newProject(title, files, {
    action,
    profile,
    flags: joinWords(flags),
    args: joinWords(args),
    stdin: isText ? stdin : "",
    target,
    coverage,
    more: more.length > 0 ? JSON.stringify(Object.fromEntries(more), undefined, 2) : "",
  });
  return withExecutables(project, executables);
}
