import type { JobEvent, StreamName } from "../../core/events.ts";
import type { Project } from "../../fortran/project.ts";

/** How many bytes at the end begin a UTF-8 character that is not complete yet. */
function unfinishedBytes(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes.readUInt8(bytes.length - back);
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** Turns one run's output into events, none of which ends within a character. */
export class LiveOutput {
  private readonly held: Record<StreamName, Buffer> = { stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };

  constructor(
    private readonly run: string,
    private readonly project: Project,
    private readonly emit: (event: JobEvent) => void,
  ) {}

  add(stream: StreamName, chunk: Buffer): void {
    const bytes = Buffer.concat([this.held[stream], chunk]);
    const whole = bytes.length - unfinishedBytes(bytes);
    this.held[stream] = bytes.subarray(whole);
    this.send(stream, bytes.subarray(0, whole));
  }

  end(): void {
    for (const stream of ["stdout", "stderr"] as const) this.send(stream, this.held[stream]);
  }

  private send(stream: StreamName, bytes: Buffer): void {
    if (bytes.length > 0) this.emit({ type: "output", run: this.run, stream, ...this.project.printable(bytes) });
  }
}
