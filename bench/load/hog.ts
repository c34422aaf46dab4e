/** The process of the key that does its worst. It is told when to start and to stop, and then tells what it has sent. */
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { AWKWARD, awkwardPost, LONGEST_EXPLAINED } from "../awkward-posts.ts";
import { json, MIB, type Sending, statusOf, times } from "./sending.ts";
import { BRIEF_BODY, largeBodies, stalled } from "./worst-bodies.ts";

export type HogOrder = { url: string; key: string } | "stop";
/** How many requests of each kind had each ending. */
export type HogTally = Record<string, Record<string, number>>;

interface Habit {
  sendings: Sending[];
  atOnce: number;
  /** Then it hangs up. */
  patienceMs?: number;
  pauseMs?: number;
}

const posts = [LONGEST_EXPLAINED, ...AWKWARD.map((unit) => awkwardPost(unit, 255 * 1024))].map((post) =>
  json({ post }, "/v1/answers"),
);

const habits: Record<string, Habit> = {
  "large bodies": { sendings: await largeBodies(), atOnce: 2 },
  "brief bodies": { sendings: [BRIEF_BODY], atOnce: 8, pauseMs: 100 },
  posts: { sendings: posts, atOnce: 2 },
  "abandoned posts": { sendings: posts.toReversed(), atOnce: 24, patienceMs: 3000 },
  "stalled uploads": {
    sendings: [stalled("application/zip", 70_000, 69_000), stalled("application/json", 4 * MIB, 3 * MIB)],
    atOnce: 16,
  },
};

const tally: HogTally = {};
const sent = new Map<Habit, number>();

async function indulge(name: string, habit: Habit, { url, key }: Exclude<HogOrder, "stop">, stopping: AbortSignal) {
  const { sendings, patienceMs, pauseMs = 0 } = habit;
  const endings = tally[name] ?? {};
  tally[name] = endings;
  while (!stopping.aborted) {
    const count = sent.get(habit) ?? 0;
    sent.set(habit, count + 1);
    const sending = sendings[count % sendings.length];
    const leaving = new AbortController();
    const leave = () => leaving.abort();
    const timer = patienceMs === undefined ? undefined : setTimeout(leave, patienceMs);
    stopping.addEventListener("abort", leave);
    const ending = sending && (await statusOf(url, key, sending, leaving.signal).catch(() => "cut off"));
    stopping.removeEventListener("abort", leave);
    clearTimeout(timer);
    endings[ending ?? "left"] = (endings[ending ?? "left"] ?? 0) + 1;
    await sleep(pauseMs);
  }
}

let stopping = new AbortController();
process.on("disconnect", () => process.exit());
process.on("message", async (order: HogOrder) => {
  if (order === "stop") return stopping.abort();
  stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  await Promise.all(
    Object.entries(habits).flatMap(([name, habit]) => times(habit.atOnce, () => indulge(name, habit, order, signal))),
  );
  process.send?.(tally);
});
process.send?.(tally);
