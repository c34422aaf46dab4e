import type { ProjectKind } from "../../core/job.ts";
import { autotools } from "./autotools.ts";
import { cmake } from "./cmake.ts";
import { fpm } from "./fpm.ts";
import type { Kind } from "./kind.ts";
import { make } from "./make.ts";
import { meson } from "./meson.ts";
import { plain } from "./plain.ts";
import { script } from "./script.ts";

/** Of several that can work, the first is chosen. */
export const KINDS: Record<ProjectKind, Kind> = { fpm, cmake, make, meson, autotools, script, plain };
