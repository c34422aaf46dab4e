import { z } from "zod";
import type { GithubSettings } from "../settings.ts";
import { type Forum, hasSignature, isRecent, type Question } from "./forum.ts";
import { GithubApp } from "./github-app.ts";
import { call, Unauthorised } from "./http.ts";
import { mentions } from "./mentions.ts";

const PAGE = 100;
const MOST_PAGES = 30;

const writing = z.object({
  id: z.number().int(),
  body: z.string().nullish(),
  updated_at: z.iso.datetime({ offset: true }),
  user: z.object({ login: z.string(), type: z.string() }).nullish(),
});

const label = z.object({ name: z.string() });

const event = z.object({
  action: z.enum(["opened", "created", "edited", "labeled"]),
  issue: writing.extend({
    number: z.number().int(),
    state: z.string().nullish(),
    created_at: z.string().nullish(),
    labels: z.array(label).default([]),
  }),
  /** The one that was just added. */
  label: label.nullish(),
  comment: writing.optional(),
  repository: z.object({ full_name: z.string().regex(/^[\w-]+\/(?!\.+$)[\w.-]+$/) }),
  sender: z.object({ type: z.string() }),
});

export class Github implements Forum {
  readonly site: string;
  private readonly credentials: GithubApp | string;

  constructor(private readonly settings: GithubSettings) {
    const { url, credentials } = settings;
    this.site = url;
    this.credentials =
      typeof credentials === "string" ? credentials : new GithubApp(credentials, this.callAs.bind(this));
  }

  isSigned(headers: Record<string, unknown>, body: Buffer): boolean {
    return hasSignature(this.settings.secret, headers["x-hub-signature-256"], body);
  }

  receive(headers: Record<string, unknown>, payload: unknown): Question | undefined {
    const { data } = event.safeParse(payload);
    const kind = headers["x-github-event"];
    const post = kind === "issues" ? data?.issue : kind === "issue_comment" ? data?.comment : undefined;
    if (
      !data ||
      !post?.body ||
      !post.user ||
      post.user.type === "Bot" ||
      data.sender.type === "Bot" ||
      this.isSelf(post)
    )
      return undefined;
    const summons = mentions(post.body, this.settings.user);
    const isListed = kind === "issues" && data.issue.labels.some((each) => this.isListed(each));
    if (!summons && !isListed) return undefined;
    return {
      forum: "github",
      id: `${kind === "issues" ? "issue" : "comment"}-${post.id}`,
      thread: `/repos/${data.repository.full_name}/issues/${data.issue.number}`,
      revision: Date.parse(post.updated_at),
      author: post.user.login,
      text: post.body,
      summons,
      dormant: !summons && !this.invites(data),
    };
  }

  async create({ thread }: Question, body: string): Promise<string> {
    return z
      .object({ id: z.number() })
      .parse(await this.call(`${thread}/comments`, "POST", { body }))
      .id.toString();
  }

  async edit({ thread }: Question, reply: string, body: string): Promise<void> {
    await this.call(thread.replace(/\d+$/, `comments/${reply}`), "PATCH", { body });
  }

  async find({ thread }: Question, mark: string): Promise<string | undefined> {
    for (let page = 1; page <= MOST_PAGES; page++) {
      const comments = z.array(writing).parse(await this.call(`${thread}/comments?per_page=${PAGE}&page=${page}`));
      const own = comments.find((comment) => this.isSelf(comment) && comment.body?.trimEnd().endsWith(mark));
      if (own || comments.length < PAGE) return own?.id.toString();
    }
    return undefined;
  }

  private isListed({ name }: z.infer<typeof label>): boolean {
    return this.settings.labels.includes(name.toLowerCase());
  }

  /** An open issue invites a reply when it is new, and whenever someone gives it a listed label. */
  private invites({ action, issue, label }: z.infer<typeof event>): boolean {
    const isLabelled = action === "labeled" && (!label || this.isListed(label));
    return issue.state !== "closed" && (action === "opened" || isLabelled || isRecent(issue.created_at));
  }

  private isSelf({ user }: z.infer<typeof writing>): boolean {
    return user?.login.toLowerCase() === this.settings.user.toLowerCase();
  }

  /** `path` begins with a repository's. */
  private async call(path: string, method?: string, body?: object): Promise<unknown> {
    const { credentials } = this;
    if (typeof credentials === "string") return this.callAs(credentials, path, method, body);
    const repository = path.split("/", 4).join("/");
    try {
      return await this.callAs(await credentials.tokenFor(repository), path, method, body);
    } catch (error) {
      // A token can be revoked before its hour is up. The next attempt gets a new one.
      if (error instanceof Unauthorised) credentials.forget(repository);
      throw error;
    }
  }

  private callAs(bearer: string, path: string, method?: string, body?: object): Promise<unknown> {
    const headers = {
      authorization: `Bearer ${bearer}`,
      accept: "application/vnd.github+json",
      "x-github-api-version": "2022-11-28",
    };
    return call(this.settings.url + path, headers, method, body);
  }
}
