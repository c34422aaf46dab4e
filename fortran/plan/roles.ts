/** What a file's place and name say of its part in a project. */
import type { Source } from "../scan/scan.ts";
import { stemOf } from "../source/kinds.ts";
import type { Program } from "./plan.ts";

const TEST_FOLDER = /(^|\/)(tests?|testing|test[-_]?suite|unit[-_]?tests?|checks?)\//i;
const TEST_NAME = /^(tests?([-_\d]|$)|tst[-_]|tester$|run[-_]?tests?$)|[-_]tests?$/i;
const EXAMPLE_FOLDER = /(^|\/)(examples?|demos?|samples?|bench(marks?)?)\//i;
const ASIDE = /(^|\/)(\.|(doc|docs|documentation|manual|paper|tools|scripts|utils|contrib|extern(al)?|old)\/)/i;
const VENDORED = /(^|\/)(third[-_]?party|3rd[-_]?party|vendor|deps|subprojects|build\/dependencies)\//i;

/** Others' code, of which only what the project uses is built. */
export const isVendored = (path: string) => VENDORED.test(path);

/** It is no place for the project's own build file. */
export const isAside = (path: string) => EXAMPLE_FOLDER.test(path) || ASIDE.test(path);

export const isTestFolder = (folder: string) => TEST_FOLDER.test(`${folder.split("/").at(-1)}/`);

export const isTestPath = (path: string) =>
  TEST_FOLDER.test(path) || (!EXAMPLE_FOLDER.test(path) && TEST_NAME.test(stemOf(path)));

export function roleOf({ path, program }: Pick<Source, "path" | "program">): Program["role"] {
  if (isTestPath(path)) return "test";
  if (EXAMPLE_FOLDER.test(path)) return "example";
  return /^tests?_|_tests?$/.test(program?.name ?? "") ? "test" : "app";
}
