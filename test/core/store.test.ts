import { createHash, randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { bareResult } from "../../core/job.ts";
import { filesAsJson } from "../../core/sources/manifest.ts";
import { HEAD_BYTES } from "../../core/store/long-values.ts";
import { bareStore, offer } from "../support/store.ts";

/** The same for each seed, and it does not compress. */
const noise = (seed, outputLength) => createHash("shake256", { outputLength }).update(seed).digest("base64");
const large = (seed = "x") => ({ files: { "a.bin": { base64: noise(seed, 100_000) } } });
const asJson = async (files) => filesAsJson(files);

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
    expect(JSON.parse(Buffer.concat(await payloads.request(ids[1], asJson)))).toEqual({
      ...large(),
      compiler: "flang",
    });
    await jobs.erase(ids[1]);
    expect((await redis.keys("*")).filter((key) => /upload|piece|loose/.test(key))).toEqual([]);
  });

  it("is not shared between owners", async () => {
    const { add, redis } = await bareStore();
    await Promise.all([add("a", large()), add("b", large())]);
    expect(await redis.keys("*:piece:*")).toHaveLength(2);
  });

  it("is compressed, and shares all but one piece with the same project after an edit", async () => {
    const { add, redis, jobs, payloads } = await bareStore();
    const source = (n) => `! ${n} €\n${"call step(x)\n".repeat(2000)}`;
    const files = Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`src/${n}.f90`, source(n)]));
    const first = await add("a", { files });
    const before = await redis.keys("*:piece:*");
    const sizes = await Promise.all(before.map((key) => redis.hstrlen(key, "bytes")));
    expect(sizes.reduce((a, b) => a + b)).toBeLessThan(200_000);
    expect(before.length).toBeGreaterThan(10);

    const edited = { files: { ...files, "src/77.f90": `! longer\n${source(77)}` }, stdin: "" };
    const second = await add("a", edited);
    expect(await redis.keys("*:piece:*")).toHaveLength(before.length + 1);
    await jobs.erase(first);
    expect(JSON.parse(Buffer.concat(await payloads.request(second, asJson)))).toEqual(edited);
  });
});

describe("loose pieces", () => {
  const piece = (name) => ({ digest: name, size: 400_000, bytes: Buffer.alloc(400_000) });
  const held = async (redis) => (await redis.keys("*:piece:*")).map((key) => key.split("piece:")[1]).sort();

  it("are pushed out from whoever has most", async () => {
    const { pieces, redis } = await bareStore({ queue: { bytes: 1_300_000 }, maxima: { projectMiB: 1 } });
    await pieces.put("modest", piece("1"));
    for (const name of "1234") await pieces.put("hoarder", piece(name));
    expect(await held(redis)).toEqual(["hoarder:3", "hoarder:4", "modest:1"]);
  });

  it("are held to twice their owner's limit, and go when their time is up", async () => {
    const { pieces, redis, upkeep } = await bareStore();
    for (const name of "1234567") await pieces.put("a", piece(name), 1);
    expect(await held(redis)).toHaveLength(5);
    await redis.zadd("fortyard:loose:expiry", 0, "a");
    await upkeep.sweep();
    expect((await redis.keys("*")).filter((key) => /piece|loose/.test(key))).toEqual([]);
  });
});

describe("a value too long for one command", () => {
  const text = (bytes) => randomBytes(bytes / 2).toString("hex");
  const parsed = (pieces) => JSON.parse(Buffer.concat(pieces));

  it("comes back whole, is counted whole, and leaves nothing once it is erased", async () => {
    const { add, jobs, records, payloads, upkeep, redis } = await bareStore();
    const request = { files: { data: { base64: noise("x", 3e6) }, text: `x${"€".repeat(4e5)}` }, stdin: text(4e6) };
    const [id, twin] = [await add("a", request), await add("a", request)];
    await jobs.erase(twin);
    const attempt = await jobs.start(id);
    expect({ ...parsed(attempt.request), files: parsed(filesAsJson(attempt.files)) }).toEqual(request);
    expect(parsed(await payloads.request(id, asJson))).toEqual(request);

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
    expect((await redis.keys("*")).filter((key) => /:job:|upload|piece|loose|staged/.test(key))).toEqual([]);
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
    const traces = async () =>
      (await redis.keys("*")).filter((key) => /:job:|upload|piece|idempotency|owner:a:/.test(key));
    expect(await traces()).toHaveLength(7);
    await expect.poll(() => upkeep.sweep().then(traces)).toEqual([]);
    expect((await upkeep.figures()).kept).toEqual({ bytes: 0, jobs: 0 });
    expect(await redis.ttl("fortyard:owner:a")).toBeGreaterThan(0);
  });
});
