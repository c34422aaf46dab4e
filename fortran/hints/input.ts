/** What a program was reading when it failed. */
import { posix } from "node:path";
import type { Failure } from "./failure.ts";

/** gfortran and ifx name the file. flang does not, so the statement has to tell. */
function fileNamed({ run, message }: Failure): string | undefined {
  const inPlace = [...(run?.stderr.matchAll(/\(unit = -?\d+, file = '(.{0,1000})'\)$/gm) ?? [])].at(-1)?.[1];
  return inPlace ?? message.match(/, unit -?\d+, file (.+)$/)?.[1];
}

export function readsStandardInput(failure: Failure): boolean {
  const file = fileNamed(failure);
  if (file) return /^(stdin|\/dev\/(stdin|null|pts\/\d+)|\/proc\/\d+\/fd\/0)$/.test(file);
  return /\bread\s?(\*|['"]|\(\s?(unit\s?=\s?)?(\*|5\b|input_unit\b))/i.test(
    failure.site?.text.replace(/\s+/g, " ") ?? "",
  );
}

/** The input as it was sent, with its name for the start of a sentence. */
export function inputOf(failure: Failure): { name: string; bytes: Buffer } | undefined {
  const { run, project } = failure;
  if (run && readsStandardInput(failure)) return { name: "The input", bytes: run.stdin };
  const [path, another] = project.endingIn(posix.basename(fileNamed(failure) ?? ""));
  return path && !another ? { name: `The file ${project.nameOf(path)}`, bytes: project.contents(path) } : undefined;
}

export function encodingMarkOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, 8);
  if (start.startsWith("\xef\xbb\xbf")) return "starts with a byte-order mark";
  return /^(\xff\xfe|\xfe\xff)/.test(start) ? "is in UTF-16 and starts with a byte-order mark" : undefined;
}
