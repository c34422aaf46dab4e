import { sign } from "node:crypto";
import { z } from "zod";
import type { GithubAppSettings } from "../settings.ts";

/** GitHub takes a claim that is valid for ten minutes at most. Both ends allow for a clock that is a minute out. */
const CLAIM_SECONDS = { before: 60, after: 540 };
const RENEW_EARLY_MS = 5 * 60_000;

const installation = z.object({ id: z.number().int() });
const grant = z.object({ token: z.string(), expires_at: z.iso.datetime({ offset: true }) });

type Call = (bearer: string, path: string, method?: string) => Promise<unknown>;

/** A GitHub App's tokens, each of which is for one installation and lasts an hour. */
export class GithubApp {
  private readonly tokens = new Map<string, { token: string; renewAt: number }>();

  constructor(
    private readonly settings: GithubAppSettings,
    private readonly call: Call,
  ) {}

  /** `repository` is a path of the API: `/repos/OWNER/NAME`. */
  async tokenFor(repository: string): Promise<string> {
    const held = this.tokens.get(repository);
    if (held && Date.now() < held.renewAt) return held.token;
    const claim = this.signedClaim();
    const { id } = installation.parse(await this.call(claim, `${repository}/installation`));
    const { token, expires_at } = grant.parse(await this.call(claim, `/app/installations/${id}/access_tokens`, "POST"));
    this.tokens.set(repository, { token, renewAt: Date.parse(expires_at) - RENEW_EARLY_MS });
    return token;
  }

  forget(repository: string): void {
    this.tokens.delete(repository);
  }

  /** A JSON Web Token. */
  private signedClaim(): string {
    const now = Math.floor(Date.now() / 1000);
    const claim = { iss: this.settings.id, iat: now - CLAIM_SECONDS.before, exp: now + CLAIM_SECONDS.after };
    const text = [{ alg: "RS256", typ: "JWT" }, claim]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return `${text}.${sign("sha256", Buffer.from(text), this.settings.key).toString("base64url")}`;
  }
}
