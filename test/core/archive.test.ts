import { randomBytes } from "node:crypto";
import { Readable } from "node:stream";
import { createGzip } from "node:zlib";
import fc from "fast-check";
import { pack } from "tar-stream";
import { describe, expect, it } from "vitest";
import { Refusal } from "../../core/problem.ts";
import { readArchive } from "../../core/sources/archive.ts";
import { Quota } from "../../core/sources/tree.ts";
import { renamedInZip, tar, tarGz, zip } from "../support/archives.ts";
import { SEEDED } from "../support/planning.ts";

const quota = () => new Quota({ bytes: 100_000, files: 20 }, "archive");

async function read(archive, chunkSize = 65_536) {
  const bytes = await archive;
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, at) =>
    bytes.subarray(at * chunkSize, (at + 1) * chunkSize),
  );
  const files = await readArchive(Readable.from(chunks), quota());
  return Object.fromEntries([...files].map(([path, { bytes }]) => [path, bytes.toString("latin1")]));
}

describe.each(Object.entries({ tar, tarGz, zip }))("a %s", (_, packed) => {
  const of = (files) => read(packed(Object.entries(files)));

  it("keeps executable bits, through a link too", async () => {
    const archive = await packed(Object.entries({ run: { program: "true" }, again: { link: "run" }, data: "1" }));
    const files = await readArchive(Readable.from([archive]), quota());
    expect([...files].filter(([, { executable }]) => executable).map(([path]) => path)).toEqual(["run", "again"]);
  });

  it("gives back what was packed, however it arrives", async () => {
    const name = fc.string({ unit: fc.constantFrom(..."abZ é-_日"), minLength: 1, maxLength: 60 });
    const files = fc.dictionary(
      fc.tuple(name, name).map(([folder, file]) => `${folder}/${file}.x`),
      fc.uint8Array({ maxLength: 2000 }),
      { maxKeys: 6 },
    );
    await fc.assert(
      fc.asyncProperty(files, fc.integer({ min: 50, max: 3000 }), async (tree, chunkSize) => {
        const entries = [
          ["root.txt", Buffer.from("r")],
          ...Object.entries(tree).map(([path, bytes]) => [path, Buffer.from(bytes)]),
        ];
        expect(await read(packed(entries), chunkSize)).toEqual(
          Object.fromEntries(entries.map(([path, bytes]) => [path, bytes.toString("latin1")])),
        );
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });

  it("that is damaged anywhere is read or refused, and nothing else", async () => {
    const archive = await packed([
      ["a/one.f90", "program one\nend\n".repeat(20)],
      ["b.txt", "two"],
      ["l", { link: "b.txt" }],
    ]);
    await fc.assert(
      fc.asyncProperty(fc.nat(archive.length - 1), fc.nat(255), fc.boolean(), async (at, value, cut) => {
        const damaged = cut ? archive.subarray(0, at) : Buffer.from(archive).fill(value, at, at + 1);
        const outcome = await read(damaged).catch((error) => error);
        expect(outcome instanceof Refusal || !(outcome instanceof Error)).toBe(true);
      }),
      SEEDED,
    );
  });

  it("loses the folder that GitHub wraps it in, and what macOS adds", async () => {
    const clutter = {
      "__MACOSX/p-main/._a.f90": "x",
      "p-main/._a.f90": "x",
      "p-main/.DS_Store": "x",
      "p-main/.git/HEAD": "x",
    };
    expect(await of({ "p-main/": "", "p-main/a.f90": "a", "p-main/e\u0301.txt": "e", ...clutter })).toEqual({
      "a.f90": "a",
      "é.txt": "e",
    });
    expect(await of({ "src/a.f90": "a" })).toEqual({ "src/a.f90": "a" });
  });

  it("turns links within the tree into copies", async () => {
    const links = { "l/one": { link: "../d/a" }, two: { link: "l/one" }, e: { link: "d" }, three: { link: "e/a" } };
    const useless = { nowhere: { link: "gone" }, loop: { link: "loop" }, "d/up": { link: ".." } };
    expect(await of({ "d/a": "a", ...links, ...useless })).toEqual({
      "d/a": "a",
      "l/one": "a",
      two: "a",
      "e/a": "a",
      three: "a",
    });
  });

  it.each([
    [{ a: "", l: { link: "/etc/hostname" } }, /link "l" leads outside/],
    [{ a: "", "d/l": { link: "../../x" } }, /link "d\/l" leads outside/],
    [{ "top/a": "", "top/l": { link: "../x" } }, /leads outside/],
    [{ big: "0".repeat(100_001) }, /more than the limit/],
    [{ half: "0".repeat(60_000), copy: { link: "half" } }, /more than the limit/],
    [Object.fromEntries(Array.from({ length: 21 }, (_, index) => [`f${index}`, ""])), /20 files/],
  ])("is refused (%#)", async (files, cause) => {
    await expect(of(files)).rejects.toThrow(cause);
  });

  it("with a name twice is refused", async () => {
    await expect(
      read(
        packed([
          ["a", "1"],
          ["a", "2"],
        ]),
      ),
    ).rejects.toThrow(/"a" is a duplicate/);
  });
});

it("follows a tar's hard links, and refuses its paths that leave the tree", async () => {
  expect(
    await read(
      tar([
        ["./a", "1"],
        ["./d/b", { hardLink: "./a" }],
      ]),
    ),
  ).toEqual({ a: "1", "d/b": "1" });
  for (const name of ["../a", "/a", "d/../../a"])
    await expect(read(tar([[name, ""]]))).rejects.toThrow(/outside the project/);
});

it("reads zip names as Windows and macOS write them", async () => {
  const named = async (name) =>
    Object.keys(
      await read(
        renamedInZip(
          await zip([
            ["XXXXXXXX", ""],
            ["z", ""],
          ]),
          "XXXXXXXX",
          name,
        ),
      ),
    )[0];
  expect(await named("ab\\c.f90")).toBe("ab/c.f90");
  expect(await named(Buffer.from("caf\x82.f90", "latin1"))).toBe("café.f90");
  expect(await named("cfé.f90")).toBe("cfé.f90");
  await expect(named("..\\a.f90")).rejects.toThrow(/outside the project/);
});

it("refuses a zip whose contents do not match their checksum, and what is no archive", async () => {
  const archive = await zip([["a", randomBytes(500)]]);
  archive[200] ^= 1;
  await expect(read(archive)).rejects.toThrow(/damaged/);
  await expect(read(Buffer.from("program p\nend\n"))).rejects.toThrow(/not a tar, tar.gz or zip/);
});

it.each(["bomb", ".git/skipped"])("stops reading an endless entry %s at the limit", async (name) => {
  const packer = pack();
  const zeros = Readable.from(
    (function* () {
      for (;;) yield Buffer.alloc(65_536);
    })(),
  );
  zeros.pipe(packer.entry({ name, size: 2 ** 32 }).on("error", () => {}));
  const packed = Readable.from(packer).pipe(createGzip());
  await expect(readArchive(packed, quota())).rejects.toMatchObject({ status: 413 });
  zeros.destroy();
});
