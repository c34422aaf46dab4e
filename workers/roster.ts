import { DEFAULT_COMPILER, FALLBACK_COMPILER, type Fleet } from "../core/fleet.ts";
import type { Logger } from "../core/log.ts";
import { DEFAULT_QUEUE } from "../core/store/names.ts";
import type { Standing } from "../core/store/upkeep.ts";
import type { Runner } from "./job-context.ts";
import type { Fit } from "./memory/fit.ts";

/** A runner, with what the memory of its sandbox allows. */
export interface FittedRunner extends Runner {
  fit: Fit;
  jobs: { running: number };
}

/** This worker's toolchains: which of them work now, and so which jobs it may take. */
export class Roster {
  private readonly runners = new Map<string, { runner: FittedRunner; usable: boolean }>();

  constructor(
    private readonly worker: string,
    private readonly fleet: Fleet,
    private readonly log: Logger,
  ) {}

  /** Returns the queues whose jobs the runner can take. */
  add(runner: FittedRunner): string[] {
    const { id } = runner.offer;
    this.runners.set(id, { runner, usable: true });
    return id === DEFAULT_COMPILER || id === FALLBACK_COMPILER ? [id, DEFAULT_QUEUE] : [id];
  }

  /** A job that names no compiler gets the default one, and the fallback only while no worker at all has that. */
  async runnerFor(queue: string): Promise<FittedRunner | undefined> {
    if (queue !== DEFAULT_QUEUE) return this.usable(queue);
    const fallback = this.usable(FALLBACK_COMPILER);
    return (
      this.usable(DEFAULT_COMPILER) ?? (fallback && !(await this.fleet.offers(DEFAULT_COMPILER)) ? fallback : undefined)
    );
  }

  /** Checks each sandbox, and tells the fleet. */
  async announce(): Promise<void> {
    await Promise.all(
      [...this.runners].map(async ([compiler, entry]) => {
        const usable = await entry.runner.sandbox.isUsable();
        if (!this.runners.has(compiler)) return;
        if (usable !== entry.usable)
          this.log.warn({ compiler }, usable ? "the sandbox is back" : "the sandbox cannot be used");
        entry.usable = usable;
        await (usable
          ? this.fleet.announce(this.worker, entry.runner.offer)
          : this.fleet.withdraw(this.worker, compiler));
      }),
    );
  }

  pools(): Standing["pools"] {
    return [...this.runners].flatMap(([compiler, { runner }]) => (runner.pool ? { compiler, ...runner.pool() } : []));
  }

  async withdraw(): Promise<void> {
    const compilers = [...this.runners.keys()];
    this.runners.clear();
    await Promise.all(compilers.map((compiler) => this.fleet.withdraw(this.worker, compiler)));
  }

  private usable(compiler: string): FittedRunner | undefined {
    const entry = this.runners.get(compiler);
    return entry?.usable ? entry.runner : undefined;
  }
}
