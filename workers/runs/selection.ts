import type { TestFilter } from "../../core/request.ts";
import { listOf } from "../../fortran/plan/plan.ts";
import { isFiltering, isSelected } from "../../fortran/testing/filter.ts";
import type { Sign } from "../../fortran/testing/signs.ts";
import type { Runnable } from "../job-context.ts";

function signOfFilter(tests: Runnable[]): Sign {
  const labels = [...new Set(tests.flatMap((test) => test.labels ?? []))];
  const names = tests.length > 0 ? ` The tests are ${listOf(tests.map(({ name }) => name))}.` : "";
  const labelled = labels.length > 0 ? ` The labels are ${listOf(labels)}.` : "";
  return {
    message: "the job has filters for tests",
    hint: `They match none. A pattern is a glob on the whole name or label, such as 'unit_*'.${names}${labelled}`,
  };
}

/** The tests that the filter lets through, with their fixtures. With none, the sign says why. */
export function selectTests(tests: Runnable[], filter?: TestFilter): { selected: Runnable[]; sign?: Sign } {
  if (!isFiltering(filter)) return { selected: tests };
  const chosen = new Set(tests.filter((test) => isSelected(filter, test)));
  const byName = new Map(tests.map((test) => [test.name, test]));
  for (const test of chosen)
    for (const fixture of test.fixtures?.().flatMap((name) => byName.get(name) ?? []) ?? []) chosen.add(fixture);
  const selected = tests.filter((test) => chosen.has(test));
  return { selected, sign: selected.length === 0 ? signOfFilter(tests) : undefined };
}
