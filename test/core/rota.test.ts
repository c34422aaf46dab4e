import { setImmediate as turn } from "node:timers/promises";
import { expect, it } from "vitest";
import { Rota } from "../../core/rota.ts";

/** The first letter of a name is its owner. */
function queueAt(rota) {
  const [begun, ends] = [[], new Map()];
  return {
    begun,
    add: (name, signal) =>
      rota.take(name[0], () => new Promise((end) => ends.set(name, end) && begun.push(name)), signal),
    async end(name) {
      await turn();
      ends.get(name)();
      await turn();
    },
  };
}

it("lets owners take turns, however much one of them has waiting", async () => {
  const { begun, add, end } = queueAt(new Rota(1, 1));
  for (const name of ["a1", "a2", "a3", "b1", "b2", "c1"]) add(name);
  for (const name of ["a1", "b1", "c1", "a2", "b2"]) await end(name);
  expect(begun).toEqual(["a1", "b1", "c1", "a2", "b2", "a3"]);
});

it("keeps a place free that one owner could have filled", async () => {
  const { begun, add } = queueAt(new Rota(3, 2));
  for (const name of ["a1", "a2", "a3", "b1"]) add(name);
  await turn();
  expect(begun).toEqual(["a1", "a2", "b1"]);
});

it("never begins work whose caller has left the line", async () => {
  const { begun, add, end } = queueAt(new Rota(1, 1));
  const leaving = new AbortController();
  const [, left] = [add("a1"), add("a2", leaving.signal), add("a3")];
  leaving.abort("gone");
  await expect(left).rejects.toBe("gone");
  await end("a1");
  expect(begun).toEqual(["a1", "a3"]);
});
