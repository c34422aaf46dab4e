/** From what a body holds to what the service keeps of it. This is pure, so that it can be done on any thread. */
import { type AnswerRequest, answerRequestSchema } from "../core/answer.ts";
import type { Config, Maxima } from "../core/config.ts";
import { Refusal } from "../core/problem.ts";
import { jobRequestSchema, leftOpenIn } from "../core/request.ts";
import { type PackedRequest, packRequest } from "../core/store/packing.ts";
import { type Applicant, admit } from "./admission.ts";
import { checkManifest, partManifest } from "./uploads/pieces.ts";
import { validBody } from "./validation.ts";

export interface JobTerms {
  caller: Applicant;
  config: Config;
  idempotencyKey?: string;
}

export interface PreparedJob extends PackedRequest {
  compiler?: string;
}

export function prepareJob(fields: unknown, { caller, config, idempotencyKey: key }: JobTerms): PreparedJob {
  const { manifest, rest } = partManifest(fields);
  const request = validBody(jobRequestSchema, rest);
  const leftOpen = leftOpenIn(fields, request, caller.maxima);
  const admitted = { ...admit(request, caller, config, manifest), leftOpen };
  if (manifest) checkManifest(manifest, request);
  const idempotency = key ? { key, content: JSON.stringify({ ...request, files: undefined }) } : undefined;
  return { ...packRequest(admitted, caller.id, idempotency, manifest), compiler: admitted.compiler };
}

export interface QuestionTerms {
  maxima: Maxima;
  postBytes: number;
}

export function readQuestion(fields: unknown, { postBytes }: QuestionTerms): AnswerRequest {
  const question = validBody(answerRequestSchema, fields);
  const bytes = Buffer.byteLength(question.post);
  if (bytes <= postBytes) return question;
  throw new Refusal(413, `The post holds ${bytes} bytes, and the limit is ${postBytes / 1024} KiB.`, {
    field: "post",
    limit: postBytes,
    cure: "Cut it down to a small example, or have the operator raise FORTYARD_MAX_POST_KIB.",
  });
}
