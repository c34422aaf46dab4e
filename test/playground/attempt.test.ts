import { expect, it, vi } from "vitest";
import { advanced, newAttempt } from "../../playground/results/attempt.ts";

// The page's words ask which system the browser is on, and Node 20 has no navigator.
vi.hoisted(() => vi.stubGlobal("navigator", { userAgent: "" }));

it("keeps the events of runs that overlap apart, and of runs that share a name", () => {
  const output = (run, text) => ({ type: "output", run, stream: "stdout", text });
  const end = (name) => ({ type: "run", name, verdict: "ok", wallMs: 1 });
  const events = [output("a", "1"), output("b", "2"), output("a", "3"), end("a"), end("b"), output("a", "4")];
  expect(
    events.reduce(advanced, newAttempt()).runs.map(({ name, stdout, verdict }) => [name, stdout, verdict]),
  ).toEqual([
    ["a", "13", "ok"],
    ["b", "2", "ok"],
    ["a", "4", undefined],
  ]);
});
