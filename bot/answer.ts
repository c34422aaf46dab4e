import { createTwoFilesPatch } from "diff";
import type { Answer, AnswerDiagnostic, Finding, Fix, Reproduction } from "../core/answer.ts";
import { type JobResult, UNCHECKED } from "../core/job.ts";
import type { Files } from "./code/outline.ts";
import { outlineOf } from "./diagnosis.ts";
import { explainAndRepair } from "./explanation.ts";
import { isQuoted } from "./matching.ts";
import { type Extraction, extract } from "./post/extract.ts";
import type { Repair } from "./repair.ts";
import { writeReply } from "./reply.ts";
import { type Case, reproduce } from "./reproduction.ts";
import type { Attempt, Submit, Trial } from "./trial.ts";
import { plainOutcome } from "./verdict.ts";

const MOST_DIAGNOSTICS = 50;

/** Shares the job of a result that `Submit` gave, and returns its address. */
export type LinkTo = (result: JobResult) => Promise<string>;

function diffOf(old: Files, fixed: Files): string {
  const names = Object.keys(old);
  return Object.entries(fixed)
    .flatMap(([renamed, source], index) => {
      const name = names[index];
      if (renamed === name && old[name] === source) return [];
      return createTwoFilesPatch(
        name ? `a/${name}` : "/dev/null",
        `b/${renamed}`,
        old[name ?? ""] ?? "",
        source,
        undefined,
        undefined,
        {
          context: 2,
        },
      ).replace(/^(?:Index:.*\n)?=+\n/, "");
    })
    .join("");
}

async function toFix({ steps, trial }: Repair, { attempt, reading }: Case, others: string[]): Promise<Fix> {
  const checks = [trial, ...(await onEach(others, trial.files, attempt))];
  const [first = "", ...rest] = new Set(steps.map(({ title }) => title));
  return {
    title: [first, ...rest.map((title) => title.replace(/^./, (letter) => letter.toLowerCase()))].join("; "),
    diff: diffOf(reading.files, trial.files),
    files: trial.files,
    stdout: trial.stdout,
    compilers: checks.filter(({ result }) => result.verdict === "ok").map(({ result }) => result.compiler.id),
  };
}

/** A second compiler that is away costs its line of the reply, and not the answer. */
async function onEach(compilers: string[], files: Files, attempt: Attempt): Promise<Trial[]> {
  const settled = await Promise.allSettled(compilers.map((compiler) => attempt(files, compiler)));
  return settled.flatMap((each) => (each.status === "fulfilled" ? each.value : []));
}

function toReproduction(trial: Trial, error: AnswerDiagnostic | undefined): Reproduction {
  const { id, version } = trial.result.compiler;
  return {
    compiler: id,
    version,
    flags: trial.flags,
    outcome: plainOutcome(trial),
    error: error?.message,
    stdout: trial.stdout,
    unchecked: trial.result.diagnostics.some(({ code }) => code === UNCHECKED) || undefined,
  };
}

/** A link that cannot be had is left out. */
async function addressOf(trial: Trial | undefined, linkTo: LinkTo | undefined): Promise<string | undefined> {
  try {
    return trial && (await linkTo?.(trial.result));
  } catch {
    return undefined;
  }
}

/** Answers on this thread. `compilers` starts with the one that decides the outcome. */
export async function answerPost(
  post: string,
  compilers: () => Promise<[string, ...string[]]>,
  submit: Submit,
  linkTo?: LinkTo,
): Promise<Answer> {
  const extraction = extract(post);
  return answerExtraction(extraction, extraction.readings.length > 0 ? await compilers() : [], submit, linkTo);
}

/** What it asks for and answers must depend on nothing but its arguments and what they give it: see steps.ts. */
export async function answerExtraction(
  { readings, remarks }: Extraction,
  [lead = "", ...others]: string[],
  submit: Submit,
  linkTo?: LinkTo,
): Promise<Answer> {
  const chosen = await reproduce(readings, remarks, lead, submit);
  if (!chosen)
    return withReply({
      outcome: "no_code",
      files: {},
      stdin: "",
      diagnostics: [],
      findings: [],
      fixes: [],
      changes: [],
      missing: [],
      reproductions: [],
    });

  const { reading, attempt, trial, verdict } = chosen;
  const [{ proven, hidden, repair }, comparisons] = await Promise.all([
    explainAndRepair(chosen, remarks),
    onEach(verdict.outcome === "incomplete" ? [] : others, reading.files, attempt),
  ]);
  const [url, fixUrl] = await Promise.all([addressOf(trial, linkTo), addressOf(repair?.trial, linkTo)]);
  const root = proven[0]?.error && verdict.errors.includes(proven[0].error) ? proven[0].error : verdict.errors[0];
  const warnings = trial.result.diagnostics.filter(
    ({ severity, file, line }) => severity === "warning" && !reading.scaffolding.has(`${file}:${line}`),
  );
  const errors = [...new Set([...(root ? [root] : []), ...verdict.errors])].slice(0, MOST_DIAGNOSTICS - hidden.length);
  const diagnostics = [...errors, ...hidden.map((error) => ({ ...error, hidden: true }))].map((error) =>
    isQuoted(error, remarks) ? { ...error, quoted: true } : error,
  );
  const isMatched = [...diagnostics, ...comparisons.flatMap((each) => each.errors)].some((error) =>
    isQuoted(error, remarks),
  );
  return withReply({
    outcome: verdict.outcome,
    files: reading.files,
    stdin: reading.stdin,
    diagnostics: [...diagnostics, ...warnings].slice(0, MOST_DIAGNOSTICS),
    findings: proven.map(({ rule, message, file, line }): Finding => ({ rule, message, file, line })),
    fixes: repair ? [{ ...(await toFix(repair, chosen, others)), url: fixUrl }] : [],
    changes: reading.changes,
    missing: verdict.missing,
    tooLong: outlineOf(trial) ? undefined : true,
    matchesPost: verdict.matchesPost === false ? isMatched : verdict.matchesPost,
    reproductions: [
      { ...toReproduction(trial, root), outcome: verdict.outcome, erratic: chosen.isErratic || undefined, url },
      ...comparisons.map((each) => toReproduction(each, each.errors[0])),
    ],
  });
}

const withReply = (answer: Omit<Answer, "markdown">): Answer => ({ ...answer, markdown: writeReply(answer) });
