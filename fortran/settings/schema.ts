/** The keys of fortyard.toml. They are the command's options, and are held to the rules of a request's fields. */
import { z } from "zod";
import { projectKindSchema } from "../../core/job.ts";
import { placeInProject, requestFields, testPatterns } from "../../core/request.ts";
import { splitWords } from "../shell-words.ts";

const {
  compiler,
  features,
  flags,
  fpmProfile,
  limits,
  parallel,
  profile,
  ranks,
  requireTests,
  target,
  targets,
  variables,
} = requestFields;
const limit = limits.unwrap().shape;

/** One item needs no brackets. */
const listOf = <List extends z.ZodType>(list: List, split = (text: string) => [text]) =>
  z.preprocess((value) => (typeof value === "string" ? split(value) : value), list);

/** Numbers and booleans need no quotes. */
function asTexts(table: unknown): unknown {
  if (typeof table !== "object" || !table || Array.isArray(table)) return table;
  const asText = (value: unknown) => (typeof value === "number" || typeof value === "boolean" ? String(value) : value);
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [name, asText(value)]));
}

const text = z.string().regex(/^[^\0]*$/, "must not contain a NUL character");
const command = text.refine((line) => line.trim() !== "", "must not be empty");
const commands = listOf(z.array(command).max(100));
const patterns = listOf(testPatterns);

const environment = z.record(z.string().regex(/^[A-Za-z_]\w{0,199}$/), text.max(4096));

const furtherTest = z.strictObject({
  name: target.unwrap().max(200),
  run: command,
  labels: patterns.optional(),
});

const furtherTests = z
  .array(furtherTest, { error: "must be written as [[test]]; names to choose go in tests" })
  .max(200)
  .superRefine((tests, context) => {
    const index = tests.findIndex(({ name }, at) => tests.slice(0, at).some((earlier) => earlier.name === name));
    if (index >= 0) context.addIssue({ code: "custom", path: [index, "name"], message: "is used twice" });
  });

export const optionsSchema = z
  .strictObject({
    kind: projectKindSchema,
    root: placeInProject,
    profile: profile.unwrap(),
    flags: listOf(flags.unwrap(), splitWords),
    target,
    "build-target": listOf(targets.unwrap()),
    variables: z.preprocess(asTexts, variables.unwrap()),
    features: listOf(features.unwrap(), (names) => names.match(/[^\s,]+/g) ?? []),
    "fpm-profile": fpmProfile,
    tests: patterns,
    "exclude-tests": patterns,
    label: patterns,
    "exclude-label": patterns,
    "require-tests": requireTests,
    ranks,
    parallel,
    "build-seconds": limit.buildSeconds,
    "run-seconds": limit.runSeconds,
    "memory-mib": limit.memoryMiB,
    "output-kib": limit.outputKiB,
    "build-folder": placeInProject,
    environment: z.preprocess(asTexts, environment),
    setup: commands,
    build: commands,
    test: furtherTests,
  })
  .partial();

export const settingsSchema = optionsSchema.extend({
  compilers: listOf(z.array(compiler.unwrap()).max(32), (ids) => ids.match(/[^\s,]+/g) ?? []).optional(),
  exclude: listOf(z.array(target.unwrap().max(200)).max(100)).optional(),
  compiler: z
    .record(z.string(), optionsSchema, { error: "must be a table such as [compiler.flang]; the list is compilers" })
    .optional(),
});

export type Options = z.output<typeof optionsSchema>;
export type Settings = z.output<typeof settingsSchema>;
