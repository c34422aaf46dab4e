import { createHash, randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { Client } from "../../cli/client.ts";
import { startProxy } from "../support/proxy.ts";
import { base64, service } from "../support/service.ts";

const MIB = 2 ** 20;
const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
const sizing = "inquire(file='data', size=n)\nprint '(i0)', n\nend\n";
const projectOf = (bytes) => ({ files: { "a.f90": sizing, data: base64(randomBytes(bytes)) } });

const put = (digest, body) =>
  fetch(`${service.url}/v1/pieces/${digest}`, { method: "PUT", headers: { "content-type": "application/gzip" }, body });

it("is sent only the pieces that it lacks, once for jobs that are made together", async () => {
  const proxy = await startProxy(() => false);
  const client = new Client({ url: proxy.url });
  const puts = () => proxy.seen.splice(0).filter(({ kind }) => kind === "put").length;
  const request = projectOf(3 * MIB);
  request.files["a.f90"] += `! ${randomBytes(8).toString("hex")}\n`;
  const [job] = await Promise.all([client.run(request), client.run(request)]);
  expect([job.result.runs[0].stdout, puts()]).toEqual([`${3 * MIB}\n`, 5]);
  expect((await client.request(job.id)).files).toEqual(request.files);

  await client.run({ files: { ...request.files, "a.f90": `${request.files["a.f90"]}! edited\n` } });
  expect(puts()).toBe(1);
});

it("is sent whole files if it knows no pieces", async () => {
  const unknown = { status: 400, detail: "", cure: "", errors: [{ field: "stored", message: "is an unknown field" }] };
  const proxy = await startProxy(
    ({ kind, nth, reply }) =>
      kind === "post" &&
      nth === 1 &&
      Boolean(reply.writeHead(400, { "content-type": "application/problem+json" }).end(JSON.stringify(unknown))),
  );
  const { result } = await new Client({ url: proxy.url }).run(projectOf(2 * MIB));
  expect(result.runs[0].stdout).toBe(`${2 * MIB}\n`);
  expect(proxy.seen.map(({ kind }) => kind)).toEqual(["post", "post", "events"]);
});

it("refuses a project past the limit before any of it is sent, and names its largest files", async () => {
  const files = [
    ["a.f90", 10, "text"],
    ["doc/film.mp4", 300 * MIB, "base64"],
  ];
  expect(await (await service.post({ stored: { files, pieces: [] } })).json()).toMatchObject({
    status: 413,
    limit: 256 * MIB,
    detail: expect.stringMatching(/largest files are "doc\/film.mp4" \(300.0 MiB\), "a.f90".*--exclude/),
  });
});

it.each([
  ["has another digest", sha256("a"), gzipSync("b"), 400],
  ["is not gzip", sha256("a"), "a", 400],
  ["unpacks to too much", sha256(Buffer.alloc(MIB + 1)), gzipSync(Buffer.alloc(MIB + 1)), 400],
  ["is too long", sha256("a"), Buffer.alloc(2 * MIB), 413],
  ["is named by no digest", "a:b", gzipSync("a"), 400],
])("refuses a piece that %s", async (_, digest, body, status) => {
  expect((await put(digest, body)).status).toBe(status);
});

it("refuses a manifest that does not fit its pieces, or whose paths are not usable", async () => {
  const bytes = randomBytes(4);
  const pieces = [sha256(bytes)];
  const refusalOf = async (files, more = {}) => (await service.post({ stored: { files, pieces }, ...more })).json();
  const file = (path, size = 4) => [path, size, "base64"];
  expect(await refusalOf([file("a")])).toMatchObject({ status: 409, missing: pieces });
  expect((await put(pieces[0], gzipSync(bytes))).status).toBe(204);
  const refusals = [
    await refusalOf([file("a", 3)]),
    await refusalOf([file("a", 2), file("a", 2)]),
    await refusalOf([file("../a")]),
    await refusalOf([file("a")], { files: { b: "" } }),
  ];
  expect(refusals.map(({ status, field }) => [status, field])).toEqual([
    [400, "stored"],
    [400, "stored"],
    [400, 'files["../a"]'],
    [400, "files"],
  ]);
});
