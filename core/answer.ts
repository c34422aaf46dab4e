import { z } from "zod";
import { jobSchema } from "./job.ts";

const diagnostic = jobSchema.shape.result.unwrap().shape.diagnostics.element;
const files = z.record(z.string(), z.string());

export const answerRequestSchema = z
  .strictObject({
    post: z.string().describe("The question, as Markdown, HTML or plain text."),
    compilers: z
      .array(z.string().min(1).max(64))
      .min(1)
      .max(8)
      .optional()
      .describe("Ids from /v1/compilers; the first decides the outcome. The default is one of each family."),
  })
  .meta({ id: "AnswerRequest", examples: [{ post: "Why is this 0?\n\n    x = 1/2\n    print *, x\n    end\n" }] });

export const outcomeSchema = z.enum([
  "compile_error",
  "link_error",
  "runtime_error",
  "runs",
  "compiles",
  "incomplete",
  "no_code",
]);

const finding = z.object({
  rule: z.string(),
  message: z.string(),
  file: z.string(),
  line: z.number().describe("In that file of the answer's files."),
});

const fix = z.object({
  title: z.string(),
  diff: z.string().describe("A unified diff against the answer's files."),
  files: files.describe("As in a job request."),
  stdout: z.string().optional().describe("What the fixed program printed."),
  compilers: z.array(z.string()).describe("Those on which it built and, if it is a program, ran cleanly."),
  url: z.string().optional().describe("The fixed version in the playground, if the service has a public address."),
});

const reproduction = z.object({
  compiler: z.string(),
  version: z.string(),
  flags: z.array(z.string()).describe("Beyond those of the debug profile."),
  outcome: outcomeSchema,
  error: z.string().optional().describe("The root error."),
  unchecked: z
    .boolean()
    .optional()
    .describe("The compiler has no run-time checks, so a clean run does not clear the code."),
  erratic: z.boolean().optional().describe("Another run of the same program crashed."),
  stdout: z.string().optional(),
  url: z
    .string()
    .optional()
    .describe("The first compiler's job in the playground, if the service has a public address."),
});

export const answerSchema = z
  .object({
    outcome: outcomeSchema.describe("Of the code as asked, on the first compiler."),
    markdown: z.string().describe("The reply."),
    files: files.describe("What was built."),
    stdin: z.string().describe("What the program was given to read."),
    diagnostics: z
      .array(
        diagnostic.extend({
          origin: z.enum([...diagnostic.shape.origin.options, "run"]),
          quoted: z.boolean().optional().describe("It is the error that the post quotes."),
          hidden: z.boolean().optional().describe("It shows only once an earlier error is mended."),
        }),
      )
      .describe("Of the first compiler, starting with the root error."),
    findings: z.array(finding),
    fixes: z.array(fix),
    changes: z.array(z.string()).describe("Everything in which the files differ from the post."),
    missing: z.array(z.string()).describe("What an incomplete post lacks."),
    matchesPost: z.boolean().optional().describe("Whether an error is the one that the post quotes, if it quotes one."),
    tooLong: z.boolean().optional().describe("The code is too long for the rules, so it was only built and run."),
    reproductions: z.array(reproduction),
  })
  .meta({ id: "Answer" });

export type AnswerRequest = z.infer<typeof answerRequestSchema>;
export type Answer = z.infer<typeof answerSchema>;
export type Outcome = Answer["outcome"];
export type AnswerDiagnostic = Answer["diagnostics"][number];
export type Finding = z.infer<typeof finding>;
export type Fix = z.infer<typeof fix>;
export type Reproduction = z.infer<typeof reproduction>;
