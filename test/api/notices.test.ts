import { randomBytes } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { describe, expect, it, onTestFinished } from "vitest";
import { checkLiteral, guardedLookup, mayReach } from "../../api/notices/destinations.ts";
import { DELIVERIES_EACH } from "../../api/notices/lanes.ts";
import { addressesOf } from "../../api/notices/names.ts";
import { hello } from "../support/jobs.ts";
import { ownHome, service } from "../support/service.ts";
import { offer, storeOf } from "../support/store.ts";

const secret = `whsec_${randomBytes(32).toString("base64")}`;

/** Answers each path with its statuses in turn, and then with 200. It never answers /silent. */
async function receiver(statuses = {}) {
  const seen = { connections: 0, requests: [] };
  const server = createServer(async (request, response) => {
    seen.requests.push({ path: request.url, headers: request.headers, body: await text(request) });
    if (request.url === "/silent") return;
    response.writeHead(statuses[request.url]?.shift() ?? 200, { location: "/elsewhere" }).end();
  });
  server.on("connection", () => seen.connections++).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return Object.assign(seen, { port: server.address().port });
}

describe("a destination, judged with no connection made", () => {
  it.each([
    ...["127.0.0.2", "0.0.0.0", "10.1.2.3", "172.16.0.1", "192.168.1.1", "169.254.1.1", "100.64.0.1", "224.0.0.1"],
    ...["::1", "::", "fd00::1", "fe80::1", "::ffff:10.0.0.1", "::a00:1", "64:ff9b::a00:1", "2002:a00:1::"],
  ])("is refused at %s", (address) => {
    expect(mayReach(address, [])).toBe(false);
  });

  it("is allowed at a public address, or in a network that the operator lists", () => {
    const addresses = ["11.0.0.1", "2a00::1", "10.1.2.3", "::ffff:10.1.2.3", "fd00::1", "10.2.0.1", "fd00::2"];
    const allowed = addresses.map((address) => mayReach(address, ["10.1.0.0/16", "fd00::1"]));
    expect(allowed).toEqual([true, true, true, true, true, false, false]);
  });

  it.each(["http://2130706433/", "http://0x7f.1/", "http://user@127.1/", "http://[::ffff:7f00:1]/"])(
    "is refused as %s",
    (url) => {
      expect(() => checkLiteral(new URL(url), [])).toThrow(/not a public address/);
    },
  );

  it("is given only those addresses of its name that are allowed", () => {
    const answers = [];
    for (const addresses of [["10.0.0.1", "11.0.0.1"], ["10.0.0.1"]]) {
      const resolve = (_name, _options, done) =>
        done(
          null,
          addresses.map((address) => ({ address, family: 4 })),
        );
      guardedLookup([], resolve)("hook.example", { all: true }, (error, found) =>
        answers.push(error?.message ?? found),
      );
    }
    expect(answers).toEqual([[{ address: "11.0.0.1", family: 4 }], "hook.example is not a public address"]);
  });
});

it("finds one name's address while its server leaves another's unanswered, and gives that one up when told to", async () => {
  const server = createSocket("udp4").bind(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  server.on("message", (query, { port, address }) => {
    if (query.includes("silent")) return;
    const question = query.subarray(12, query.indexOf(0, 12) + 5);
    const record = question.at(-3) === 1 ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 0, 9, 0, 4, 127, 0, 0, 1] : [];
    const header = [query[0], query[1], 0x81, 0x80, 0, 1, 0, record.length / 16, 0, 0, 0, 0];
    server.send(Buffer.from([...header, ...question, ...record]), port, address);
  });
  await once(server, "listening");
  const patience = new AbortController();
  const terms = { signal: patience.signal, servers: [`127.0.0.1:${server.address().port}`] };
  const unanswered = addressesOf("silent.example", { ...terms, owner: "a" });
  await once(server, "message");
  expect(await addressesOf("hook.example", { ...terms, owner: "b" })).toEqual([{ address: "127.0.0.1", family: 4 }]);
  patience.abort();
  await expect(unanswered).rejects.toMatchObject({ code: "ECANCELLED" });
});

