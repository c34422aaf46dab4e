import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { codeOf } from "../core/errors.ts";
import { Refusal } from "../core/problem.ts";
import { callerHasGone } from "./problems.ts";

const BLOCK_BYTES = 256 * 1024;

/** Where a parcel's bytes are counted. */
export interface Room {
  /** False, if there is no room for more. A negative number gives room back. */
  count(place: "memory" | "disk", bytes: number): boolean;
  leave(): void;
}

function noRoom(reason: string): Refusal {
  return new Refusal(503, `There is no room for another large body (${reason}).`, { cure: "Try again shortly." });
}

/** It has no name, so it goes with the process however that ends. */
async function temporaryFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `fortyard-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  await unlink(path);
  return file;
}

/** A large body on its way in or out. Its start lies in memory, and what finds no room there in a temporary file. */
export class Parcel {
  private readonly blocks: Buffer[] = [];
  private readonly held = { memory: 0, disk: 0 };
  private file?: Promise<FileHandle>;
  private isDiscarded = false;

  constructor(private readonly room: Room) {}

  get size(): number {
    return this.held.memory + this.held.disk;
  }

  /** One at a time. */
  async add(bytes: Buffer): Promise<void> {
    if (this.isDiscarded) throw callerHasGone();
    if (!this.file && this.room.count("memory", bytes.length)) {
      this.held.memory += bytes.length;
      this.blocks.push(bytes);
      return;
    }
    if (!this.room.count("disk", bytes.length)) throw noRoom("too many are under way");
    this.held.disk += bytes.length;
    this.file ??= temporaryFile();
    try {
      await (await this.file).appendFile(bytes);
    } catch (error) {
      throw noRoom(`${codeOf(error)} in the temporary folder`);
    }
  }

  /** Gives the bytes, once. */
  async *contents(): AsyncGenerator<Buffer> {
    for (let block = this.blocks.shift(); block; block = this.blocks.shift()) yield block;
    for (let position = 0; position < this.held.disk && !this.isDiscarded; ) {
      const block = Buffer.allocUnsafeSlow(Math.min(BLOCK_BYTES, this.held.disk - position));
      const { bytesRead = 0 } =
        (await (await this.file)?.read({ buffer: block, position }).catch(() => undefined)) ?? {};
      if (bytesRead === 0) throw this.isDiscarded ? callerHasGone() : new Error("a temporary file cannot be read");
      position += bytesRead;
      yield block.subarray(0, bytesRead);
    }
    if (this.isDiscarded) throw callerHasGone();
  }

  discard(): void {
    if (this.isDiscarded) return;
    this.isDiscarded = true;
    this.blocks.length = 0;
    this.file?.then((file) => file.close()).catch(() => {});
    this.room.count("memory", -this.held.memory);
    this.room.count("disk", -this.held.disk);
    this.room.leave();
  }
}
