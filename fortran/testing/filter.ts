import { matchesGlob } from "../../core/glob.ts";
import type { TestFilter } from "../../core/request.ts";

/** In a test's name, a slash is a character like any other. */
const flat = (text: string) => text.replaceAll("/", "\0");

const matches = (patterns: string[], texts: string[]) =>
  patterns.some((pattern) => texts.some((text) => matchesGlob(flat(pattern), flat(text))));

export const isFiltering = (filter: TestFilter = {}) => Object.values(filter).some((patterns) => patterns?.length);

export function isSelected(filter: TestFilter | undefined, test: { name: string; labels?: string[] }): boolean {
  const { include = [], exclude = [], labels: wanted = [], excludeLabels = [] } = filter ?? {};
  const { name, labels = [] } = test;
  const isIncluded =
    (include.length === 0 || matches(include, [name])) && (wanted.length === 0 || matches(wanted, labels));
  return isIncluded && !matches(exclude, [name]) && !matches(excludeLabels, labels);
}
