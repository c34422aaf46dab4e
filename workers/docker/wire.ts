/**
 * The protocol of images/supervisor. A frame is a header (payload length, request id, type letter) and a payload;
 * numbers are 32-bit little-endian. A request is answered by any number of `O` and `E` frames (data), and then
 * one `S` frame (an errno, or 0) or, for a command that ran, one `F` frame (JSON).
 */
import { z } from "zod";

const HEADER_BYTES = 9;
const MAX_PAYLOAD_BYTES = 1 << 20;

export interface Request {
  type: "P" | "G" | "D" | "X" | "C" | "R";
  parts: Buffer[];
}

export interface Frame {
  id: number;
  type: string;
  payload: Buffer;
}

export interface Execution {
  argv: string[];
  environment: string[];
  directory: string;
  input: string;
  wallMs: number;
  memoryKiB: number;
  outputBytes: number;
  spool: boolean;
  mergeStreams: boolean;
  dropExcessOutput: boolean;
}

function numbers(...values: number[]): Buffer {
  const bytes = Buffer.allocUnsafe(4 * values.length);
  for (const [index, value] of values.entries())
    bytes.writeUInt32LE(Math.min(Math.ceil(value), 2 ** 32 - 1), 4 * index);
  return bytes;
}

export const requests = {
  put: (path: string, mode: number, bytes: Buffer): Request => ({
    type: "P",
    parts: [numbers(mode, Buffer.byteLength(path)), Buffer.from(path), bytes],
  }),
  get: (path: string, maxBytes: number): Request => ({ type: "G", parts: [numbers(maxBytes), Buffer.from(path)] }),
  delete: (path: string): Request => ({ type: "D", parts: [Buffer.from(path)] }),
  execute(run: Execution): Request {
    const options = Number(run.spool) + 2 * Number(run.mergeStreams) + 4 * Number(run.dropExcessOutput);
    const strings = [run.directory, run.input, ...run.argv, ...run.environment];
    if (strings.some((text) => text.includes("\0"))) throw new Error("a command cannot hold a NUL character");
    const settings = numbers(
      run.wallMs,
      run.memoryKiB,
      run.outputBytes,
      options,
      run.argv.length,
      run.environment.length,
    );
    return { type: "X", parts: [settings, Buffer.from(`${strings.join("\0")}\0`)] };
  },
  cancel: (): Request => ({ type: "C", parts: [] }),
  reset: (): Request => ({ type: "R", parts: [] }),
};

const flag = z.number().transform(Boolean);

export const finishSchema = z.object({
  exitCode: z.number(),
  signal: z.number(),
  stopped: z.enum(["", "time", "memory", "output", "workspace", "cancelled"]),
  wallUs: z.number(),
  cpuUs: z.number(),
  peakKiB: z.number(),
  togetherKiB: z.number(),
  hadRanks: flag,
  truncated: flag,
  forksRefused: flag,
  stackOverflow: flag,
  frames: z.array(z.string().regex(/^0x[\da-f]+$/)),
});

export function headerFor(id: number, { type, parts }: Request): Buffer {
  const length = parts.reduce((total, part) => total + part.length, 0);
  return Buffer.concat([numbers(length, id), Buffer.from(type)]);
}

export class FrameReader {
  private pending: Buffer = Buffer.alloc(0);

  *read(chunk: Buffer): Generator<Frame> {
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    while (this.pending.length >= HEADER_BYTES) {
      const bytes = this.pending;
      const length = bytes.readUInt32LE(0);
      if (length > MAX_PAYLOAD_BYTES) throw new Error("the supervisor sent an oversize frame");
      if (bytes.length < HEADER_BYTES + length) return;
      this.pending = bytes.subarray(HEADER_BYTES + length);
      yield {
        id: bytes.readUInt32LE(4),
        type: bytes.toString("latin1", 8, HEADER_BYTES),
        payload: bytes.subarray(HEADER_BYTES, HEADER_BYTES + length),
      };
    }
  }
}
