export interface Mount {
  /** The folder of its file system that it shows. */
  root: string;
  point: string;
  isWritable: boolean;
  type: string;
  /** Those of the file system, such as `size=65536k`. */
  settings: string[];
}

const unescaped = (path = "") =>
  path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(Number.parseInt(octal, 8)));

/** Reads /proc/PID/mountinfo. A mount hides an earlier one at the same point. */
export function parseMounts(mountinfo: string): Mount[] {
  return mountinfo.split("\n").flatMap((line) => {
    const [own = "", fileSystem] = line.split(" - ");
    if (!fileSystem) return [];
    const [, , , root, point, options = ""] = own.split(" ");
    const [type = "", , settings = ""] = fileSystem.split(" ");
    const isWritable = ![options, settings].some((list) => list.split(",").includes("ro"));
    return { root: unescaped(root), point: unescaped(point), isWritable, type, settings: settings.split(",") };
  });
}
