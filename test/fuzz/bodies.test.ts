import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseJsonBody } from "../../api/json-body.ts";
import { readBody } from "../../api/uploads/bodies.ts";
import { sizeOf } from "../../core/content.ts";
import { Refusal } from "../../core/problem.ts";
import { tar, tarGz, zip } from "../support/archives.ts";
import { SEEDED, stepsOf } from "./steps.ts";

const MANY = { ...SEEDED, numRuns: 10 * SEEDED.numRuns };

function attempt(read) {
  try {
    return { value: read() };
  } catch (error) {
    return { error };
  }
}

describe("the JSON scan", () => {
  it("passes what JSON.parse reads, and refuses the rest", () => {
    const splice = fc.tuple(fc.json({ maxDepth: 4 }), fc.nat(), fc.nat(2), fc.constantFrom("", ...'[]{}",:\\'));
    const property = fc.property(splice, ([json, at, dropped, added]) => {
      const text = (json.slice(0, at % json.length) + added + json.slice((at % json.length) + dropped)).toWellFormed();
      const [ours, theirs] = [attempt(() => parseJsonBody(Buffer.from(text), 1e4)), attempt(() => JSON.parse(text))];
      fc.pre(!/duplicate|reserved/.test(ours.error?.message));
      expect(ours).toEqual(theirs.error ? { error: expect.any(Refusal) } : theirs);
    });
    fc.assert(property, MANY);
  });

  it("finds a key that occurs twice, after whatever else", () => {
    const property = fc.property(fc.json({ maxDepth: 3 }), (json) => {
      const read = () => parseJsonBody(Buffer.from(`[${json},{"a":${json},"a":1}]`), 1e4);
      expect(read).toThrow(/duplicate|reserved/);
    });
    fc.assert(property, MANY);
  });

  it.each(["[]", '""', "]", ":", '"a":', "[],", "{},", "[", ","])("gives up early on %s without end", (unit) => {
    for (const start of ["", "[", "{"]) {
      const body = Buffer.from(start + unit.repeat(100_000));
      expect(stepsOf(() => attempt(() => parseJsonBody(body, 100)), 5000)).toBeLessThan(5000);
    }
  });
});

describe("an upload, whole or damaged, is refused or gives no more than the limits", () => {
  const maxima = { projectMiB: 1 / 256, files: 8 };
  const path = fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 3 }).map((steps) => steps.join("/"));
  const content = fc.nat(2000).map((length) => "x".repeat(length));
  const link = fc.tuple(fc.constantFrom("", "../"), path).map((parts) => ({ link: parts.join("") }));
  const entries = fc.uniqueArray(fc.tuple(path, fc.oneof(content, link)), {
    selector: ([name]) => name,
    maxLength: 10,
  });
  const damage = fc.option(fc.record({ at: fc.nat(), byte: fc.nat(255), cuts: fc.boolean() }), { freq: 2 });

  const part = (field, name, bytes) => [
    `--b\r\nContent-Disposition: form-data; name="${field}"; filename="${name}"\r\n\r\n`,
    bytes,
    "\r\n",
  ];
  async function form(all) {
    const files = all.flatMap(([name, entry]) => (entry.link ? [] : part("files", `loose/${name}`, entry)));
    const pieces = [...part("archive", "p.zip", await zip(all.slice(0, 4))), ...files, "--b--\r\n"];
    return Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  }
  const asArchive = { kind: "archive", query: "" };

  it.each([
    ["tar", tar, asArchive],
    ["tar.gz", tarGz, asArchive],
    ["zip", zip, asArchive],
    ["form", form, { kind: "form", contentType: "multipart/form-data; boundary=b" }],
  ])("as a %s", async (_, pack, format) => {
    const property = fc.asyncProperty(entries, damage, fc.nat(), async (all, harm, split) => {
      let bytes = await pack(all);
      if (harm) bytes[harm.at % bytes.length] = harm.byte;
      if (harm?.cuts) bytes = bytes.subarray(0, harm.at % bytes.length);
      const at = split % (bytes.length + 1);
      const read = await readBody({ format, blocks: [bytes.subarray(0, at), bytes.subarray(at)] }, maxima).catch(
        (error) => (error instanceof Refusal ? {} : Promise.reject(error)),
      );
      const sizes = Object.values(read.files ?? {}).map(sizeOf);
      expect(sizes.length).toBeLessThanOrEqual(maxima.files);
      expect(sizes.reduce((total, size) => total + size, 0)).toBeLessThanOrEqual(4096);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 3 * SEEDED.numRuns });
  });
});
