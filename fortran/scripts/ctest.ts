/** What CMake and CTest say of a configured project. */
import { z } from "zod";
import { parseJson, texts } from "./json.ts";

const properties = z.object({
  WORKING_DIRECTORY: z
    .string()
    .regex(/^[^\0]*$/)
    .optional(),
  ENVIRONMENT: texts,
  ENVIRONMENT_MODIFICATION: texts,
  DEPENDS: texts,
  LABELS: texts,
  FIXTURES_REQUIRED: texts,
  FIXTURES_SETUP: texts,
  FIXTURES_CLEANUP: texts,
  RESOURCE_LOCK: texts,
  RUN_SERIAL: z.boolean().optional(),
  PROCESSORS: z.number().optional(),
  TIMEOUT: z.number().optional(),
  DISABLED: z.boolean().optional(),
  WILL_FAIL: z.boolean().optional(),
  SKIP_RETURN_CODE: z.number().optional(),
  SKIP_REGULAR_EXPRESSION: texts,
  PASS_REGULAR_EXPRESSION: texts,
  FAIL_REGULAR_EXPRESSION: texts,
});

const test = z.object({
  name: z.string(),
  /** Empty when its program does not exist. */
  command: texts,
  properties: z
    .array(z.object({ name: z.string(), value: z.unknown() }))
    .default([])
    .transform((list) => Object.fromEntries(list.map(({ name, value }) => [name, value])))
    .pipe(properties),
});

const target = z.object({
  type: z.literal("EXECUTABLE"),
  name: z.string().regex(/^\w[\w.+-]*$/),
  artifacts: z.tuple([z.object({ path: z.string().regex(/^[^\0]+$/) })], z.unknown()),
});

export type CTest = z.infer<typeof test>;

/** Reads `ctest --show-only=json-v1`. CTest runs a project's hooks even then, and their output lies around the JSON. */
export function parseTests(log: string): CTest[] | undefined {
  const start = log.lastIndexOf('{\n  "backtraceGraph"');
  const json = log.slice(start, log.indexOf("\n}", start) + 2);
  return parseJson(z.object({ tests: z.array(test).max(10_000) }), json)?.tests;
}

/** Reads one target of CMake's file API, if it is an executable. */
export function parseExecutableTarget(json: string): { name: string; path: string } | undefined {
  const parsed = parseJson(target, json);
  return parsed && { name: parsed.name, path: parsed.artifacts[0].path };
}

/** Each test comes after those that it depends on, fixtures included, and otherwise keeps its place. */
export function inRunningOrder(tests: CTest[]): CTest[] {
  const byName = new Map(tests.map((each) => [each.name, each]));
  const entered = new Set<CTest>();
  const ordered = new Set<CTest>();
  for (const stack = tests.toReversed(); stack.length > 0; ) {
    const next = stack.pop() as CTest;
    if (entered.has(next)) ordered.add(next);
    else {
      entered.add(next);
      const before = next.properties.DEPENDS.flatMap((name) => byName.get(name) ?? []).filter(
        (other) => !entered.has(other),
      );
      stack.push(next, ...before.reverse());
    }
  }
  return [...ordered];
}

/** The tests that set up, and clean up, the fixtures that one requires. */
export function fixturesOf({ properties: { FIXTURES_REQUIRED: required } }: CTest, tests: CTest[]): string[] {
  if (required.length === 0) return [];
  const serves = ({ properties }: CTest) =>
    [...properties.FIXTURES_SETUP, ...properties.FIXTURES_CLEANUP].some((fixture) => required.includes(fixture));
  return tests.filter(serves).map(({ name }) => name);
}

/** ENVIRONMENT, and then those operations of ENVIRONMENT_MODIFICATION that need no earlier value. */
export function environmentOf({ properties }: CTest): Record<string, string> {
  const settings = properties.ENVIRONMENT_MODIFICATION.flatMap((change) =>
    /^\w+=set:/.test(change) ? change.replace("=set:", "=") : [],
  );
  const pairs = [...properties.ENVIRONMENT, ...settings].map((pair) => pair.match(/^([^=]+)=(.*)$/s)?.slice(1) ?? []);
  return Object.fromEntries(pairs.filter((pair) => pair.length > 0));
}
