import { createPrivateKey, type KeyObject } from "node:crypto";
import { readFileSync } from "node:fs";
import { z } from "zod";
import type { Environment } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";

const words = z
  .string()
  .default("")
  .transform((text) =>
    text
      .toLowerCase()
      .split(/[\s,]+/)
      .filter(Boolean),
  );
/** A label may hold blanks, so commas separate them. A list with no comma may also be one of words. */
const labels = z
  .string()
  .default("")
  .transform((text) => {
    const items = text.includes(",") ? text.split(",") : [text, ...text.split(/\s+/)];
    return [...new Set(items.map((item) => item.trim().toLowerCase()).filter(Boolean))];
  });
const address = z.url({ protocol: /^https?$/ }).transform((url) => url.replace(/\/$/, ""));
const name = z.string().regex(/^[\w.-]+(\[bot\])?$/, "expected a user name");

const settings = z.object({
  FORTYARD_MAX_POST_KIB: z.coerce.number().int().min(1).max(1024).default(256),
  FORTYARD_BOT_COMPILERS: words,
  FORTYARD_BOT_DRY_RUN: z.stringbool().default(false),
  FORTYARD_BOT_AUTHOR_HOURLY: z.coerce.number().int().min(1).default(6),
  FORTYARD_BOT_IGNORE: words,

  FORTYARD_DISCOURSE_URL: address.optional(),
  FORTYARD_DISCOURSE_USER: name.optional(),
  FORTYARD_DISCOURSE_KEY: z.string().optional(),
  FORTYARD_DISCOURSE_KEY_KIND: z.enum(["admin", "user"]).default("admin"),
  FORTYARD_DISCOURSE_SECRET: z.string().optional(),
  FORTYARD_DISCOURSE_POLL_SECONDS: z.coerce.number().positive().max(86_400).optional(),
  FORTYARD_DISCOURSE_CATEGORIES: words,

  FORTYARD_GITHUB_URL: address.default("https://api.github.com"),
  FORTYARD_GITHUB_USER: name.optional(),
  FORTYARD_GITHUB_TOKEN: z.string().optional(),
  FORTYARD_GITHUB_APP_ID: z.string().optional(),
  FORTYARD_GITHUB_APP_KEY_FILE: z.string().optional(),
  FORTYARD_GITHUB_SECRET: z.string().optional(),
  FORTYARD_GITHUB_LABELS: labels,
});

type Settings = z.infer<typeof settings>;

const CURE = "Correct or unset it; docs/bot.md lists the bot's settings.";

function required(
  set: Settings,
  setting: keyof Settings & `FORTYARD_${string}_${"URL" | "USER" | "KEY" | "TOKEN" | "SECRET" | "ID" | "FILE"}`,
): string {
  const value = set[setting];
  if (value) return value;
  throw new CurableError(`${setting} is not set, though other settings of that forum are.`, CURE);
}

function discourseOf(set: Settings) {
  const [secret, pollSeconds] = [set.FORTYARD_DISCOURSE_SECRET, set.FORTYARD_DISCOURSE_POLL_SECONDS];
  if (!(set.FORTYARD_DISCOURSE_URL || set.FORTYARD_DISCOURSE_KEY || secret || pollSeconds)) return undefined;
  if (!secret && !pollSeconds) {
    throw new CurableError(
      "The bot would hear nothing from Discourse.",
      "Set FORTYARD_DISCOURSE_SECRET for a webhook, or FORTYARD_DISCOURSE_POLL_SECONDS to poll.",
    );
  }
  return {
    url: required(set, "FORTYARD_DISCOURSE_URL"),
    user: required(set, "FORTYARD_DISCOURSE_USER"),
    key: required(set, "FORTYARD_DISCOURSE_KEY"),
    keyKind: set.FORTYARD_DISCOURSE_KEY_KIND,
    secret,
    pollSeconds,
    categories: set.FORTYARD_DISCOURSE_CATEGORIES,
  };
}

export interface GithubAppSettings {
  id: string;
  key: KeyObject;
}

function githubAppOf(set: Settings): GithubAppSettings | undefined {
  if (!(set.FORTYARD_GITHUB_APP_ID || set.FORTYARD_GITHUB_APP_KEY_FILE)) return undefined;
  const [id, path] = [required(set, "FORTYARD_GITHUB_APP_ID"), required(set, "FORTYARD_GITHUB_APP_KEY_FILE")];
  try {
    return { id, key: createPrivateKey(readFileSync(path)) };
  } catch (error) {
    throw new CurableError(
      `FORTYARD_GITHUB_APP_KEY_FILE gives no private key: ${messageOf(error)}`,
      "Name the .pem file that GitHub made for the app.",
    );
  }
}

function githubOf(set: Settings) {
  const app = githubAppOf(set);
  if (!(app || set.FORTYARD_GITHUB_USER || set.FORTYARD_GITHUB_TOKEN || set.FORTYARD_GITHUB_SECRET)) return undefined;
  return {
    url: set.FORTYARD_GITHUB_URL,
    user: required(set, "FORTYARD_GITHUB_USER"),
    credentials: app ?? required(set, "FORTYARD_GITHUB_TOKEN"),
    secret: required(set, "FORTYARD_GITHUB_SECRET"),
    labels: set.FORTYARD_GITHUB_LABELS,
  };
}

export function readBotSettings(env: Environment = process.env) {
  const parsed = settings.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (!parsed.success) {
    // The value is left out, since an address may hold a password.
    throw new CurableError(
      parsed.error.issues.map(({ path, message }) => `${String(path[0])} is not valid: ${message}.`).join("\n"),
      CURE,
    );
  }
  const set = parsed.data;
  return {
    postBytes: set.FORTYARD_MAX_POST_KIB * 1024,
    /** Empty means all that are available. */
    compilers: set.FORTYARD_BOT_COMPILERS,
    dryRun: set.FORTYARD_BOT_DRY_RUN,
    authorHourly: set.FORTYARD_BOT_AUTHOR_HOURLY,
    ignored: set.FORTYARD_BOT_IGNORE,
    discourse: discourseOf(set),
    github: githubOf(set),
  };
}

export type BotSettings = ReturnType<typeof readBotSettings>;
export type DiscourseSettings = NonNullable<BotSettings["discourse"]>;
export type GithubSettings = NonNullable<BotSettings["github"]>;
