import { readdirSync } from "node:fs";
import { applyPatch } from "diff";
import { describe, expect, it } from "vitest";
import { errorRules, hazards } from "../../bot/catalogue.ts";
import { RULE_COMPILERS } from "../support/compilers.ts";
import { ask, block, words } from "../support/posts.ts";
import { examples, posts, variants } from "./rule-examples.ts";

const cases = [
  ...[...examples, ...variants].map(([rule, source, prints]) => {
    const line = source.split("|").findIndex((text) => text.startsWith("@")) + 1;
    return { rule, post: block(source.replace("@", "")), line, prints };
  }),
  ...posts.map(([rule, post, line, prints]) => ({ rule, post, line, prints })),
];

/** The gfortran from which an example may be no fault: its bug is mended, or its limit lifted. */
const GONE_FROM = {
  "compiler-crash": 12,
  "procedure-for-pointer": 12,
  "line-too-long": 14,
  "polymorphic-component-assignment": 15,
};
const versionOf = (compiler) => (compiler === "gfortran" ? 14 : Number(compiler.slice(-2)));

describe("the catalogue", () => {
  it("has one file and one example for each rule", () => {
    const ids = [...errorRules, ...hazards].map(({ id }) => id).sort();
    const files = readdirSync(new URL("../../bot/rules", import.meta.url)).map((name) => name.replace(".ts", ""));
    expect(files.sort()).toEqual(ids);
    expect([...examples, ...posts].map(([rule]) => rule).sort()).toEqual(ids);
  });
});

describe.each(RULE_COMPILERS)("with %s, the catalogue", (compiler) => {
  it.concurrent.for(cases)("explains $rule", async ({ rule, post, line, prints }, { expect }) => {
    const { outcome, findings, fixes, files, diagnostics } = await ask(post, [compiler]);
    if (versionOf(compiler) >= (GONE_FROM[rule] ?? Number.POSITIVE_INFINITY) && outcome === "runs") {
      expect(findings).toEqual([]);
      return;
    }
    expect(findings[0], `${outcome}: ${diagnostics[0]?.line}: ${diagnostics[0]?.message}`).toMatchObject({
      rule,
      line,
    });
    expect(findings[0].message).not.toMatch(/`undefined|undefined`|``/);
    expect(fixes.map(({ stdout }) => words(stdout ?? ""))).toEqual(prints === undefined ? [] : [prints]);
    const [source, ...others] = Object.values(files);
    if (fixes[0] && others.length === 0)
      expect(applyPatch(source, fixes[0].diff)).toBe(Object.values(fixes[0].files)[0]);
  });
});
