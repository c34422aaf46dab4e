import { randomBytes } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { get } from "node:http";
import { buffer } from "node:stream/consumers";
import { setImmediate as turn } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { Transfers } from "../../api/transfers.ts";
import { ownService } from "../support/service.ts";

const MIB = 2 ** 20;

function open(transfers, id, mebibytes, kind = "key") {
  const raw = new EventEmitter();
  const transfer = { state: "waiting", close: () => raw.emit("close") };
  onTestFinished(() => void transfer.close());
  transfer.parcel = transfers.open({ raw, request: { caller: { id, kind } } }, mebibytes * MIB);
  transfer.parcel.then(
    () => Object.assign(transfer, { state: "going" }),
    ({ status }) => Object.assign(transfer, { state: status }),
  );
  return transfer;
}

const statesOf = (all) => turn().then(() => all.map(({ state }) => state));

it("begins no more for a caller who has half, and lets the next body go when one has gone", async () => {
  const transfers = new Transfers(100 * MIB);
  const all = ["a", "a", "a", "b"].map((id) => open(transfers, id, 50));
  expect(await statesOf(all)).toEqual(["going", "waiting", "waiting", "going"]);
  all[1].close();
  all[0].close();
  expect(await statesOf(all)).toEqual(["going", 503, "going", "going"]);
  for (const transfer of all) transfer.close();
  expect(transfers.bytes).toBe(0);
});

it("passes a body whole while others hold all the memory", async () => {
  const transfers = new Transfers(4 * MIB);
  await (await open(transfers, "a", 50).parcel).add(Buffer.alloc(3 * MIB));
  const parcel = await open(transfers, "b", 5).parcel;
  const pieces = [MIB, 3 * MIB + 1, 5].map((length) => randomBytes(length));
  for (const piece of pieces) await parcel.add(piece);
  expect((await buffer(parcel.contents())).equals(Buffer.concat(pieces))).toBe(true);
});

it("keeps half of its temporary files' room for callers with a key", async () => {
  const transfers = new Transfers(MIB);
  const add = async (id, kind) => (await open(transfers, id, 5, kind).parcel).add(Buffer.alloc(5 * MIB));
  await add("a", "anonymous");
  await expect(add("b", "anonymous")).rejects.toMatchObject({ status: 503 });
  await expect(add("c", "key")).resolves.toBeUndefined();
});

it("holds a bounded amount for event streams that are not read, and nothing once they have gone", async () => {
  const { url, client } = await ownService({ FORTYARD_TRANSFER_MIB: "8" });
  const source = "do i = 1, 120000\nprint '(a)', repeat('x', 99)\nend do\nend\n";
  const { id } = await client.submit(
    { files: { "a.f90": source }, limits: { outputKiB: 16_000 } },
    { waitSeconds: 100 },
  );
  const held = async () =>
    Number((await (await fetch(`${url}/metrics`)).text()).match(/^fortyard_transfer_bytes (\d+)/m)[1]);
  const streams = Array.from({ length: 12 }, () => get(`${url}/v1/jobs/${id}/events`).on("error", () => {}));
  await Promise.any(streams.map((stream) => once(stream, "response")));
  await expect.poll(held).toBe(4 * MIB);
  for (const stream of streams) stream.destroy();
  await expect.poll(held).toBe(0);
});
