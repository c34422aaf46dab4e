import { isUtf8 } from "node:buffer";
import { messageOf } from "../core/errors.ts";
import { Refusal } from "../core/problem.ts";
import { quote } from "../core/request.ts";
import { LEAVE_OUT } from "../core/sources/largest.ts";

const MAX_NESTING = 32;
/** Of a name that a refusal repeats. */
export const LONGEST_FIELD = 1024;

interface OpenValue {
  /** Absent in an array. */
  keys?: Set<string>;
  key?: string;
}

export function tooManyFiles(limit: number): Refusal {
  const cure = `${LEAVE_OUT}, or have the operator raise FORTYARD_MAX_FILES.`;
  return new Refusal(413, `There are too many files: the limit is ${limit}.`, { field: "files", limit, cure });
}

function endOfString(json: string, start: number): number {
  for (let end = json.indexOf('"', start + 1); end >= 0; end = json.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (json[end - 1 - backslashes] === "\\") backslashes++;
    if (backslashes % 2 === 0) return end + 1;
  }
  return json.length;
}

function checkKey(key: string, object: OpenValue, open: OpenValue[]): void {
  const usable = !object.keys?.has(key) && key !== "__proto__";
  object.key = key;
  object.keys?.add(key);
  if (usable) return;
  const field = open.flatMap((value) => value.key?.slice(0, LONGEST_FIELD) ?? []).join(".");
  const cause = key === "__proto__" ? "is a reserved name" : "is a duplicate: it occurs twice in one object";
  throw new Refusal(400, `${quote(key)} ${cause}.`, { field, cure: "Rename or remove it." });
}

function tooDeep(): Refusal {
  return new Refusal(400, "The body is nested too deeply.", { limit: MAX_NESTING, cure: "See /docs for its shape." });
}

function tooManyValues(limit: number): Refusal {
  const cure = "Send fewer files, cases or arguments.";
  return new Refusal(413, `The body holds more than ${limit} values.`, { field: "body", limit, cure });
}

/**
 * Looks over the text before it is parsed. JSON.parse keeps only the last of two equal keys, which would lose a
 * file in silence, and a body of millions of tiny values would cost far more memory than its size.
 * It stops at the first mark that is out of place, beyond which JSON.parse will not read either.
 */
function checkStructure(json: string, maxValues: number, maxFiles: number): void {
  const open: OpenValue[] = [];
  const marks = /["{}[\],:]/g;
  let values = 0;
  let last = "opening" as "opening" | "comma" | "key" | "colon" | "value";
  for (let mark = marks.exec(json); mark; mark = marks.exec(json)) {
    const [symbol] = mark;
    const inner = open.at(-1);
    if ((last === "key") !== (symbol === ":")) return;
    if (symbol === ":") last = "colon";
    else if (symbol === ",") last = "comma";
    else if (symbol === "}" || symbol === "]") {
      if (!open.pop()) return;
      last = "value";
    } else if (last === "value") return;
    else if (symbol === '"') {
      marks.lastIndex = endOfString(json, mark.index);
      last = inner?.keys && last !== "colon" ? "key" : "value";
    } else {
      if (open.push(symbol === "{" ? { keys: new Set() } : {}) > MAX_NESTING) throw tooDeep();
      last = "opening";
    }
    if (last === "key" && inner?.keys) {
      checkKey(JSON.parse(json.slice(mark.index, marks.lastIndex)), inner, open);
      if (open.length === 2 && open[0]?.key === "files" && inner.keys.size > maxFiles) throw tooManyFiles(maxFiles);
    }
    if ((last === "comma" || last === "opening") && ++values > maxValues) throw tooManyValues(maxValues);
  }
}

export function parseJsonBody(body: Buffer, maxValues: number, maxFiles = Number.POSITIVE_INFINITY): unknown {
  if (!isUtf8(body)) {
    throw new Refusal(400, "The body is not UTF-8.", {
      field: "body",
      cure: 'Encode the JSON as UTF-8, and send a file in another encoding as {"base64": "…"}.',
    });
  }
  const json = body.toString().replace(/^\uFEFF/, "");
  try {
    checkStructure(json, maxValues, maxFiles);
    return JSON.parse(json);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(400, `The body is not valid JSON: ${messageOf(error)}.`, {
      field: "body",
      cure: 'Send an object such as {"files": {"main.f90": "…"}}, with line breaks in strings written as \\n.',
    });
  }
}
