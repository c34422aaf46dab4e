/**
 * Where a direct call's types are not the callee's, LLVM makes it fit or trap. But if either result is an aggregate, as
 * that of a complex or character function is, it writes an invalid module. So such a call goes through a pointer that
 * the optimiser cannot see through, and the engine checks it. So does any indirect call that might become such a one.
 */
import type { Pass } from "../module.ts";
import { readHeader, splitType } from "../syntax.ts";

const CALL = /^ {2}(?:%\S+ = )?call (?:(?:contract|fast|nnan|ninf|nsz|arcp|afn|reassoc|zeroext|signext) )*/;
const SYMBOL_NOT_CALLED = /ptr (@"[^"]*"|@[\w.$]+)/g;
const ZERO = "@fortyard.zero";

const holdsValues = (type: string) => type.startsWith("{") && type !== "{}";

export const checkAggregateResults: Pass = (module) => {
  const results = new Map(
    module.lines.flatMap((line) => readHeader(line) ?? []).map((each) => [each.name, each.result]),
  );
  const passesAggregateFunction = module.lines.some((line) =>
    [...line.matchAll(SYMBOL_NOT_CALLED)].some(([, name = ""]) => holdsValues(results.get(name) ?? "")),
  );
  const mayDiffer = (expected: string, callee: string) => {
    if (callee.startsWith("%")) return passesAggregateFunction || holdsValues(expected);
    const actual = results.get(callee) ?? expected;
    return actual !== expected && (holdsValues(actual) || holdsValues(expected));
  };
  let count = 0;
  module.map((line) => {
    const start = line.match(CALL)?.[0];
    if (!start) return line;
    const [expected, rest] = splitType(line.slice(start.length));
    const callee = rest.match(/^[@%]("[^"]*"|[\w.$]+)(?=\()/)?.[0];
    if (!callee || !mayDiffer(expected, callee)) return line;
    const id = `%checked${count++}`;
    module.add(`${ZERO} = internal global i32 0`);
    return `  ${id}.zero = load volatile i32, ptr ${ZERO}
  ${id} = getelementptr i8, ptr ${callee}, i32 ${id}.zero
${start}${expected} ${id}${rest.slice(callee.length)}`;
  });
};
