const NAMED = 5;
const LONGEST_NAME = 120;

/** The start of the cure for a project that is too large. */
export const LEAVE_OUT = "Leave out what the build does not need, as with --exclude GLOB";

const inUnits = (bytes: number) =>
  bytes >= 2 ** 20 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${Math.ceil(bytes / 1024)} KiB`;

/** A sentence that names the largest of the files. */
export function largestFiles(sizes: Iterable<readonly [path: string, bytes: number]>): string {
  const named = [...sizes]
    .sort(([, a], [, b]) => b - a)
    .slice(0, NAMED)
    .map(([path, bytes]) => `${JSON.stringify(path.slice(-LONGEST_NAME))} (${inUnits(bytes)})`);
  if (named.length === 0) return "";
  return `The largest ${named.length > 1 ? "files are" : "file is"} ${named.join(", ")}.`;
}
