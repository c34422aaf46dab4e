/** What the API's threads do. A thread loads the bot only when it needs it, since that takes longer than most tasks. */
import type { Progress } from "../../bot/steps.ts";
import { filesAsJson } from "../../core/sources/manifest.ts";
import type { StoredFiles } from "../../core/sources/pieces.ts";
import type { ForumEvent } from "../forum-events.ts";
import { type JobTerms, prepareJob, type QuestionTerms, readQuestion } from "../intake.ts";
import { type Body, readBody } from "../uploads/bodies.ts";
import { readPiece } from "../uploads/pieces.ts";

const steps = () => import("../../bot/steps.ts");

export const tasks = {
  prepareJob: async ({ body, terms }: { body: Body; terms: JobTerms }) =>
    prepareJob(await readBody(body, terms.caller.maxima), terms),
  readPiece,
  filesAsJson: ({ body }: { body: StoredFiles }) => filesAsJson(body),
  readQuestion: async ({ body, terms }: { body: Body; terms: QuestionTerms }) =>
    readQuestion(await readBody(body, terms.maxima), terms),
  readForumEvent: async (event: ForumEvent) => (await import("../forum-events.ts")).readForumEvent(event),
  readPost: async (post: string) => (await steps()).readPost(post),
  advanceAnswer: async (progress: Progress) => (await steps()).advanceAnswer(progress),
};
