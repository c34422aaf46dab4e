import { describe, expect, it } from "vitest";
import { readBotSettings } from "../../bot/settings.ts";
import { deliver, githubApp, mockDiscourse, mockGithub, SECRET } from "../support/forums.ts";
import { block } from "../support/posts.ts";
import { ownHome } from "../support/service.ts";

const BROKEN = block("program p|implicit none|n = 1|end");
const SOUND = block("program p|print *, 42|end");
/** Needs no compiler, so the tests that use it need no worker. */
const HELLO = "@fortyard are you there?";
const LONG_AGO = "2020-01-01T00:00:00Z";

async function githubBot(more = {}, app = undefined) {
  const forum = await mockGithub(app);
  const { url } = await ownHome({ ...forum.settings, ...more }).start("api");
  let id = 0;
  /** Sends an event about a new issue, and says whether it was queued. */
  const queued = async (action, fields, rest = {}) => {
    const user = { login: `asker${++id}`, type: "User" };
    const issue = { id, number: 3, user, state: "open", created_at: LONG_AGO, updated_at: LONG_AGO, ...fields };
    const payload = { action, issue, repository: { full_name: "o/r" }, sender: user, ...rest };
    const sent = deliver(`${url}/v1/webhooks/github`, { "x-github-event": "issues" }, "x-hub-signature-256", payload);
    return (await (await sent).json()).queued;
  };
  return { forum, queued };
}

async function discourseBot(side, more = {}) {
  const forum = await mockDiscourse();
  const home = ownHome({ ...forum.settings, FORTYARD_DISCOURSE_SECRET: SECRET, ...more });
  const bot = { forum, home, service: await home.start(side) };
  const send = (post, event = "post_created", secret = SECRET) =>
    deliver(
      `${bot.service.url}/v1/webhooks/discourse`,
      { "x-discourse-event": event },
      "x-discourse-event-signature",
      { post },
      secret,
    );
  const queued = async (...event) => (await (await send(...event)).json()).queued;
  /** Questions are dealt with in order, so those before this one are done with once it has its reply. */
  const drain = async () => {
    const last = forum.add({ raw: HELLO });
    const { id } = last;
    await send(last);
    await expect.poll(() => forum.replies().some(({ topic_id }) => topic_id === id)).toBe(true);
    return forum.replies().filter(({ topic_id }) => topic_id !== id);
  };
  return Object.assign(bot, { send, queued, drain });
}

