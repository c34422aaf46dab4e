import { Discourse } from "../bot/forums/discourse.ts";
import type { Question } from "../bot/forums/forum.ts";
import { Github } from "../bot/forums/github.ts";
import type { BotSettings } from "../bot/settings.ts";
import { asBuffer } from "../core/threads/messages.ts";
import { parseJsonBody } from "./json-body.ts";

const MOST_VALUES = 100_000;

export interface ForumEvent {
  forum: Question["forum"];
  settings: BotSettings;
  headers: Record<string, unknown>;
  body: Uint8Array;
}

/** The question in an event whose signature is good. The forum signs it, but a stranger wrote the post in it. */
export function readForumEvent({ forum, settings, headers, body }: ForumEvent): Question | undefined {
  const { discourse, github } = settings;
  const reader = forum === "discourse" ? discourse && new Discourse(discourse) : github && new Github(github);
  return reader?.receive(headers, parseJsonBody(asBuffer(body), MOST_VALUES));
}
