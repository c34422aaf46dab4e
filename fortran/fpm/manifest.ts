import type { Place } from "../../core/job.ts";
import type { Project } from "../project.ts";
import { TomlFile } from "../toml-file.ts";
import { type Manifest, manifestSchema } from "./schema.ts";

export const MANIFEST = "fpm.toml";

/** One package's fpm.toml, which can say where in it a key stands. */
export class ManifestFile extends TomlFile<Manifest> {
  constructor(project: Project, path: string) {
    super(project, path, manifestSchema);
  }

  /** A key may stand within a feature, or end in a target's name, so this looks for each of its steps in turn. */
  override placeOf(key: PropertyKey[]): Place {
    let found = -1;
    for (const step of key.filter((part) => typeof part === "string")) {
      const holdsKey = (line: string) =>
        line
          .replace(/#.*/, "")
          .split(/[\s[\]{}.,="']+/)
          .includes(step);
      const next = this.lines.findIndex((line, index) => index >= found && holdsKey(line));
      found = Math.max(found, next);
    }
    return found < 0 ? { file: this.name } : { file: this.name, line: found + 1 };
  }
}
