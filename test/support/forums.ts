/** Loopback stand-ins for the parts of Discourse's and GitHub's APIs that the bot uses. */
import { createHmac, generateKeyPairSync, verify } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { folderWith } from "./command.ts";

export const SECRET = "a secret";

/** `faults` are used up one for each write. One with `after` lets the write happen first. */
async function serve(route) {
  const [requests, faults] = [[], []];
  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const [url, body] = [new URL(request.url, "http://mock"), JSON.parse((await text(request)) || "{}")];
    requests.push({ method, path: url.pathname, at: Date.now() });
    const fault = method === "GET" ? undefined : faults.shift();
    const [status, reply] =
      fault && !fault.after ? [] : route(`${method} ${url.pathname}`, url.searchParams, body, headers);
    response.writeHead(fault?.status ?? status, fault?.headers).end(fault ? (fault.body ?? "") : JSON.stringify(reply));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, requests, faults };
}

export function deliver(url, headers, signatureHeader, payload, secret = SECRET) {
  const body = JSON.stringify(payload, null, 1);
  const signature = `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;
  return fetch(url, {
    method: "POST",
    body,
    headers: { "content-type": "application/json", ...headers, [signatureHeader]: signature },
  });
}

export async function mockDiscourse() {
  const posts = [];
  const add = (fields) => {
    const [id, topic_id] = [posts.length + 1, fields.topic_id ?? posts.length + 1];
    const post_number = posts.filter((post) => post.topic_id === topic_id).length + 1;
    posts.push({
      id,
      topic_id,
      post_number,
      post_type: 1,
      version: 1,
      username: `asker${id}`,
      user_id: 7,
      category_id: 1,
      ...fields,
    });
    return posts.at(-1);
  };
  const server = await serve((call, query, body, headers) => {
    if (headers["api-key"] !== "key" || headers["api-username"] !== "fortyard")
      return [403, { errors: ["The API username or key is invalid."], error_type: "invalid_access" }];
    const id = Number(call.match(/\d+/)?.[0]);
    if (call === "GET /posts.json")
      return [
        200,
        {
          latest_posts: posts
            .filter((post) => post.id < Number(query.get("before") ?? 1e9))
            .toReversed()
            .slice(0, 3),
        },
      ];
    if (/^GET \/t\/\d+\/posts.json$/.test(call)) {
      const later = posts.filter((post) => post.topic_id === id && post.post_number > Number(query.get("post_number")));
      return [
        200,
        {
          post_stream: {
            posts: later.map((post) => ({ ...post, raw: query.has("include_raw") ? post.raw : undefined })),
          },
        },
      ];
    }
    const raw = body.raw ?? body.post?.raw ?? "";
    if (raw.length < 20 || raw.length > 32_000) return [422, { errors: ["Body has the wrong length"] }];
    if (call === "POST /posts.json") return [200, add({ ...body, username: "fortyard" })];
    return call === `PUT /posts/${id}.json` ? [200, { post: Object.assign(posts[id - 1], { raw }) }] : [404, {}];
  });
  const settings = {
    FORTYARD_DISCOURSE_URL: server.url,
    FORTYARD_DISCOURSE_USER: "fortyard",
    FORTYARD_DISCOURSE_KEY: "key",
  };
  return { ...server, settings, add, replies: () => posts.filter(({ username }) => username === "fortyard") };
}

/** An app that is installed on o/r. Its tokens last for `minutes`, or until they are taken out of `tokens`. */
export function githubApp() {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const folder = folderWith({ "app.pem": privateKey.export({ type: "pkcs1", format: "pem" }) });
  const isGenuine = (bearer) => {
    const [header, claim, signature = ""] = bearer.split(".");
    if (!verify("sha256", Buffer.from(`${header}.${claim}`), publicKey, Buffer.from(signature, "base64url")))
      return false;
    const { iss, iat, exp } = JSON.parse(Buffer.from(claim, "base64url").toString());
    const now = Date.now() / 1000;
    return iss === "Iv1.app" && iat <= now && now < exp && exp <= now + 600;
  };
  const app = {
    settings: {
      FORTYARD_GITHUB_TOKEN: "",
      FORTYARD_GITHUB_APP_ID: "Iv1.app",
      FORTYARD_GITHUB_APP_KEY_FILE: join(folder, "app.pem"),
    },
    minutes: 60,
    granted: 0,
    tokens: new Set(),
    route(call, bearer) {
      if (!isGenuine(bearer)) return undefined;
      if (call === "GET /repos/o/r/installation") return [200, { id: 5 }];
      if (call !== "POST /app/installations/5/access_tokens") return undefined;
      const token = `hourly-${++app.granted}`;
      app.tokens.add(token);
      return [201, { token, expires_at: new Date(Date.now() + app.minutes * 60_000).toISOString() }];
    },
  };
  return app;
}

export async function mockGithub(app = undefined) {
  const comments = [];
  const server = await serve((call, _query, { body }, headers) => {
    const bearer = headers.authorization?.replace("Bearer ", "") ?? "";
    const forApp = app?.route(call, bearer);
    if (forApp) return forApp;
    if (!(app ? app.tokens.has(bearer) : bearer === "token") || !headers["user-agent"])
      return [401, { message: "Bad credentials" }];
    if (call === "GET /repos/o/r/issues/3/comments") return [200, comments];
    if (call === "POST /repos/o/r/issues/3/comments") {
      comments.push({
        id: comments.length + 1,
        body,
        user: { login: "fortyard", type: "User" },
        updated_at: "2024-01-01T00:00:00Z",
      });
      return [201, comments.at(-1)];
    }
    const edited = comments[Number(call.match(/^PATCH \/repos\/o\/r\/issues\/comments\/(\d+)$/)?.[1]) - 1];
    return edited ? [200, Object.assign(edited, { body })] : [404, { message: "Not Found" }];
  });
  const settings = {
    FORTYARD_GITHUB_URL: server.url,
    FORTYARD_GITHUB_USER: "fortyard",
    FORTYARD_GITHUB_TOKEN: "token",
    FORTYARD_GITHUB_SECRET: SECRET,
    ...app?.settings,
  };
  return { ...server, settings, comments };
}
