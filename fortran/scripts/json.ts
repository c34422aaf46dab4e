/** A project can write its build system's reports itself, so they are parsed with care. */
import { z } from "zod";

/** It can be an argument of a command. */
export const text = z.string().refine((each) => !each.includes("\0"));
export const texts = z.array(text).default([]);

export function parseJson<Parsed>(schema: z.ZodType<Parsed>, json: string): Parsed | undefined {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
