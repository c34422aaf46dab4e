import fc from "fast-check";
import { expect, it } from "vitest";
import { countMatching } from "./backtracking.ts";
import { growthOf, SEEDED } from "./steps.ts";

it.each([/^(?:a|ab)*?c$/m, /(?<![ab])\bc{2,3}(?=\s|$)/, /(["'])(?:a*|b)*\1/, /(?<=^a+)[^\]a]B?/i])(
  "counts for %s on the way to the match that V8 finds",
  (pattern) => {
    const texts = fc.string({ unit: fc.constantFrom(..."abc\"' \n]") });
    const agrees = (text) => void expect(countMatching(pattern, text, { add() {} })).toBe(text.search(pattern));
    fc.assert(fc.property(texts, agrees), { ...SEEDED, numRuns: 500 });
  },
);

it("finds linear work to grow as its input does", () => {
  expect(growthOf((text) => text.match(/\w+|\s+/g), { unit: "ab " })).toBeCloseTo(4, 1);
});

it.each([
  ["a quadratic pattern", (text) => /a+b/.test(text), /in \/a\+b\//],
  ["an exponential pattern", (text) => /^(a|a)+b/.test(text), /in \/\^\(a\|a\)\+b\//],
  ["a list that is copied for each item", (text) => [...text].reduce((all, each) => all.concat(each), []), /steps/],
])("catches %s", (_, read, message) => {
  expect(() => growthOf(read, { unit: "a" })).toThrow(message);
});
