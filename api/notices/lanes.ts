/** A receiver that never answers holds its delivery for 15 seconds, so no owner may have more than these at once. */
export const DELIVERIES_EACH = 16;
const LEAST_PAUSE_MS = 250;
/** However many of an owner's notices are put off, no more than one comes back in this time. */
const SPACING_MS = 20;

/** Keeps one owner's webhooks from taking the places of others'. */
export class Lanes {
  private readonly owners = new Map<string, { going: number; lastPutOffTo: number }>();

  /** Carries out `delivery` if the owner has a lane free. Otherwise it returns the time to which to put that off. */
  async use(owner: string, delivery: () => Promise<void>): Promise<number | undefined> {
    const lanes = this.owners.get(owner) ?? { going: 0, lastPutOffTo: 0 };
    this.owners.set(owner, lanes);
    if (lanes.going >= DELIVERIES_EACH) {
      lanes.lastPutOffTo = Math.max(Date.now() + LEAST_PAUSE_MS, lanes.lastPutOffTo + SPACING_MS);
      return lanes.lastPutOffTo;
    }
    lanes.going++;
    try {
      await delivery();
      return undefined;
    } finally {
      if (--lanes.going === 0) this.owners.delete(owner);
    }
  }
}