describe("on Discourse, the bot", () => {
  it("answers a listed category only with something to show, and follows edits", async () => {
    const { forum, queued, drain } = await discourseBot("serve", { FORTYARD_DISCOURSE_CATEGORIES: "help" });
    const question = forum.add({ raw: BROKEN, category_slug: "help" });
    expect([await queued(question), await queued(forum.add({ raw: SOUND, category_slug: "help" }))]).toEqual([
      true,
      true,
    ]);
    expect(await drain()).toMatchObject([
      { topic_id: question.topic_id, reply_to_post_number: 1, raw: expect.stringContaining("+integer :: n") },
    ]);

    await queued({ ...question, raw: SOUND, version: 2 }, "post_edited");
    await expect.poll(() => forum.replies()[0].raw).toContain("builds and runs");
    expect(await queued(question)).toBe(false);
    expect(forum.replies()).toHaveLength(2);
  });

  it("begins no reply to an old topic that is edited, unless the edit calls it", async () => {
    const { forum, queued } = await discourseBot("api", { FORTYARD_DISCOURSE_CATEGORIES: "help" });
    const edited = (created_at, raw = "No code yet.") =>
      queued(forum.add({ raw, category_slug: "help", version: 2, created_at }), "post_edited");
    const now = new Date().toISOString();
    expect([await edited(LONG_AGO), await edited(LONG_AGO, HELLO), await edited(now)]).toEqual([false, true, true]);
  });

  it("keeps a question while its key is refused, and answers after a restart with a good one", async () => {
    const bot = await discourseBot("api", { FORTYARD_DISCOURSE_KEY: "revoked" });
    await bot.send(bot.forum.add({ raw: HELLO }));
    await expect.poll(bot.service.output).toContain("refuses the bot's key");
    await bot.service.stop();
    await bot.home.start("api", { FORTYARD_DISCOURSE_KEY: "key" });
    await expect.poll(() => bot.forum.replies()).toHaveLength(1);
  });

  it("takes no notice of forgeries, bots, private posts or posts that do not call it", async () => {
    const { forum, send, queued, service } = await discourseBot("api", { FORTYARD_BOT_IGNORE: "helper" });
    expect((await send(forum.add({ raw: HELLO }), "post_created", "wrong")).status).toBe(401);
    expect((await fetch(`${service.url}/v1/webhooks/github`, { method: "POST" })).status).toBe(404);
    const ignored = [
      { username: "Fortyard" },
      { username: "Helper" },
      { user_id: -2 },
      { topic_archetype: "private_message" },
      { post_type: 4 },
      { hidden: true },
      { raw: BROKEN },
    ];
    for (const fields of ignored)
      expect(await queued(forum.add({ raw: HELLO, ...fields })), JSON.stringify(fields)).toBe(false);
    expect(await queued(undefined, "ping")).toBe(false);
    expect(await queued(forum.add({ raw: HELLO }))).toBe(true);
  });

  it("replies once, across repeats, a lost response and a restart", async () => {
    const bot = await discourseBot("api");
    const question = bot.forum.add({ raw: HELLO });
    bot.forum.faults.push({ status: 502, after: true });
    await Promise.all([bot.send(question), bot.send(question)]);
    await expect.poll(() => bot.forum.replies()).toHaveLength(1);
    await bot.service.stop();
    bot.service = await bot.home.start("api");
    await expect.poll(() => bot.forum.requests.at(-1).method).toBe("PUT");
    await bot.send(question);
    expect(await bot.drain()).toHaveLength(1);
  });

  it("waits out a 429, does not repeat a reply that awaits a moderator, and caps an author", async () => {
    const { forum, send, drain } = await discourseBot("api", { FORTYARD_BOT_AUTHOR_HOURLY: "2" });
    forum.faults.push({ status: 429, body: '{"extras":{"wait_seconds":2}}' });
    await send(forum.add({ raw: HELLO, username: "keen" }));
    await expect.poll(() => forum.replies()).toHaveLength(1);
    expect(forum.requests[1].at - forum.requests[0].at).toBeGreaterThanOrEqual(1990);

    forum.faults.push({ status: 200, body: '{"action":"enqueued"}' });
    const held = forum.add({ raw: HELLO });
    await send(held);
    await drain();
    await send({ ...held, raw: `${HELLO} ${"x".repeat(300_000)}`, version: 2 }, "post_edited");
    const more = [1, 2].map(() => forum.add({ raw: HELLO, username: "keen" }));
    for (const post of more) await send(post);
    const answered = (await drain()).map(({ topic_id }) => topic_id);
    expect([held, ...more].map(({ id }) => answered.includes(id))).toEqual([false, true, false]);
  });

  it("polls, leaving older posts alone and missing none of a burst", async () => {
    const forum = await mockDiscourse();
    forum.add({ raw: HELLO });
    await ownHome({ ...forum.settings, FORTYARD_DISCOURSE_POLL_SECONDS: "0.2" }).start("api");
    await expect.poll(() => forum.requests.length).toBeGreaterThan(1);
    const burst = Array.from({ length: 7 }, () => forum.add({ raw: HELLO }).id);
    await expect.poll(() => forum.replies().map(({ topic_id }) => topic_id)).toEqual(burst);
  });

  it("only logs its reply in a dry run", async () => {
    const { forum, send, service } = await discourseBot("api", { FORTYARD_BOT_DRY_RUN: "true" });
    await send(forum.add({ raw: HELLO }));
    await expect.poll(service.output).toContain("I found no Fortran code");
    expect(forum.requests).toEqual([]);
  });
});

