import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Client } from "../../cli/client.ts";
import { bytesOf } from "../../core/content.ts";
import { FORMAT, PIECES_FORMAT } from "../../core/store/names.ts";
import { bearer, caller } from "../support/callers.ts";
import { ownHome } from "../support/service.ts";
import { storeOf } from "../support/store.ts";

// Each sample is what Redis held while a service of that format ran one job, with one done and one queued. Its keys
// were made for it alone, and its expiry is moved far ahead. A sample is never changed: a new format adds its own.
// An argument that is not text is given as {base64}.
const FOLDER = "test/core/stored";

it.each([FORMAT, PIECES_FORMAT])("has a sample of format %i", (format) => {
  expect(existsSync(`${FOLDER}/format-${format}.json`)).toBe(true);
});

it.each(readdirSync(FOLDER))("opens the keys and jobs of %s whole, and finishes the unfinished", async (name) => {
  const { secret, revokedSecret, done, running, queued, commands } = JSON.parse(
    readFileSync(`${FOLDER}/${name}`, "utf8"),
  );
  const home = ownHome({ FORTYARD_ACCESS: "keys" });
  const { redis } = await storeOf(home);
  await Promise.all(commands.map(([command, ...args]) => redis.call(command, ...args.map(bytesOf))));
  const { url } = await home.start("serve");
  const [send, client] = [caller(url, bearer(secret)), new Client({ url, apiKey: secret })];

  expect((await send("GET", "/v1/access")).body).toMatchObject({ key: "sample", quotas: { jobs: 5 } });
  expect((await caller(url, bearer(revokedSecret))("GET", "/v1/access")).status).toBe(401);
  expect((await send("GET", "/v1/jobs")).body.jobs.map(({ id }) => id)).toEqual([queued, running, done.id]);

  expect((await caller(url)("GET", `/v1/jobs/${done.id}`)).body).toMatchObject({ ...done, shared: true });
  expect(String(await client.download(done.result.runs[0].files[0].url))).toBe("written\n");
  expect((await send("GET", `/v1/jobs/${done.id}/events`)).body).toContain('"text":"printed\\n"');
  const { files, outputs } = (await send("GET", `/v1/jobs/${done.id}/request`)).body;
  expect((await client.submit({ files, outputs }, { idempotencyKey: "first" })).id).toBe(done.id);

  const outputOf = async (id) => (await client.job(id, { waitSeconds: 100 })).result.runs[0].stdout;
  expect([await outputOf(running), await outputOf(queued)]).toEqual(["up\n", "next\n"]);
});
