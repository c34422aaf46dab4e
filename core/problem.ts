import { z } from "zod";

/** A refusal, as RFC 9457 describes them. */
export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.number(),
    detail: z.string().describe("The cause and the cure, for a person."),
    field: z.string().optional(),
    limit: z.number().optional(),
    cure: z.string(),
    errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
    missing: z.array(z.string()).optional().describe("The pieces to send before the request is made again."),
  })
  .meta({ id: "Problem" });

export type Problem = z.infer<typeof problemSchema>;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    cause: string,
    readonly details: Pick<Problem, "cure" | "field" | "limit" | "errors" | "missing">,
    /** When to try again, for a 429 or 503. */
    readonly retrySeconds = 2,
  ) {
    super(cause);
  }
}
