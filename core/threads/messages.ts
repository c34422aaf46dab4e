import { MessagePort } from "node:worker_threads";
import type { Refusal } from "../problem.ts";

/** Functions by name. What they take and give is copied between threads, so it is plain data. */
export type TaskTable<Tasks> = Record<keyof Tasks, (input: never) => unknown>;

export interface Order {
  task: string;
  input: unknown;
}

export type Outcome =
  | { output: unknown }
  | { refusal: ConstructorParameters<typeof Refusal> }
  /** A fault of the service's own. */
  | { fault: unknown };

export type Report = Outcome & { memoryBytes: number };

export class TaskStopped extends Error {
  constructor(readonly reason: "cancelled" | "time" | "memory") {
    super(`a task was stopped: ${reason}`);
  }
}

const WORTH_MOVING = 16 * 1024;
const SEARCH_DEPTH = 3;

/** What can move without a copy, near the top of `value`: ports, and large buffers that share their memory with none. */
export function movableIn(value: unknown, depth = SEARCH_DEPTH): (ArrayBuffer | MessagePort)[] {
  if (value instanceof MessagePort) return [value];
  if (value instanceof Uint8Array) {
    const { buffer, length } = value;
    return buffer instanceof ArrayBuffer && length >= WORTH_MOVING && length === buffer.byteLength ? [buffer] : [];
  }
  if (depth === 0 || typeof value !== "object" || !value) return [];
  return [...new Set(Object.values(value).flatMap((each) => movableIn(each, depth - 1)))];
}

/** A Buffer reaches another thread as a plain Uint8Array. */
export const asBuffer = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
