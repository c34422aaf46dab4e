const MAX_NAME_BYTES = 255;
const MAX_PATH_BYTES = 1024;
const MAX_DEPTH = 64;

export const SETTINGS_FILE = "fortyard.toml";

/** Where a submitted name lies in the project: backslashes separate folders, and `.` and empty steps vanish. */
export function projectPath(name: string): string {
  return name
    .split(/[\\/]/)
    .filter((step) => step !== "" && step !== ".")
    .join("/");
}

/** Why `name` cannot name a place inside the project, if it cannot. The project's root is a place. */
export function placeFault(name: string): string | undefined {
  if (Buffer.byteLength(name) > MAX_PATH_BYTES) return `is longer than ${MAX_PATH_BYTES} bytes`;
  if (/\p{Cc}/u.test(name) || !name.isWellFormed()) return "contains a control character or broken Unicode";
  if (/^([\\/]|[a-z]:[\\/])/i.test(name)) return "is absolute, so it lies outside the project";
  const steps = projectPath(name).split("/");
  if (steps.includes("..")) return 'contains "..", which can lead outside the project';
  if (steps.length > MAX_DEPTH) return `is more than ${MAX_DEPTH} folders deep`;
  if (steps.some((step) => Buffer.byteLength(step) > MAX_NAME_BYTES)) {
    return `has a part longer than ${MAX_NAME_BYTES} bytes`;
  }
  return undefined;
}

export function fileNameFault(name: string): string | undefined {
  return placeFault(name) ?? (projectPath(name) === "" || /[\\/]$/.test(name) ? "does not name a file" : undefined);
}

/** The names that cannot stand beside an earlier one, each with the reason. */
export function* nameClashes(names: string[]): Generator<{ name: string; fault: string }> {
  const taken = new Map<string, string>();
  for (const name of names) {
    const twin = taken.get(projectPath(name));
    if (twin === undefined) taken.set(projectPath(name), name);
    else yield { name, fault: `is a duplicate: it names the same file as ${JSON.stringify(twin)}` };
  }
  for (const [path, name] of taken) {
    for (let slash = path.indexOf("/"); slash >= 0; slash = path.indexOf("/", slash + 1)) {
      const file = taken.get(path.slice(0, slash));
      if (file !== undefined) yield { name, fault: `needs ${JSON.stringify(file)} to be a folder, but that is a file` };
    }
  }
}

/** As in git, the owner's bit decides. */
export const isExecutable = (mode: number) => (mode & 0o100) !== 0;
