import { z } from "zod";
import type { DiscourseSettings } from "../settings.ts";
import { type Forum, hasSignature, isRecent, type Question } from "./forum.ts";
import { call } from "./http.ts";
import { mentions } from "./mentions.ts";

const REGULAR_POST = 1;
const MOST_PAGES = 10;

const postSchema = z.object({
  id: z.number().int(),
  topic_id: z.number().int(),
  post_number: z.number().int(),
  post_type: z.number(),
  version: z.number().default(1),
  username: z.string().nullish(),
  user_id: z.number().nullish(),
  raw: z.string().nullish(),
  hidden: z.boolean().nullish(),
  created_at: z.string().nullish(),
  deleted_at: z.string().nullish(),
  category_id: z.number().nullish(),
  category_slug: z.string().nullish(),
  topic_archetype: z.string().nullish(),
});

type Post = z.infer<typeof postSchema>;

export class Discourse implements Forum {
  readonly site: string;

  constructor(private readonly settings: DiscourseSettings) {
    this.site = settings.url;
  }

  isSigned(headers: Record<string, unknown>, body: Buffer): boolean {
    return hasSignature(this.settings.secret, headers["x-discourse-event-signature"], body);
  }

  receive(headers: Record<string, unknown>, payload: unknown): Question | undefined {
    const post = z.object({ post: postSchema }).safeParse(payload).data?.post;
    const event = headers["x-discourse-event"];
    if (!post || (event !== "post_created" && event !== "post_edited")) return undefined;
    return this.questionIn(post, { edited: event === "post_edited" });
  }

  /** The latest posts, newest first, going back at least as far as the post `seen`. */
  async latest(seen: number | undefined): Promise<{ id: number; question?: Question }[]> {
    const posts: Post[] = [];
    for (let page = 0; page < MOST_PAGES; page++) {
      const before = posts.at(-1)?.id;
      const listing = await this.call(`/posts.json${before ? `?before=${before}` : ""}`);
      const older = z
        .object({ latest_posts: z.array(postSchema) })
        .parse(listing)
        .latest_posts.filter(({ id }) => !before || id < before);
      posts.push(...older.sort((a, b) => b.id - a.id));
      if (older.length === 0 || seen === undefined || (older.at(-1)?.id ?? 0) <= seen + 1) break;
    }
    return posts.map((post) => ({ id: post.id, question: this.questionIn(post, { edited: post.version > 1 }) }));
  }

  async create({ thread, position }: Question, raw: string): Promise<string | undefined> {
    const created = await this.call("/posts.json", "POST", {
      topic_id: Number(thread),
      raw,
      reply_to_post_number: position,
    });
    return z.object({ id: z.number() }).safeParse(created).data?.id.toString();
  }

  async edit(_question: Question, reply: string, raw: string): Promise<void> {
    await this.call(`/posts/${reply}.json`, "PUT", { post: { raw, edit_reason: "The question was edited." } });
  }

  async find({ thread, position = 1 }: Question, mark: string): Promise<string | undefined> {
    for (let [page, after] = [0, position]; page < MOST_PAGES; page++) {
      const stream = await this.call(`/t/${thread}/posts.json?post_number=${after}&asc=true&include_raw=true`);
      const { posts } = z.object({ post_stream: z.object({ posts: z.array(postSchema) }) }).parse(stream).post_stream;
      const own = posts.find(({ username, raw }) => this.isSelf(username) && raw?.trimEnd().endsWith(mark));
      const last = Math.max(after, ...posts.map(({ post_number }) => post_number));
      if (own || last === after) return own?.id.toString();
      after = last;
    }
    return undefined;
  }

  private isSelf(username: string | null | undefined): boolean {
    return username?.toLowerCase() === this.settings.user.toLowerCase();
  }

  private questionIn(post: Post, { edited }: { edited: boolean }): Question | undefined {
    const { raw, username } = post;
    // Discourse gives its own bots ids below 1.
    const isPerson = username && !this.isSelf(username) && (post.user_id ?? 0) > 0;
    const isPublic =
      post.post_type === REGULAR_POST && !post.hidden && !post.deleted_at && post.topic_archetype !== "private_message";
    if (!raw || !isPerson || !isPublic) return undefined;
    const summons = mentions(raw, this.settings.user);
    const isListed = [String(post.category_id), post.category_slug].some((name) =>
      this.settings.categories.includes(name ?? ""),
    );
    // Unasked, only a topic's first post is a question: the replies are other people's answers.
    if (!summons && !(isListed && post.post_number === 1)) return undefined;
    return {
      forum: "discourse",
      id: String(post.id),
      thread: String(post.topic_id),
      position: post.post_number,
      revision: post.version,
      author: username,
      text: raw,
      summons,
      dormant: !summons && edited && !isRecent(post.created_at),
    };
  }

  private call(path: string, method?: string, body?: object): Promise<unknown> {
    const { url, key, keyKind, user } = this.settings;
    const credentials: Record<string, string> =
      keyKind === "user" ? { "user-api-key": key } : { "api-key": key, "api-username": user };
    return call(url + path, { accept: "application/json", ...credentials }, method, body);
  }
}
