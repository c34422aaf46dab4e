import { posix } from "node:path";
import type { Place } from "../../core/job.ts";
import { PREFIX_FOLDER, PROJECT_TOP } from "../layout.ts";
import type { Options } from "./schema.ts";

export interface ShellCommand {
  run: string;
  place: Place;
}

/** What only fortyard.toml can say, since a request has no field for it. */
export interface Recipe {
  setup: ShellCommand[];
  build: ShellCommand[];
  tests: NonNullable<Options["test"]>;
  environment: Record<string, string>;
  /** From the folder where the build starts. */
  buildFolder?: string;
}

export const NO_RECIPE: Recipe = { setup: [], build: [], tests: [], environment: {} };

export const hasCommands = ({ setup, build, tests }: Recipe) => setup.length + build.length + tests.length > 0;

export const PLACES = { PWD: PROJECT_TOP, PREFIX: posix.join(PROJECT_TOP, PREFIX_FOLDER) };

/** Replaces `$NAME` and `${NAME}` for the known names. Any other stays as it is, since make may want it. */
export function expanded(values: Record<string, string>, known: Record<string, string>): Record<string, string> {
  const expand = (value: string) =>
    value.replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare?: string, braced = "") =>
      Object.hasOwn(known, bare ?? braced) ? String(known[bare ?? braced]) : whole,
    );
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expand(value)]));
}