describe("a completion webhook", () => {
  it("is delivered while another owner's receiver leaves many unanswered", async () => {
    const hooks = await receiver();
    const home = ownHome({ FORTYARD_WEBHOOK_NETWORKS: "127.0.0.1" });
    const { jobs } = await storeOf(home);
    const notify = async (id, path) => {
      const webhook = { url: `http://127.0.0.1:${hooks.port}${path}`, secret };
      await jobs.cancel((await jobs.create({ ...hello, webhook }, offer, { id })).job.id);
    };
    await Promise.all(Array.from({ length: 80 }, () => notify("hog", "/silent")));
    const api = await home.start("api");
    await expect.poll(() => hooks.requests.length).toBeGreaterThanOrEqual(DELIVERIES_EACH);
    await notify("guest", "/prompt");
    await expect.poll(() => hooks.requests.at(-1).path).toBe("/prompt");
    expect(hooks.requests).toHaveLength(DELIVERIES_EACH + 1);
    await api.stop("SIGKILL");
  });

  it("is refused for loopback, by address at once and by name when it is due", async () => {
    const hooks = await receiver();
    const to = (host) => ({ ...hello, webhook: { url: `http://${host}:${hooks.port}/`, secret } });
    expect(await (await service.post(to("127.0.0.1"))).json()).toMatchObject({ status: 422, field: "webhook.url" });
    const { id } = await service.client.submit(to("localhost"), { waitSeconds: 100 });
    await expect
      .poll(async () => (await service.client.job(id)).webhook)
      .toEqual({ state: "failed", attempts: 1, error: "localhost is not a public address" });
    expect(hooks.connections).toBe(0);
  });

  it.each([
    [{ url: "file:///a", secret }, "webhook.url"],
    [{ url: "https://hook.example/", secret: "whsec_short" }, "webhook.secret"],
  ])("is refused as %o", async (webhook, field) => {
    expect(await (await service.post({ ...hello, webhook })).json()).toMatchObject({ status: 400, field });
  });

  it("is signed, is retried under one id across a restart, follows no redirect and stops at 410", async () => {
    const hooks = await receiver({ "/flaky": [500, 307], "/gone": [410] });
    const home = ownHome({ FORTYARD_WEBHOOK_NETWORKS: "127.0.0.1" });
    const [first] = await Promise.all([home.start("api"), home.start("worker")]);
    const to = (path) => ({ ...hello, webhook: { url: `http://localhost:${hooks.port}${path}`, secret } });
    const [flaky, gone] = [await first.client.submit(to("/flaky")), await first.client.submit(to("/gone"))];
    expect(await (await fetch(`${first.url}/v1/jobs/${flaky.id}/request`)).text()).not.toContain("whsec_");
    await expect.poll(() => hooks.requests.length).toBeGreaterThan(0);
    await first.stop("SIGTERM");

    const { client } = await home.start("api");
    await expect
      .poll(() => Promise.all([flaky, gone].map(async ({ id }) => (await client.job(id)).webhook)))
      .toEqual([
        { state: "delivered", attempts: 3 },
        { state: "failed", attempts: 1, error: "status 410" },
      ]);
    expect(hooks.requests.map(({ path }) => path).sort()).toEqual(["/flaky", "/flaky", "/flaky", "/gone"]);
    for (const { headers, body } of hooks.requests.filter(({ path }) => path === "/flaky")) {
      expect(headers["webhook-id"]).toBe(`msg_${flaky.id}`);
      expect(new Webhook(secret).verify(body, headers)).toMatchObject({
        type: "job.completed",
        data: { id: flaky.id, verdict: "ok", url: `/v1/jobs/${flaky.id}`, runs: { total: 1, failed: 0 } },
      });
    }
  });
});
