import pLimit from "p-limit";
import type { Fit } from "./fit.ts";

/** A worker's slots, which all of its sandboxes share. It has as many as the tightest of them allows. */
export class Slots {
  private readonly fits: Fit[] = [];
  private readonly ordinaryJobs = pLimit(1);
  private readonly reservedJobs = pLimit(1);

  get ordinary(): number {
    return this.tightest?.config.concurrency ?? 0;
  }

  get reserved(): number {
    return this.tightest?.config.reservedSlots ?? 0;
  }

  add(fit: Fit): void {
    this.fits.push(fit);
    this.ordinaryJobs.concurrency = Math.min(...this.fits.map(({ mostJobs }) => mostJobs)) - this.reserved;
    this.reservedJobs.concurrency = Math.max(this.reserved, 1);
  }

  /** Waits until there is memory for the job. One that was meant for another worker's reserved slot may come here too. */
  run(isReserved: boolean, job: () => Promise<void>): Promise<void> {
    return isReserved && this.reserved > 0 ? this.reservedJobs(job) : this.ordinaryJobs(job);
  }

  private get tightest(): Fit | undefined {
    const slotsOf = ({ config }: Fit) => config.concurrency + config.reservedSlots;
    return this.fits.toSorted((one, other) => slotsOf(one) - slotsOf(other))[0];
  }
}
