import type { Coverage, FileCoverage } from "../../core/job.ts";

const sum = (numbers: number[]) => numbers.reduce((total, each) => total + each, 0);

/** Adds up how often lines were reached. One file may be compiled into several objects, or by several compilers. */
export class LineHits {
  private readonly files = new Map<string, Map<number, number>>();
  /** The distinct lines so far. */
  size = 0;

  add(file: string, hits: FileCoverage["hits"]): void {
    if (hits.length === 0) return;
    const counts = this.files.get(file) ?? new Map<number, number>();
    this.files.set(file, counts);
    for (const [line, count] of hits) {
      if (!counts.has(line)) this.size++;
      counts.set(line, Math.min((counts.get(line) ?? 0) + count, Number.MAX_SAFE_INTEGER));
    }
  }

  coverage(): Coverage {
    const files = [...this.files]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([file, counts]) => {
        const hits = [...counts].sort(([a], [b]) => a - b);
        return { file, lines: hits.length, covered: hits.filter(([, count]) => count > 0).length, hits };
      });
    return { lines: this.size, covered: sum(files.map(({ covered }) => covered)), files };
  }
}
