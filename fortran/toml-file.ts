import { parse, TomlError } from "smol-toml";
import type { z } from "zod";
import type { Diagnostic, Place } from "../core/job.ts";
import { InvalidProject, projectError } from "./plan/plan.ts";
import type { Project } from "./project.ts";

const stepsOf = (dotted: string) =>
  (dotted.match(/"[^"]*"|'[^']*'|[\w-]+/g) ?? []).map((step) => step.replace(/["']/g, ""));

/** The whole key of each header and assignment, with its line. The parser keeps no positions. */
function* keysIn(lines: string[]): Generator<{ key: PropertyKey[]; line: number }> {
  const counts = new Map<string, number>();
  let [table, isInString] = [[] as PropertyKey[], false];
  for (const [index, whole] of lines.entries()) {
    const text = isInString ? "" : whole.trim().slice(0, 300);
    const [, opening, header] = text.match(/^(\[\[?)([^\]]+)\]/) ?? [];
    const assigned = text.match(/^((?:[\w .-]|"[^"]*"|'[^']*')+)=/)?.[1];
    if (header) table = stepsOf(header);
    if (opening === "[[") {
      const count = counts.get(table.join()) ?? 0;
      counts.set(table.join(), count + 1);
      table.push(count);
    }
    if (header || assigned) yield { key: [...table, ...stepsOf(assigned ?? "")], line: index + 1 };
    if (whole.split(/"""|'''/).length % 2 === 0) isInString = !isInString;
  }
}

/** One of a project's TOML files, whose mistakes are diagnostics with their lines. */
export class TomlFile<Content> {
  readonly content: Content;
  protected readonly name: string;
  protected readonly lines: string[];

  constructor(project: Project, path: string, schema: z.ZodType<Content>) {
    const text = project.peek(path);
    this.name = project.nameOf(path);
    this.lines = text.split("\n");
    try {
      this.content = this.check(schema, parse(text), []);
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const place = { file: this.name, line: error.line, column: error.column };
      throw new InvalidProject([projectError(error.message.split("\n")[0] ?? "", place)]);
    }
  }

  /** The first line that spells the most of the key. */
  placeOf(wanted: PropertyKey[]): Place {
    let best: { shared: number; line?: number } = { shared: 0 };
    for (const { key, line } of keysIn(this.lines)) {
      const differing = wanted.findIndex((step, index) => step !== key[index]);
      const shared = differing < 0 ? wanted.length : differing;
      if (shared > best.shared) best = { shared, line };
    }
    return { file: this.name, line: best.line };
  }

  diagnostic(severity: Diagnostic["severity"], key: PropertyKey[], message: string): Diagnostic {
    return { ...projectError(`${key.join(".")}: ${message}`, this.placeOf(key)), severity };
  }

  refuse(key: PropertyKey[], message: string): InvalidProject {
    return new InvalidProject([this.diagnostic("error", key, message)]);
  }

  /** `at` is where `value` stands in the file. */
  check<Parsed>(schema: z.ZodType<Parsed>, value: unknown, at: string[]): Parsed {
    const parsed = schema.safeParse(value);
    if (parsed.success) return parsed.data;
    const faults = parsed.error.issues.slice(0, 20).flatMap((issue) => {
      const key = [...at, ...issue.path];
      if (issue.code === "unrecognized_keys")
        return issue.keys.slice(0, 20).map((name) => this.unknownKey([...key, name]));
      const missing = issue.message.endsWith("received undefined");
      return this.diagnostic("error", key, missing ? "this key is required." : `${issue.message}.`);
    });
    throw new InvalidProject(faults);
  }

  protected unknownKey(key: PropertyKey[]): Diagnostic {
    return this.diagnostic("error", key, "this key is not supported.");
  }
}
