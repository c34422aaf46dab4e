import { describe, expect, it } from "vitest";
import { ofAnyText, ofLines, ofPosts } from "./parsers.ts";
import { costlyInput } from "./steps.ts";

describe("work grows no faster than the input", () => {
  it.each(Object.entries(ofAnyText))("in %s", (_, { read, words, known }) => {
    expect(costlyInput(read, words, { known })).toBeUndefined();
  });

  it.each(Object.entries(ofLines))("in the lines of %s", (_, { read, words }) => {
    expect(costlyInput(read, words, { asLines: true })).toBeUndefined();
  });

  it("in the reading of a post", () => {
    expect(costlyInput(ofPosts.read, ofPosts.words, { length: 3000 })).toBeUndefined();
  });
});

it.each(Object.entries(ofLines))("one line of %s takes work no worse than quadratic", (_, { read, words }) => {
  expect(costlyInput(read, words, { length: 400, degree: 2 })).toBeUndefined();
});
