import { expect, it } from "vitest";
import { annotations } from "../../cli/ci/annotations.ts";

const finding = (severity, message, path, line, more = {}) => ({
  ...{ severity, message, rule: "rule", compilers: ["gfortran"], related: [] },
  ...{ location: path && { path, line }, ...more },
});
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const messagesOf = (command, findings) =>
  annotations(findings)
    .filter((line) => line.startsWith(`::${command} `))
    .map((line) => line.split("::").at(-1));

it("one file's flood of errors leaves room for other files, failed tests and warnings", () => {
  const findings = [
    ...many(60, (line) => finding("error", `a${line}`, "a.f90", line)),
    finding("error", "b", "b.f90", 1),
    finding("error", "test", undefined, 0, { run: "t" }),
    finding("warning", "w", "a.f90", 1),
  ];
  expect(messagesOf("error", findings)).toEqual([...many(8, (line) => `a${line}`), "b", "test"]);
  expect(messagesOf("warning", findings)).toEqual(["w"]);
  expect(messagesOf("notice", findings)).toEqual([expect.stringMatching(/^52 more/)]);
});

it("a rare warning comes before a common one's repeats, and those before a second on one line or one with none", () => {
  const findings = [
    finding("warning", "nowhere", undefined, 0, { rule: "x" }),
    ...many(12, (line) => finding("warning", `unused${line}`, "a.f90", line)),
    finding("warning", "same line", "a.f90", 1, { rule: "y" }),
    finding("warning", "rare", "a.f90", 50, { rule: "z" }),
  ];
  expect(messagesOf("warning", findings)).toEqual([...many(9, (line) => `unused${line}`), "rare"]);
});

it("the count of what is left out is one of the ten notices", () => {
  const notes = (count) => many(count, (line) => finding("note", `n${line}`, "a.f90", line));
  expect(messagesOf("notice", notes(10)).at(-1)).toBe("n10");
  expect(messagesOf("notice", notes(11)).slice(8)).toEqual(["n9", expect.stringMatching(/^2 more/)]);
});
