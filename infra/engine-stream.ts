import { createInterface } from "node:readline";
import type Docker from "dockerode";
import { z } from "zod";
import type { Progress } from "./commands.ts";

const errorDetail = z.object({ code: z.number(), message: z.string() }).partial().nullable();
/** `error` is deprecated, and an engine may send only `errorDetail`. */
const message = z.object({ stream: z.string(), status: z.string(), error: z.string(), errorDetail }).partial();

/** Follows a pull, import or build to its end. The engine reports their failures inside a 200 response. */
export async function followEngine(response: NodeJS.ReadableStream, progress: Progress): Promise<void> {
  let tail = "";
  for await (const line of createInterface({ input: response })) {
    if (!line.trim()) continue;
    const { stream, status, error, errorDetail: detail } = message.parse(JSON.parse(line));
    if (error || detail) throw new Error(`${tail}${detail?.message || error || JSON.stringify(detail)}`.trim());
    tail = (tail + (stream ?? "")).slice(-1500);
    progress.detail(stream ?? status ?? "");
  }
}

/** The image's id, if the engine has it. */
export async function findImage(docker: Docker, name: string): Promise<string | undefined> {
  try {
    return (await docker.getImage(name).inspect()).Id;
  } catch (error) {
    if (error instanceof Error && "statusCode" in error && error.statusCode === 404) return undefined;
    throw error;
  }
}
