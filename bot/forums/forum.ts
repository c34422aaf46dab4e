import { createHmac, timingSafeEqual } from "node:crypto";

/** A post, in the terms that every forum shares. */
export interface Question {
  forum: "discourse" | "github";
  /** Unique within the forum, and of characters that are safe in a key and in a comment. */
  id: string;
  /** Where replies go: a topic's id, or a repository and an issue. */
  thread: string;
  /** The post's number in its topic. */
  position?: number;
  /** Grows with each edit. */
  revision: number;
  author: string;
  text: string;
  /** It mentions the bot. Otherwise it is in a place that the operator lists. */
  summons: boolean;
  /** It is old or closed, and does not mention the bot. A reply that stands follows it, but none is begun. */
  dormant?: boolean;
}

const RECENT_MS = 86_400_000;

/** Whether an edit still belongs to the asking, as when the code is added a few minutes later. */
export const isRecent = (createdAt: string | null | undefined) => Date.now() - Date.parse(createdAt ?? "") < RECENT_MS;

export interface Forum {
  /** Tells one site of a kind from another. */
  site: string;
  /** The question that a webhook delivers, if it is one for the bot. */
  receive(headers: Record<string, unknown>, payload: unknown): Question | undefined;
  isSigned(headers: Record<string, unknown>, body: Buffer): boolean;
  /** The id of the new reply; nothing, if it is held for moderation. */
  create(question: Question, text: string): Promise<string | undefined>;
  edit(question: Question, reply: string, text: string): Promise<void>;
  /** The id of the bot's own reply that ends with `mark`. */
  find(question: Question, mark: string): Promise<string | undefined>;
}

export function hasSignature(secret: string | undefined, header: unknown, body: Buffer): boolean {
  if (!secret || typeof header !== "string") return false;
  const [given, right] = [
    Buffer.from(header),
    Buffer.from(`sha256=${createHmac("sha256", secret).update(body).digest("hex")}`),
  ];
  return given.length === right.length && timingSafeEqual(given, right);
}
