interface Line {
  running: number;
  waiting: Set<() => void>;
}

/** Shares a few places among owners. A free place goes to the owner who holds fewest, and has waited longest. */
export class Rota {
  private running = 0;
  /** In the order of their last turns. */
  private readonly lines = new Map<string, Line>();

  constructor(
    private readonly places: number,
    private readonly placesEach: number,
  ) {}

  /** Does `work` in the owner's turn. If `signal` aborts before that, it rejects with the signal's reason. */
  async take<Result>(owner: string, work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    const line = this.lines.get(owner) ?? { running: 0, waiting: new Set() };
    this.lines.set(owner, line);
    await new Promise<void>((resolve, reject) => {
      const leave = () => {
        line.waiting.delete(begin);
        this.forgetIfIdle(owner, line);
        reject(signal?.reason);
      };
      const begin = () => {
        signal?.removeEventListener("abort", leave);
        resolve();
      };
      signal?.addEventListener("abort", leave, { once: true });
      line.waiting.add(begin);
      this.callNext();
    });
    try {
      return await work();
    } finally {
      this.count(owner, line, -1);
      this.forgetIfIdle(owner, line);
      this.callNext();
    }
  }

  private callNext(): void {
    if (this.running >= this.places) return;
    let next: [string, Line] | undefined;
    for (const [owner, line] of this.lines)
      if (line.waiting.size > 0 && line.running < (next?.[1].running ?? this.placesEach)) next = [owner, line];
    const [begin] = next?.[1].waiting ?? [];
    if (!next || !begin) return;
    next[1].waiting.delete(begin);
    this.count(...next, 1);
    begin();
  }

  private count(owner: string, line: Line, step: number): void {
    line.running += step;
    this.running += step;
    this.lines.delete(owner);
    this.lines.set(owner, line);
  }

  private forgetIfIdle(owner: string, { running, waiting }: Line): void {
    if (running === 0 && waiting.size === 0) this.lines.delete(owner);
  }
}
