import type { Diagnostic } from "../../core/job.ts";
import { SETTINGS_FILE } from "../../core/paths.ts";
import { InvalidProject, projectError } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import { TomlFile } from "../toml-file.ts";
import { type Settings, settingsSchema } from "./schema.ts";

const MOST_KIB = 64;
const KEYS = Object.keys(settingsSchema.shape);

const bare = (key: string) => key.toLowerCase().replace(/[-_]|s$/g, "");

export class SettingsFile extends TomlFile<Settings> {
  /** Nothing, if the project has none. A mistake in it throws `InvalidProject`. */
  static of(project: Project): SettingsFile | undefined {
    if (!project.has(SETTINGS_FILE)) return undefined;
    if (project.sizeOf(SETTINGS_FILE) <= MOST_KIB * 1024)
      return new SettingsFile(project, SETTINGS_FILE, settingsSchema);
    const place = { file: project.nameOf(SETTINGS_FILE) };
    throw new InvalidProject([projectError(`${SETTINGS_FILE} may hold at most ${MOST_KIB} KiB.`, place)]);
  }

  protected override unknownKey(key: PropertyKey[]): Diagnostic {
    const name = String(key.at(-1));
    const [meant] = [
      ...KEYS.filter((known) => bare(known) === bare(name)),
      ...KEYS.filter((known) => name.length > 2 && bare(known).startsWith(bare(name))),
    ];
    const hint = KEYS.includes(name)
      ? "It belongs at the top of the file, before any table."
      : key[0] === "test"
        ? "A test has the keys name, run and labels."
        : meant
          ? `Did you mean ${meant}?`
          : `The keys are ${KEYS.join(", ")}.`;
    return { ...super.unknownKey(key), hint };
  }
}
