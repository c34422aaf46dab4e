import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { bareResult } from "../../core/job.ts";
import { HEAD_BYTES } from "../../core/store/long-values.ts";
import { bareStore, offer } from "../support/store.ts";

const large = (text = "x") => ({ files: { "a.f90": text.repeat(100_000) } });

describe("a job", () => {
  it("takes a result and events only from its latest attempt, and only once", async () => {
    const { jobs, records, payloads, add } = await bareStore();
    const id = await add("a");
    const [first, second] = [await jobs.start(id), await jobs.start(id)];
    await jobs.append(first, [{ type: "output", text: "stale" }]);
    await jobs.finish(first, bareResult("internal_error", offer, 0));
    await jobs.finish(second, bareResult("ok", offer, 0));
    await jobs.finish(second, bareResult("cancelled", offer, 0));
    expect(JSON.parse(Buffer.concat(await payloads.result(id))).verdict).toBe("ok");
    const events = await records.eventsAfter(id, 0, 10);
    expect(events.map(({ event }) => event.state)).toEqual(["queued", "running", "running", "done"]);
    expect(await jobs.start(id)).toBeUndefined();
  });

  it("does not count an attempt that is excused, and is left alone while it is a suspect", async () => {
    const { jobs, add } = await bareStore();
    const id = await add("a");
    await jobs.excuse(await jobs.start(id));
    expect(await jobs.start(id, 0)).toMatchObject({ number: 2, failures: 0 });
    expect(await jobs.start(id, 0)).toBe("suspect");
    expect(await jobs.start(id, 1)).toMatchObject({ number: 3, failures: 1 });
  });

  it("reaches BullMQ again if its entry was lost", async () => {
    const { add, enrol, upkeep, redis } = await bareStore();
    await enrol("w", ["_default"], 1);
    const id = await add("a");
    await redis.del(...(await redis.keys("fortyard:queue:*")));
    await upkeep.requeue();
    await upkeep.requeue();
    expect(await redis.lrange("fortyard:queue:_default:wait", 0, -1)).toEqual([id]);
  });
});

describe("a large upload", () => {
  it("is stored once for an owner, and stays out of jobs and queue entries", async () => {
    const { add, enrol, payloads, redis, jobs } = await bareStore();
    await enrol("w", ["_default", "flang"], 4);
    const ids = [await add("a", { ...large(), stdin: "1" }), await add("a", { ...large(), compiler: "flang" })];
    const sizes = await Promise.all((await redis.keys("*")).map((key) => redis.memory("USAGE", key)));
    expect(sizes.filter((bytes) => bytes > 10_000)).toHaveLength(1);
    await jobs.erase(ids[0]);
    expect(JSON.parse(Buffer.concat(await payloads.request(ids[1])))).toEqual({ ...large(), compiler: "flang" });
    await jobs.erase(ids[1]);
    expect(await redis.keys("*upload*")).toEqual([]);
  });

  it("is not shared between owners", async () => {
    const { add, redis } = await bareStore();
    await Promise.all([add("a", large()), add("b", large())]);
    expect(await redis.keys("*upload*")).toHaveLength(2);
  });
});

describe("a value too long for one command", () => {
  const text = (bytes) => randomBytes(bytes / 2).toString("hex");
  const parsed = (pieces) => JSON.parse(Buffer.concat(pieces));

  it("comes back whole, is counted whole, and leaves nothing once it is erased", async () => {
    const { add, jobs, records, payloads, upkeep, redis } = await bareStore();
    const request = { files: { data: text(3e6) }, stdin: text(4e6) };
    const [id, twin] = [await add("a", request), await add("a", request)];
    await jobs.erase(twin);
    const attempt = await jobs.start(id);
    expect([parsed(attempt.request), parsed(await payloads.request(id))]).toEqual([request, request]);

    const [file, result] = [randomBytes(HEAD_BYTES + 1), { ...bareResult("ok", offer, 0), log: text(3e6) }];
    const events = Array.from({ length: 20 }, (_, run) => ({ type: "output", run, text: text(1e5) }));
    void jobs.append(attempt, events.slice(0, 12));
    await jobs.attach(attempt, 0, "out", file);
    await jobs.finish(attempt, result, 0, events.slice(12));
    expect(Buffer.concat(await payloads.file(id, 0, "out")).equals(file)).toBe(true);
    expect(await payloads.fileBytes(id, 0, "out")).toBe(file.length);
    expect(parsed(await payloads.result(id))).toEqual(result);
    expect((await records.eventsAfter(id, 2, 20)).map(({ event }) => event)).toEqual(events);
    expect((await upkeep.figures()).kept.bytes / 1e6).toBeCloseTo(3 + 4 + 2.1 + 3 + 2, 1);

    await jobs.erase(id);
    expect((await redis.keys("*")).filter((key) => /:job:|upload|staged/.test(key))).toEqual([]);
    expect((await upkeep.figures()).kept.bytes).toBe(0);
  });

  it("takes no piece of an earlier attempt's", async () => {
    const { add, jobs, payloads } = await bareStore();
    const id = await add("a");
    await jobs.attach(await jobs.start(id), 0, "out", randomBytes(3e6));
    const file = randomBytes(HEAD_BYTES);
    await jobs.attach(await jobs.start(id), 0, "out", file);
    expect(Buffer.concat(await payloads.file(id, 0, "out")).equals(file)).toBe(true);
  });
});

describe("retention", () => {
  it("drops the oldest results of whoever keeps most, and never a job that is waiting", async () => {
    const { add, complete, stateOf } = await bareStore({ retention: { seconds: 60, bytes: 230_000 } });
    const ids = [await add("hoarder", large("w")), await add("modest")];
    await complete(ids[1]);
    for (const text of "abcde") {
      ids.push(await add("hoarder", large(text)));
      await complete(ids.at(-1));
    }
    const states = await Promise.all(ids.map(stateOf));
    expect(states).toEqual(["queued", "done", undefined, undefined, "done", "done", "done"]);
  });

  it("keeps a result that alone is over the budget for its client to fetch", async () => {
    const { add, complete, stateOf } = await bareStore({ retention: { seconds: 60, bytes: 1000 } });
    const id = await add("a", large());
    await complete(id);
    expect(await stateOf(id)).toBe("done");
  });

  it("leaves nothing of a job once its time is up", async () => {
    const { jobs, upkeep, redis } = await bareStore({ retention: { seconds: 1, bytes: 1e6 } });
    const { job } = await jobs.create(large(), offer, { id: "a" }, { key: "k", content: "c" });
    await jobs.cancel(job.id);
    const traces = async () => (await redis.keys("*")).filter((key) => /:job:|upload|idempotency|owner:a:/.test(key));
    expect(await traces()).toHaveLength(6);
    await expect.poll(() => upkeep.sweep().then(traces)).toEqual([]);
    expect((await upkeep.figures()).kept).toEqual({ bytes: 0, jobs: 0 });
    expect(await redis.ttl("fortyard:owner:a")).toBeGreaterThan(0);
  });
});
