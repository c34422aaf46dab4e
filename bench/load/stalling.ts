import { fork } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Client } from "../../cli/client.ts";
import { newProgram, runOnService } from "../programs.ts";
import { type Benchmark, check, memoryMiB, percentile, type Rig, type Row, timed } from "../rig.ts";
import type { HogOrder, HogTally } from "./hog.ts";
import { metric, withSite } from "./site.ts";

const ROUNDS = 3;
const SAMPLES = 20;
/** However quick the guest is served, the other key gets through its bodies in these rounds. */
const LEAST_ROUND_MS = 30_000;
const PROBE_EVERY_MS = 20;
const MOST = { healthMs: 250, ratio: 3 };

interface Times {
  job: number[];
  post: number[];
  health: number[];
}

let posted = 0;

/** New code each time, with a fault that takes the rules, a repair and its check. */
async function askAbout({ client }: Rig): Promise<void> {
  const post = `Why is this 0?\n\n\`\`\`fortran\nreal :: x\nx = 1/${++posted + 1}\nprint *, x\nend\n\`\`\`\n`;
  const answer = await client.answer({ post });
  check(answer.outcome === "runs" && answer.fixes.length === 1, "a wrong answer", answer);
}

/** Probes go out on time whether or not the earlier ones are back, so that a pause counts for as long as it lasts. */
async function sample(url: string, guest: Rig, times: Times, leastMs: number): Promise<void> {
  const probes: Promise<number>[] = [];
  const probe = async () => check((await (await fetch(`${url}/healthz`)).text()).includes("ok"), "no health", url);
  const prober = setInterval(() => probes.push(timed(probe)), PROBE_EVERY_MS);
  try {
    for (let count = 0, end = performance.now() + leastMs; count < SAMPLES || performance.now() < end; count++) {
      times.job.push(await timed(() => runOnService(guest, newProgram(), 1)));
      times.post.push(await timed(() => askAbout(guest)));
    }
  } finally {
    clearInterval(prober);
  }
  times.health.push(...(await Promise.all(probes)));
}

function slowdown(what: string, idle: number[], busy: number[]): Row[] {
  return Object.entries({ "the median": 0.5, p95: 0.95 }).map(([name, share]) => {
    const [before, during] = [percentile(idle, share), percentile(busy, share)];
    return {
      work: `another key's ${what} at ${name}, meanwhile / idle`,
      measured: `${(during / before).toFixed(2)} × (${during.toFixed(0)} ms / ${before.toFixed(0)} ms)`,
      target: `${MOST.ratio.toFixed(2)} ×`,
      met: during / before <= MOST.ratio,
    };
  });
}

function tallyRow([name, endings]: [string, HogTally[string]]): Row {
  check(!endings[500], `the service failed on ${name}`, endings);
  const counts = Object.entries(endings).map(([ending, count]) => `${count} × ${ending}`);
  return { work: `the first key's ${name}`, measured: counts.join(", "), target: "" };
}

/** The API and the worker are one process here, as with `fortyard serve`, so each can hold up the other. */
export const stalling: Benchmark = (rig) =>
  withSite({}, async (site) => {
    const { url, child } = await site.start("serve");
    const [key, guestKey] = [await site.newKey(), await site.newKey()];
    const guest = { ...rig, client: new Client({ url, apiKey: guestKey }) };
    const none = (): Times => ({ job: [], post: [], health: [] });
    const [idle, busy] = [none(), none()];
    const hog = fork(new URL("hog.js", import.meta.url));
    const tell = (order: HogOrder) => hog.send(order);
    const ended = once(hog, "exit").then(() => Promise.reject(new Error("the first key's process has ended")));
    const hear = () => Promise.race([once(hog, "message"), ended]);
    let tally: HogTally = {};
    try {
      await hear();
      await sample(url, guest, none(), 0);
      for (let round = 0; round < ROUNDS; round++) {
        await sample(url, guest, idle, 0);
        tell({ url, key });
        await sample(url, guest, busy, LEAST_ROUND_MS);
        tell("stop");
        [tally] = await hear();
        do await sleep(1000);
        while ((await metric(url, key, "fortyard_jobs_in_flight")) > 0);
      }
    } finally {
      hog.kill();
    }
    const [health, longest] = [percentile(busy.health, 0.99), Math.max(...busy.health)];
    return [
      {
        work: "/healthz at p99, while one key sends the worst bodies and posts and stalls uploads",
        measured: `${health.toFixed(0)} ms (longest ${longest.toFixed(0)} ms, idle ${percentile(idle.health, 0.99).toFixed(0)} ms)`,
        target: `${MOST.healthMs} ms`,
        met: health < MOST.healthMs,
      },
      ...slowdown("small job", idle.job, busy.job),
      ...slowdown("small post", idle.post, busy.post),
      { work: "the service's peak memory", measured: `${memoryMiB(child.pid, "VmHWM").toFixed(0)} MiB`, target: "" },
      ...Object.entries(tally).map(tallyRow),
    ];
  });
