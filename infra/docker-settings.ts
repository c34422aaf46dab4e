/** Reads what the `docker` command keeps in its folder. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";

const login = z.object({ auth: z.string(), identitytoken: z.string() }).partial();

const settingsSchema = z
  .object({
    currentContext: z.string(),
    auths: z.record(z.string(), login).nullable(),
    credsStore: z.string(),
    credHelpers: z.record(z.string(), z.string()).nullable(),
  })
  .partial();

export type DockerSettings = z.infer<typeof settingsSchema>;

/** Nothing, for a file that is absent or damaged: the `docker` command goes on without one too. */
export function readDockerFile<Contents>(path: string, schema: z.ZodType<Contents>): Contents | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

export const readDockerSettings = (folder: string): DockerSettings =>
  readDockerFile(join(folder, "config.json"), settingsSchema) ?? {};
