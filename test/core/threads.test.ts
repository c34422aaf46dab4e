import { readdirSync } from "node:fs";
import { constants, getPriority } from "node:os";
import { expect, it, onTestFinished } from "vitest";
import { ThreadPool } from "../../core/threads/pool.ts";

/** The API's threads, reading a post that takes many seconds or one that takes none. */
function readers(memoryMiB = 2048) {
  const pool = new ThreadPool("api/labour/thread.js", { memoryMiB, kept: 1 });
  onTestFinished(() => pool.close());
  const read = (post, terms) =>
    pool.run("readPost", post, { owner: "a", signal: new AbortController().signal, ...terms });
  return { slow: (terms) => read("x = 1\n".repeat(2e6), terms), quick: (terms) => read("Hello.", terms) };
}

it("stops a task at its time limit, and serves the next", async () => {
  const { slow, quick } = readers();
  await expect(slow({ seconds: 0.1 })).rejects.toMatchObject({ reason: "time" });
  expect(await quick()).toMatchObject({ hasCode: false });
});

it("stops a task at its thread's memory limit", async () => {
  await expect(readers(64).slow()).rejects.toMatchObject({ reason: "memory" });
});

it("lowers the priority of a long task, serves another meanwhile, and stops the first when its caller goes", async () => {
  const { slow, quick } = readers();
  const leaving = new AbortController();
  const abandoned = slow({ signal: leaving.signal });
  const priorities = () => readdirSync("/proc/self/task").map((id) => getPriority(Number(id)));
  await expect.poll(priorities).toContain(constants.priority.PRIORITY_BELOW_NORMAL);
  expect(await quick({ owner: "b" })).toMatchObject({ hasCode: false });
  leaving.abort();
  await expect(abandoned).rejects.toMatchObject({ reason: "cancelled" });
});
