/** Decides what a trial says about the asker's code, apart from what the bot's own additions caused. */
import type { AnswerDiagnostic, Outcome } from "../core/answer.ts";
import type { Diagnostic } from "../core/job.ts";
import { COMPILER_LIMIT } from "../fortran/diagnostics/lfortran-limits.ts";
import { typesWith } from "./code/guards.ts";
import { strangersIn } from "./code/strangers.ts";
import { diagnose, outlineOf } from "./diagnosis.ts";
import { isQuoted } from "./matching.ts";
import type { Reading } from "./post/extract.ts";
import { type Remarks, squeeze } from "./post/remarks.ts";
import type { Trial } from "./trial.ts";

const ABSENT: [RegExp, (name: string) => string][] = [
  [/needs module '(\w+)', which no submitted/, (name) => `the module \`${name}\``],
  [
    /open included file '([\w./-]+)'|^([\w./-]+): No such file|INCLUDE: Source file '([\w./-]+)'/,
    (name) => `the file \`${name}\``,
  ],
  [/Cannot open file '([^'`]*)': No such file|OPEN\(.*FILE='([^'`]*)'.*No such file/, (name) => `the file \`${name}\``],
  [/^cannot find -l(\w+)/, (name) => `the library \`${name}\``],
];
const UNDEFINED =
  /'(\w+)' (?:at \(1\) )?(?:has no IMPLICIT type|is being used before it is defined|has not been declared|must be a module procedure|must be explicit|has not been previously defined|referenced at \(1\) not found)|No explicit type declared for '(\w+)'|Undefined reference to '(\w+)'/;
const VAGUE =
  /Unclassifiable|Syntax error|Unexpected (?!derived-type)|Expecting|Invalid character|is not a variable|Junk|Label \d+ referenced/;
/** What the bot's choice of a place for a statement can cause. */
const MISPLACED = /Unexpected (?!derived-type)|Expecting|Label \d+ referenced/;
/** What an implicit type can cause, where it stands in for a declaration that the post leaves out. */
const IMPLICIT =
  /REAL\(4\)|INTEGER\(4\)|UNKNOWN|must be (?:ALLOCATABLE|an array|a POINTER)|neither a data|non-POINTER/i;
/** What the value or the standing of a made-up integer can cause. */
const OF_COUNTS = /constant|shape|bound|element|parameter|definition context|INTEGER\(|rank|specific|operand|convert/i;
const MOST_ERRORS = 30;

export interface Verdict {
  outcome: Outcome;
  /** The errors that are the asker's, starting with the root. */
  errors: AnswerDiagnostic[];
  missing: string[];
  matchesPost?: boolean;
}

const captured = (pattern: RegExp, text: string) =>
  text
    .match(pattern)
    ?.slice(1)
    .find((group) => group !== undefined);

const isBeyondCompiler = (diagnostics: Diagnostic[]) =>
  diagnostics.some(({ severity, code }) => severity === "error" && code === COMPILER_LIMIT);

export function plainOutcome({ result: { verdict, runs, diagnostics } }: Trial): Outcome {
  if (verdict === "ok") return runs.length > 0 ? "runs" : "compiles";
  if (isBeyondCompiler(diagnostics)) return "incomplete";
  if (verdict === "compile_error" || verdict === "link_error") return verdict;
  return runs.length > 0 && verdict === "runtime_error" ? verdict : "incomplete";
}

const lineOf = ({ files }: Trial, { file = "", line }: AnswerDiagnostic) => files[file]?.split("\n", line).at(-1) ?? "";

/** An old or foreign compiler words its message differently, but quotes the same line. */
export const isAtQuotedLine = (trial: Trial, error: AnswerDiagnostic, { quoted }: Remarks) =>
  quoted.has(squeeze(lineOf(trial, error)));

/** Not those whose definition is there, and has failed or comes too late. */
function undefinedNames(trial: Trial): string[] {
  const outline = outlineOf(trial);
  return trial.errors.slice(0, MOST_ERRORS).flatMap(({ message, file, line }) => {
    const [name, scope] = [captured(UNDEFINED, message), outline?.at(file, line)?.scope];
    const isThere = /IMPLICIT/.test(message) ? scope && outline?.variable(scope, name) : outline?.find("type", name);
    return !name || isThere ? [] : name;
  });
}

/** In a fragment, an error is the asker's only if it has nothing to do with what was left out. */
function ownErrors(trial: Trial, reading: Reading, remarks: Remarks): AnswerDiagnostic[] {
  const errors = trial.errors.slice(0, MOST_ERRORS);
  const unknown = new Set([...reading.madeUp, ...undefinedNames(trial)]);
  const isIntact = !reading.hasGaps && unknown.size === 0;
  const isWhole = isIntact && !errors.some(({ message }) => VAGUE.test(message));
  const outline = outlineOf(trial);
  return errors.filter((error, index) => {
    const { message, file, line } = error;
    if (reading.scaffolding.has(`${file}:${line}`)) return false;
    const isExplained = () => diagnose(trial, [error]).length > 0;
    if (isQuoted(error, remarks) && (!unknown.has(captured(UNDEFINED, message) ?? "") || isExplained())) return true;
    const member = message.match(/^'(\w+)' at \(1\) is not a member of the '\w+' structure$/)?.[1];
    if (
      member &&
      reading.hasGaps &&
      outline &&
      typesWith(outline, member).length === 0 &&
      !outline.find("procedure", member)
    )
      return false;
    const statement = outline?.at(file, line);
    const mentioned = `${message} ${statement?.code ?? lineOf(trial, error)}`.toLowerCase().match(/\w+/g) ?? [];
    const matters = (name: string) => unknown.has(name) && (!reading.counts.includes(name) || OF_COUNTS.test(message));
    if (UNDEFINED.test(message) || mentioned.some(matters)) return false;
    const strangers = outline && statement ? strangersIn(outline, statement) : undefined;
    const isDeclared = strangers?.every(({ mayBeCalled }) => mayBeCalled);
    if (!remarks.complains) return isWhole && reading.scaffolding.size === 0 && strangers?.length === 0;
    if (isDeclared && !MISPLACED.test(message) && isAtQuotedLine(trial, error, remarks)) return true;
    if (VAGUE.test(message))
      return index === 0 && isDeclared && !MISPLACED.test(message) && (isIntact || isExplained());
    const isAsPosted = isIntact && reading.scaffolding.size === 0;
    if (
      !isAsPosted &&
      IMPLICIT.test(message) &&
      !(isDeclared && (strangers?.length === 0 || !/[LR]\(4\)/.test(message)))
    )
      return false;
    return isWhole || (index === 0 && isDeclared) || isExplained();
  });
}

function whatIsMissing(trial: Trial, reading: Reading): string[] {
  const names = [...new Set([...undefinedNames(trial), ...reading.madeUp])].slice(0, 8);
  return [
    names.length > 0
      ? `the definition${names.length > 1 ? "s" : ""} of ${new Intl.ListFormat("en-GB").format(names.map((name) => `\`${name}\``))}`
      : "the code around these lines, with its declarations",
  ];
}

function judgeRun(trial: Trial, reading: Reading, isPosted: boolean, complains: boolean): string[] {
  const [error] = trial.errors;
  if (/^End of file/.test(error?.message ?? "")) {
    const stderr = trial.result.runs[0]?.stderr ?? "";
    const file = stderr.match(/file = '([^'`]*)'/)?.[1];
    const writes = Object.values(trial.files).some((source) => /\bwrite *\( *(?!\*|6\b)\w/i.test(source));
    if (file && file !== "stdin" && !(file in trial.files) && !writes) return [`the file \`${file}\``];
  }
  const isStructural = diagnose(trial, trial.errors).some(({ isHazard, needsProof }) => isHazard && !needsProof);
  if (isStructural || (isPosted && !/^End of file|^Bad /.test(error?.message ?? ""))) return [];
  if (reading.hasSampleInput) return ["the input that the program reads"];
  if (
    /^(?:ERROR )?STOP|ended with status/.test(error?.message ?? "") &&
    Object.values(trial.files).some((source) => /get_command_argument|getarg/i.test(source))
  )
    return ["the program's command-line arguments"];
  const isShown =
    complains && !reading.hasGaps && diagnose(trial, trial.errors).some(({ rule }) => rule !== "not-allocated");
  return reading.isFragment && !isShown ? whatIsMissing(trial, reading) : [];
}

