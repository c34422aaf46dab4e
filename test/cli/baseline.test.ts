import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readBaseline } from "../../cli/baseline/file.ts";
import { changeBetween, noiseLimit } from "../../cli/baseline/statistic.ts";
import { folderWith, fortyard } from "../support/command.ts";
import { program } from "../support/fortran.ts";
import { startProxy } from "../support/proxy.ts";
import { readJunit } from "../support/reports.ts";

function sampleOf(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const count = sorted.length;
  return { count, min: sorted[0], median: (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2, max: sorted.at(-1) };
}

function baselineWith(changes = {}, { cpu = 1, wall = 1, ...timing } = {}) {
  const steady = (ms) => ({ min: ms, median: ms, max: ms });
  const usual = { compiler: "gfortran", compilerVersion: "9", name: "work", count: 5 };
  const timings = [{ ...usual, cpuMs: steady(cpu), wallMs: steady(wall), ...timing }];
  return JSON.stringify({ format: "fortyard-baseline", version: 1, profile: "debug", flags: [], timings, ...changes });
}

describe("the statistic", () => {
  it.each([
    [5, 5],
    [5, 30],
    [11, 11],
    [12, 12],
    [30, 5],
  ])("takes noise for a slowdown at most once in a hundred, with %i runs before and %i now", (n, m) => {
    const noise = fc.sample(fc.noBias(fc.integer({ min: 1, max: 1e9 })), { seed: 6, numRuns: 3000 * (n + m) });
    const alarms = Array.from({ length: 3000 }).filter(
      () => changeBetween(sampleOf(noise.splice(-n)), sampleOf(noise.splice(-m)), 0) === "slower",
    );
    expect(alarms.length).toBeLessThanOrEqual(30);
  });

  it("looks past a stray slow run from 11 runs on", () => {
    const limit = (count) => noiseLimit({ count, min: 98, median: 100, max: 900 }, count);
    expect([5, 10, 11, 100].map(limit)).toEqual([900, 900, 100, 100]);
  });

  it.each([
    [100, 111, "slower"],
    [100, 109, "same"],
    [100, 88, "faster"],
    [1, 4, "same"],
  ])("calls %d ms and then %d ms %s", (before, now, change) => {
    const from = (ms) => ({ count: 11, min: ms, median: ms, max: ms * 3 });
    expect(changeBetween(from(before), from(now), 10)).toBe(change);
  });
});

describe("--baseline", () => {
  const working = (seconds) => program("work", "do", "call cpu_time(t)", `if (t > ${seconds}) exit`, "end do");

  it("passes the same code, fails slower code, and does not let that replace the baseline", async () => {
    const cwd = folderWith({ "test/work.f90": working(0.02) });
    const read = (name) => readFileSync(join(cwd, name), "utf8");
    const test = (...args) => fortyard(["test", ".", ...args], { cwd });
    expect((await test("--save-baseline", "b.json")).stderr).toContain("Saved 1 timing to b.json");
    const saved = read("b.json");
    expect(JSON.parse(saved)).toMatchObject({ version: 1, timings: [{ name: "work", count: 11 }] });
    const checking = ["--baseline", "b.json", "--fail-on-slowdown"];
    expect(await test(...checking)).toMatchObject({ code: 0, stdout: expect.stringMatching(/^work +gfortran .*%/m) });

    writeFileSync(join(cwd, "test/work.f90"), working(0.06));
    const { code, stdout } = await test(...checking, "--save-baseline", "b.json", "--junit", "j.xml");
    expect([code, stdout, read("b.json")]).toEqual([1, expect.stringMatching(/^work .* \+\d+% +slower$/m), saved]);
    expect((await readJunit(read("j.xml"))).testsuite[0].testcase[0].failure[0].type).toBe("slowdown");
  });

  it("times one compiler after another", async () => {
    const { url, seen } = await startProxy(() => false);
    const cwd = folderWith({ "test/work.f90": working(0) });
    await fortyard(["test", ".", "-c", "gfortran,gfortran-14", "--save-baseline", "b.json", "--url", url], { cwd });
    expect(seen.map(({ kind }) => kind)).toEqual(["post", "events", "post", "events"]);
    expect(readBaseline(join(cwd, "b.json")).timings.map(({ compiler }) => compiler)).toEqual([
      "gfortran",
      "gfortran-14",
    ]);
  });

  it.each([
    [[], {}, 0, /slower\n[\s\S]*timed with gfortran 9, not 14/],
    [["--fail-on-slowdown", "--clock", "wall"], { cpu: 1e4 }, 1, /median wall time/],
    [["--fail-on-slowdown", "--margin", "1e6"], {}, 0, /within the noise/],
    [["--fail-on-slowdown"], { name: "other" }, 2, /None of these runs is in the baseline/],
  ])("with %j against %j exits %i", async (args, timing, code, words) => {
    const cwd = folderWith({ "test/work.f90": working(0.02), "b.json": baselineWith({}, timing) });
    const ended = await fortyard(["test", ".", "--baseline", "b.json", ...args], { cwd });
    expect([ended.code, ended.stdout + ended.stderr]).toEqual([code, expect.stringMatching(words)]);
  });

  it.each([
    [["--baseline", "none.json"], "the baseline none.json: it does not exist"],
    [["--baseline", "b.json", "-c", "flang"], "has timings for gfortran, and none for flang"],
    [["--baseline", "b.json", "--repeat", "4"], "--repeat 4 is too few"],
    [["--fail-on-slowdown"], "need a baseline"],
  ])("refuses %j before anything is submitted", async (args, message) => {
    const { url, seen } = await startProxy(() => false);
    const cwd = folderWith({ "b.json": baselineWith() });
    const { code, stderr } = await fortyard(["test", ".", "--url", url, ...args], { cwd });
    expect([code, stderr, seen]).toEqual([2, expect.stringContaining(message), []]);
  });
});

describe("a baseline's file", () => {
  const read = (content) => readBaseline(join(folderWith({ "b.json": content }), "b.json"));

  it("may have been saved by PowerShell", () => {
    expect(read(Buffer.from(`\uFEFF${baselineWith()}\r\n`, "utf16le")).timings[0].name).toBe("work");
  });

  it.each([
    ["", "it is not JSON"],
    ["null", 'it does not have "format"'],
    [baselineWith({ version: 2 }), "has version 2, and this Fortyard reads version 1"],
    [baselineWith({ timings: [] }), "timings: Too small"],
    [baselineWith({}, { cpu: "1" }), "timings.0.cpuMs.min"],
    [baselineWith({}, { wallMs: { min: 3, median: 2, max: 4 } }), "out of order"],
  ])("is refused with the cause (%#)", (content, cause) => {
    expect(() => read(content)).toThrow(cause);
  });
});
