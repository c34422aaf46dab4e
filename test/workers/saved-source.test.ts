import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { ALL_COMPILERS } from "../support/compilers.ts";
import { base64, errorsOf, service } from "../support/service.ts";

const free = "! naïve – “quoted”\nprogram p\n  implicit none\n  print '(a)', 'café €'\n  error stop 4\nend\n";
const fixed =
  "C     A COMMENT /* WITH A BACKSLASH \\\n      PROGRAM P\n      IMPLICIT NONE\n      PRINT '(A)',\n     1  'café €'; ERROR STOP 4\n      END\n";

const savings = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16 LE": (text) => base64(iconv.encode(text.replaceAll("\n", "\r\n"), "utf-16le", { addBOM: true })),
  "UTF-16 BE": (text) => base64(iconv.encode(text, "utf-16be", { addBOM: true })),
  "UTF-16 with no mark": (text) => base64(iconv.encode(text, "utf-16le")),
  "Windows-1252": (text) => base64(iconv.encode(text, "windows-1252")),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "a trailing Ctrl-Z": (text) => `${text.trimEnd()}\x1a`,
};

async function expectCleanResult(name, content, request = {}) {
  const { diagnostics, runs } = await service.submit({ files: { [name]: content }, ...request });
  expect(diagnostics).toEqual([]);
  expect(runs[0]).toMatchObject({ stdout: "café €\n", fault: { file: name, line: 5 } });
}

describe("source gives the clean file's result", () => {
  it.each(Object.keys(savings))("with %s", async (saving) => {
    await expectCleanResult("a.f90", savings[saving](free));
    const broken = await service.submit({ files: { "a.f90": savings[saving](free.replace("€'", "€', z")) } });
    expect(errorsOf(broken)).toMatchObject([{ line: 4, column: 26 }]);
  });

  it("in tab form", () => expectCleanResult("a.f", fixed.replace(/^ {6}/gm, "\t").replace("     1", "\t1")));

  it.each([[["-Wall"]], [["-ffixed-line-length-none"]]])("with sequence numbers and %j", (flags) => {
    const cards = fixed
      .trimEnd()
      .split("\n")
      .map((line, index) => `${line.padEnd(72)}DECK00${index}0\n`);
    return expectCleanResult("a.f", cards.join(""), { flags });
  });

  it.each([".f", ".F", ".for", ".FOR", ".For", ".ftn", ".FTN", ".f77", ".F77"])("named a%s", (extension) =>
    expectCleanResult(`a${extension}`, fixed),
  );

  it.each([".f90", ".F90", ".f95", ".F95", ".f03", ".F03", ".f08", ".F08", ".f18", ".F18"])("named a%s", (extension) =>
    expectCleanResult(`a${extension}`, free),
  );

  const names = [
    "my file.f90",
    " lead.f90",
    "données/é.f90",
    "src\\win.f90",
    "-o.f90",
    "-x/@y.f90",
    "./a.f90",
    "a:1:2: b.f90",
    `it's "$(x)".f90`,
    "日本.f90",
  ];
  it.each(names)("named %s, which results repeat", async (name) => {
    await expectCleanResult(name, free);
    await expectCleanResult(name.replace(".f90", ".F90"), free, { flags: ["-DX"] });
    const broken = await service.submit({ files: { [name]: "\nx = = 1\nend\n" } });
    expect(errorsOf(broken)).toMatchObject([{ file: name, line: 2 }]);
  });

  it("in an included file, even one named as only Windows would find it", async () => {
    const files = { "Inc\\Values.INC": savings["UTF-16 LE"]("print '(a)', 'é'\nerror stop\n") };
    const { run } = await service.run("include 'inc\\values.inc'\nend\n", { files });
    expect(run).toMatchObject({ stdout: "é\n", fault: { file: "Inc\\Values.INC", line: 2 } });
  });
});

describe("source in a legacy code page", () => {
  it.each([
    ["windows-1252", "Température mesurée à l entrée"],
    ["windows-1251", "Результат вычисления площади"],
    ["koi8-r", "Результат вычисления площади"],
    ["ibm866", "РЕЗУЛЬТАТ ВЫЧИСЛЕНИЯ ПЛОЩАДИ"],
    ["windows-1253", "Το αποτέλεσμα είναι"],
    ["shift_jis", "計算の結果はこちらです"],
    ["gbk", "计算结果如下所示"],
  ])("runs as its own bytes in %s, and its output reads rightly", async (codePage, words) => {
    const bytes = iconv.encode(words, codePage);
    // The statement ends in column 72.
    const statement = `      PRINT '(A,I3)', ${" ".repeat(42 - bytes.length)}'${words}', 25+1`;
    const files = { "a.f": base64(iconv.encode(`${statement}\n      END\n`, codePage)) };
    for (const compiler of ALL_COMPILERS) {
      const { runs } = await service.submit({ files, compiler, cases: [{ expect: { stdout: `${words} 26` } }] });
      const stdoutBase64 = Buffer.concat([bytes, Buffer.from(" 26\n")]).toString("base64");
      expect(runs).toMatchObject([{ verdict: "ok", stdout: `${words} 26\n`, stdoutBase64 }]);
    }
  });

  it("is not taken from the cache for the same text in UTF-8", async () => {
    const source = "print '(i0)', len('é')\nend\n";
    expect((await service.run(source)).run.stdout).toBe("2\n");
    expect((await service.run(base64(Buffer.from(source, "latin1")))).run.stdout).toBe("1\n");
  });
});

it("warns when UTF-8 pushes code past column 72", async () => {
  const source = `${"      PRINT *, 'ééééé'".padEnd(69)}, 1\n      END\n`;
  const { diagnostics } = await service.submit({ files: { "a.f": source } });
  expect(diagnostics).toMatchObject([{ severity: "warning", line: 1, hint: expect.stringContaining("in bytes") }]);
});

it("still warns of code that runs past column 72", async () => {
  const source = `      X = 1\n      Y = 2\n${"      Z = 3".padEnd(72)}+ 100\n      END\n`;
  const { diagnostics } = await service.submit({ files: { "a.f": source }, flags: ["-Wall"] });
  expect(diagnostics).toMatchObject([{ line: 3, code: "-Wline-truncation" }]);
});