export function judge(trial: Trial, reading: Reading, remarks: Remarks): Verdict {
  const outcome = plainOutcome(trial);
  const matches = (errors: AnswerDiagnostic[]) =>
    remarks.messages.length === 0 ? undefined : errors.some((error) => isQuoted(error, remarks));
  const incomplete = (missing: string[]): Verdict => ({ outcome: "incomplete", errors: [], missing });
  const stands = (errors: AnswerDiagnostic[]): Verdict => ({
    outcome,
    errors,
    missing: [],
    matchesPost: matches(errors),
  });
  const [first] = trial.errors;
  // Code that builds only around made-up definitions has not been shown to build.
  if (!first)
    return reading.madeUp.length > 0 && diagnose(trial, []).length === 0
      ? incomplete(whatIsMissing(trial, reading))
      : stands([]);
  if (outcome === "incomplete") {
    if (isBeyondCompiler(trial.result.diagnostics)) return incomplete(["a compiler that has the features it uses"]);
    if (!trial.result.limit) return incomplete(["one program, in files that can be built together"]);
    return incomplete([
      reading.hasSampleInput
        ? "the input that the program reads"
        : `a smaller case, since this one reaches the bot's limit \`${trial.result.limit}\``,
    ]);
  }
  const absent = ABSENT.flatMap(([pattern, describe]) => [captured(pattern, first.message) ?? []].flat().map(describe));
  if (absent.length > 0 && diagnose(trial, [first]).length === 0) return incomplete(absent);
  if (outcome === "runtime_error") {
    const missing = judgeRun(trial, reading, matches(trial.errors) === true, remarks.complains);
    return missing.length > 0 ? incomplete(missing) : stands(trial.errors);
  }
  if (outcome === "link_error") {
    const isExplained = diagnose(trial, [first]).some(
      ({ rule, remedies }) => rule !== "undefined-reference" || remedies.length > 0,
    );
    return isExplained || (matches(trial.errors) && !reading.isFragment) || !first.symbol
      ? stands(trial.errors)
      : incomplete(whatIsMissing(trial, reading));
  }
  const own = reading.isFragment ? ownErrors(trial, reading, remarks) : trial.errors;
  return own.length > 0 ? stands(own) : incomplete(whatIsMissing(trial, reading));
}
