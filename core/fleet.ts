import type { Redis } from "ioredis";
import type { Compiler, Offer } from "./job.ts";
import { KEY_PREFIX } from "./redis.ts";

export const DEFAULT_COMPILER = "gfortran";
/** Takes the jobs that name no compiler while no worker offers the default. */
export const FALLBACK_COMPILER = "wasm";
export const ANNOUNCE_EVERY_MS = 3000;
export const ANNOUNCEMENT_LASTS_MS = 15_000;

const OFFERS = `${KEY_PREFIX}:compilers`;
const workersOf = (compiler: string) => `${KEY_PREFIX}:workers:${compiler}`;

/** Listed even before any worker has offered them. */
const VERSIONS = [11, 12, 13, 14, 15, 16].map((version) => `gfortran-${version}`);
const builtIn = [DEFAULT_COMPILER, ...VERSIONS, "flang", "lfortran", "ifx", FALLBACK_COMPILER].map(
  (id): Compiler => ({
    id,
    version: null,
    sandbox: id === FALLBACK_COMPILER ? "wasm" : "docker",
    available: false,
    libraries: [],
  }),
);

/** Which compilers the workers have proved. A worker that stops announcing drops out. */
export class Fleet {
  constructor(private readonly redis: Redis) {}

  async announce(worker: string, offer: Offer): Promise<void> {
    const now = await this.now();
    await this.redis
      .multi()
      .hset(OFFERS, offer.id, JSON.stringify(offer))
      .zremrangebyscore(workersOf(offer.id), 0, now)
      .zadd(workersOf(offer.id), now + ANNOUNCEMENT_LASTS_MS, worker)
      .exec();
  }

  async withdraw(worker: string, compiler: string): Promise<void> {
    await this.redis.zrem(workersOf(compiler), worker);
  }

  async offers(compiler: string, now?: number): Promise<boolean> {
    return (await this.redis.zcount(workersOf(compiler), now ?? (await this.now()), "+inf")) > 0;
  }

  async compilers(): Promise<Compiler[]> {
    const [now, offers] = await Promise.all([this.now(), this.redis.hvals(OFFERS)]);
    const known = new Map(builtIn.map((compiler) => [compiler.id, compiler]));
    for (const offer of offers.sort().map((json) => JSON.parse(json) as Offer)) {
      known.set(offer.id, { libraries: [], ...offer, available: await this.offers(offer.id, now) });
    }
    return [...known.values()];
  }

  /** Redis's clock, the one that every host agrees on. */
  private async now(): Promise<number> {
    const [seconds] = await this.redis.time();
    return Number(seconds) * 1000;
  }
}