describe("on GitHub, the bot", () => {
  it("answers a mention once despite a rate limit and a lost response, and follows an edit", async () => {
    const forum = await mockGithub();
    const { url } = await ownHome(forum.settings).start("serve");
    const user = { login: "asker", type: "User" };
    const send = (comment, action = "created", secret = SECRET) => {
      const written = { id: 9, user, updated_at: "2024-01-01T00:00:00Z" };
      const payload = {
        action,
        issue: { ...written, number: 3 },
        comment: { ...written, ...comment },
        repository: { full_name: "o/r" },
        sender: user,
      };
      return deliver(
        `${url}/v1/webhooks/github`,
        { "x-github-event": "issue_comment" },
        "x-hub-signature-256",
        payload,
        secret,
      );
    };
    const body = `@fortyard\n${BROKEN}`;
    expect((await send({ body }, "created", "wrong")).status).toBe(401);
    for (const event of [
      [{ body, user: { login: "ci[bot]", type: "Bot" } }],
      [{ body: BROKEN }],
      [{ body }, "deleted"],
    ]) {
      expect(await (await send(...event)).json()).toEqual({ queued: false });
    }

    forum.faults.push({ status: 403, headers: { "retry-after": "1" } }, { status: 500, after: true });
    await send({ body });
    await expect.poll(() => forum.comments[0]?.body).toContain("does not compile");
    await send({ body: `@fortyard\n${SOUND}`, updated_at: "2024-01-01T00:01:00Z" }, "edited");
    await expect.poll(() => forum.comments[0].body).toContain("42");
    expect(forum.comments).toHaveLength(1);
  });

  it("takes up a labelled issue only while it is open, and new or newly labelled", async () => {
    const { queued } = await githubBot({ FORTYARD_GITHUB_LABELS: "bug, Help wanted" });
    const [wanted, other] = [{ name: "help wanted" }, { name: "help" }];
    const issue = { body: "No code yet.", labels: [wanted, other] };
    const recent = { ...issue, created_at: new Date().toISOString() };
    const events = [
      [true, "opened", issue],
      [false, "opened", { ...issue, labels: [other] }],
      [true, "labeled", issue, { label: wanted }],
      [false, "labeled", issue, { label: other }],
      [false, "labeled", { ...issue, state: "closed" }, { label: wanted }],
      [true, "edited", recent],
      [false, "edited", issue],
      [false, "edited", { ...recent, state: "closed" }],
      [true, "edited", { ...issue, state: "closed", body: HELLO }],
    ];
    for (const [expected, ...event] of events) expect(await queued(...event), JSON.stringify(event)).toBe(expected);
  });

  it("as an app, keeps its token until that is revoked or about to run out", async () => {
    const app = githubApp();
    const { forum, queued } = await githubBot({}, app);
    const tokensAfterReply = async () => {
      const before = forum.comments.length;
      await queued("opened", { body: HELLO });
      await expect.poll(() => forum.comments).toHaveLength(before + 1);
      return app.granted;
    };
    expect([await tokensAfterReply(), await tokensAfterReply()]).toEqual([1, 1]);
    app.tokens.clear();
    app.minutes = 2;
    const renewed = await tokensAfterReply();
    expect([renewed > 1, await tokensAfterReply()]).toEqual([true, renewed + 1]);
  });
});

describe("the bot's settings", () => {
  it.each([
    [{ FORTYARD_GITHUB_TOKEN: "t", FORTYARD_GITHUB_USER: "u" }, "FORTYARD_GITHUB_SECRET is not set"],
    [{ FORTYARD_DISCOURSE_URL: "http://127.0.0.1" }, "would hear nothing"],
    [{ FORTYARD_GITHUB_APP_ID: "1" }, "FORTYARD_GITHUB_APP_KEY_FILE is not set"],
    [{ FORTYARD_GITHUB_APP_ID: "1", FORTYARD_GITHUB_APP_KEY_FILE: "package.json" }, "gives no private key"],
    [{ FORTYARD_BOT_DRY_RUN: "perhaps" }, "FORTYARD_BOT_DRY_RUN is not valid"],
  ])("refuse %j", (env, message) => expect(() => readBotSettings(env)).toThrow(message));

  it("take labels with no comma both whole and as words", () => {
    const account = { FORTYARD_GITHUB_USER: "u", FORTYARD_GITHUB_TOKEN: "t", FORTYARD_GITHUB_SECRET: "s" };
    const labels = (text) => readBotSettings({ ...account, FORTYARD_GITHUB_LABELS: text }).github.labels;
    expect([labels("help wanted"), labels("help wanted,")]).toEqual([
      ["help wanted", "help", "wanted"],
      ["help wanted"],
    ]);
  });
});
