import { Refusal } from "../../core/problem.ts";
import { quote } from "../../core/request.ts";
import { LONGEST_FIELD, parseJsonBody } from "../json-body.ts";

const LISTS = ["flags", "args", "targets", "features", "outputs", "executables"];
const NUMBERS = ["repeat", "ranks", "parallel"];
const SWITCHES = ["requireTests", "coverage"];
const BOOLEANS = new Map([
  ["true", true],
  ["false", false],
]);
const MAX_VALUES = 100_000;

function typed(name: string, text: string): unknown {
  if (LISTS.includes(name)) return [text];
  if (NUMBERS.includes(name)) return Number(text);
  return SWITCHES.includes(name) ? (BOOLEANS.get(text) ?? text) : text;
}

/**
 * A request's fields, from the name-and-text pairs of a form or a query. A list's name may be repeated, and the
 * pair named `request` holds any fields as JSON. The result is yet to be validated.
 */
export function fieldsFrom(pairs: Iterable<[string, string]>): Record<string, unknown> {
  const fields = new Map<string, unknown>();
  const set = (name: string, value: unknown) => {
    if (fields.has(name))
      throw new Refusal(400, `The field ${quote(name)} is given twice.`, {
        field: name.slice(0, LONGEST_FIELD),
        cure: "Give it once.",
      });
    fields.set(name, value);
  };
  for (const [name, text] of pairs) {
    const earlier = fields.get(name);
    if (name === "request") {
      const parsed = parseJsonBody(Buffer.from(text), MAX_VALUES);
      if (typeof parsed !== "object" || !parsed)
        throw new Refusal(400, "request is not a JSON object.", { field: name, cure: "See /docs." });
      for (const [field, value] of Object.entries(parsed)) set(field, value);
    } else if (LISTS.includes(name) && Array.isArray(earlier)) earlier.push(text);
    else set(name, typed(name, text));
  }
  return Object.fromEntries(fields);
}
