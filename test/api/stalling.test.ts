import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { get, request } from "node:http";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { scratchHome, startScratchProcess } from "../../infra/scratch.ts";
import { zip } from "../support/archives.ts";
import { bearer, caller } from "../support/callers.ts";
import { block } from "../support/posts.ts";
import { offer, storeOf } from "../support/store.ts";

const MIB = 2 ** 20;
const home = scratchHome({ FORTYARD_ACCESS: "keys", FORTYARD_TRANSFER_MIB: "2" });
const undos = [async () => home.remove()];
let url;
let store;

beforeAll(async () => {
  store = await storeOf(home, {}, (undo) => undos.unshift(undo));
  const service = await startScratchProcess("serve", home.env);
  undos.unshift(service.stop);
  url = service.url;
});
afterAll(async () => {
  for (const undo of undos) await undo();
});

async function newKey(quotas = {}) {
  const { key, secret } = await store.keys.create(undefined, quotas);
  const headers = bearer(secret);
  /** A request that is left open until the test ends. */
  const begin = (path, type, length, bytes) => {
    const sent = request(url + path, {
      method: "POST",
      headers: { ...headers, "content-type": type, "content-length": length },
    });
    onTestFinished(() => void sent.destroy());
    sent.on("error", () => {}).write(bytes);
    return sent;
  };
  return { id: `key:${key.id}`, headers, begin, send: caller(url, headers) };
}

/** It takes about a second to read. */
const slowPost = Buffer.from(JSON.stringify({ post: `real :: x\n${"x = 1; ".repeat(37_000)}` }));
const debtOf = async ({ id }) => Number(await store.redis.hget(`fortyard:owner:${id}`, "paidAt"));

it("takes and gives large bodies while other keys stall theirs in both directions", async () => {
  const [guest, ...hogs] = [await newKey(), await newKey(), await newKey(), await newKey()];
  const data = randomBytes(3 * MIB);
  const held = async () =>
    Number((await guest.send("GET", "/metrics")).body.match(/^fortyard_transfer_bytes (\d+)/m)[1]);
  for (const hog of hogs.slice(1)) hog.begin("/v1/jobs", "application/zip", 4 * MIB, data);
  const { job } = await store.jobs.create({ files: { a: "x".repeat(20 * MIB) }, compiler: "none" }, offer, hogs[0]);
  const unread = get(`${url}/v1/jobs/${job.id}/request`, { headers: hogs[0].headers }).on("error", () => {});
  onTestFinished(() => void unread.destroy());
  await once(unread, "response");
  await expect.poll(held).toBeGreaterThan(28 * MIB);

  const body = new FormData();
  body.append(
    "archive",
    new Blob([
      await zip([
        ["a.f90", "print '(a)', 'here'\nend\n"],
        ["data", data],
      ]),
    ]),
    "p.zip",
  );
  const { id, result } = await (
    await fetch(`${url}/v1/jobs?wait=100`, { method: "POST", headers: guest.headers, body })
  ).json();
  expect(result.runs[0].stdout).toBe("here\n");
  const { files } = (await guest.send("GET", `/v1/jobs/${id}/request`)).body;
  expect(Buffer.from(files.data.base64, "base64").equals(data)).toBe(true);
  expect(await held()).toBeGreaterThan(28 * MIB);
});

it("answers a post ahead of another key's backlog, and drops that backlog when its caller goes", async () => {
  const [hog, guest] = [await newKey(), await newKey()];
  // Reading them all would outlast the test.
  const posts = Array.from({ length: 200 }, () =>
    hog.begin("/v1/answers", "application/json", slowPost.length, slowPost),
  );
  await expect.poll(() => debtOf(hog)).toBeGreaterThan(0);
  const small = { post: block("print *, 1|end"), compilers: ["gfortran"] };
  expect((await guest.send("POST", "/v1/answers", small)).body.outcome).toBe("runs");
  for (const post of posts) post.destroy();
  expect((await hog.send("POST", "/v1/answers", small)).body.outcome).toBe("runs");
});

it("charges the reading of bodies to cpuSeconds, even of those that it refuses", async () => {
  const { send } = await newKey({ cpuSeconds: 1 });
  const costly = { files: { "a.f90": "end" }, args: Array(100_000).fill(0) };
  expect((await send("POST", "/v1/jobs", costly)).status).toBe(400);
  await expect
    .poll(async () => (await send("POST", "/v1/jobs", costly)).body, { timeout: 100_000, interval: 1 })
    .toMatchObject({ status: 429, field: "cpuSeconds" });
});
