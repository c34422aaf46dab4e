import type { FastifySchemaCompiler } from "fastify";
import type { z } from "zod";
import { Refusal } from "../core/problem.ts";
import { quote } from "../core/request.ts";

const MAX_LISTED = 20;

const cures: Record<string, string> = {
  path: "Name each file once, by its path from the project's root, such as src/solver.f90.",
  flag: "Remove it; docs/flags.md lists the flags that pass.",
};

function fieldName(path: PropertyKey[]): string {
  const steps = path.map((step) =>
    typeof step === "number"
      ? `[${step}]`
      : /^[a-z][\w-]{0,60}$/i.test(String(step))
        ? `.${String(step)}`
        : `[${quote(String(step))}]`,
  );
  return steps.join("").replace(/^\./, "");
}

function faultsOf(issue: z.core.$ZodIssue, part: string): { field: string; message: string }[] {
  if (issue.code === "unrecognized_keys") {
    return issue.keys
      .slice(0, MAX_LISTED)
      .map((key) => ({ field: fieldName([...issue.path, key]), message: "is an unknown field" }));
  }
  const missing = issue.code === "invalid_type" && issue.message.endsWith("received undefined");
  return [{ field: fieldName(issue.path) || part, message: missing ? "is required" : issue.message }];
}

function refusalFor({ issues }: z.ZodError, part: string): Refusal {
  const errors = issues
    .slice(0, MAX_LISTED)
    .flatMap((issue) => faultsOf(issue, part))
    .slice(0, MAX_LISTED);
  const [first] = issues;
  const cure = (first?.code === "custom" && cures[first.params?.cure]) || "Correct it; /docs describes every field.";
  const limit = first?.code === "too_big" ? Number(first.maximum) : undefined;
  const cause = errors.slice(0, 3).map(({ field, message }) => `${field}: ${message}.`);
  return new Refusal(400, cause.join(" "), { field: errors[0]?.field, limit, cure, errors });
}

export const validatorCompiler: FastifySchemaCompiler<z.ZodType> =
  ({ schema, httpPart }) =>
  (input) => {
    const parsed = schema.safeParse(input);
    return parsed.success ? { value: parsed.data } : { error: refusalFor(parsed.error, httpPart ?? "request") };
  };

/** For routes that read their bodies themselves, with `validBody`. A body's schema then serves only the reference. */
export const validatorExceptOfBody: FastifySchemaCompiler<z.ZodType> = (route) =>
  route.httpPart === "body" ? (value) => ({ value }) : validatorCompiler(route);

export function validBody<Valid>(schema: z.ZodType<Valid>, fields: unknown): Valid {
  const parsed = schema.safeParse(fields);
  if (parsed.success) return parsed.data;
  throw refusalFor(parsed.error, "body");
}
