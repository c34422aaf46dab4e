import type { Owner } from "../../core/keys.ts";
import type { Accounts } from "../../core/store/accounts.ts";
import { overdrawn } from "../problems.ts";

const PERIOD_MS = 1000;
/** An owner's share of the event loop in each period. */
const LOOP_MS = 50;
/** Less than this in a period is not worth a write to Redis. */
const CHARGED_FROM_MS = 50;

/** Counts the time that the API spends on each owner's behalf against their `cpuSeconds`. */
export class Meter {
  private readonly period = new Map<string, { loopMs: number; owedMs: number }>();

  constructor(private readonly accounts: Accounts) {}

  hasLoopTime({ id }: Owner): boolean {
    return (this.period.get(id)?.loopMs ?? 0) < LOOP_MS;
  }

  /** Throws while the owner's quota is overdrawn. */
  async checkCredit({ id, quotas }: Owner): Promise<void> {
    const waitMs = quotas ? await this.accounts.overdrawnMs(id) : 0;
    if (waitMs > 0) throw overdrawn(quotas?.cpuSeconds, waitMs);
  }

  count({ id, quotas }: Owner, milliseconds: number, place: "loop" | "turn"): void {
    if (this.period.size === 0) setTimeout(() => this.period.clear(), PERIOD_MS).unref();
    const spent = this.period.get(id) ?? { loopMs: 0, owedMs: 0 };
    this.period.set(id, spent);
    if (place === "loop") spent.loopMs += milliseconds;
    spent.owedMs += milliseconds;
    if (!quotas || spent.owedMs < CHARGED_FROM_MS) return;
    // While Redis is away, requests are refused before they cost anything.
    this.accounts.charge(id, quotas.cpuSeconds, spent.owedMs).catch(() => {});
    spent.owedMs = 0;
  }
}
