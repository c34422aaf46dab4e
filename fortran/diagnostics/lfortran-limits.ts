/** Tells what LFortran cannot yet do apart from what is wrong with a program. */
import type { Diagnostic } from "../../core/job.ts";

/** The code of a diagnostic that is about what the compiler lacks. */
export const COMPILER_LIMIT = "compiler_limit";

export const OWN_LIMIT = "This is a limit of LFortran, not a fault that it found in your code.";

const USE_ANOTHER = "Use another compiler, such as gfortran.";

export const asLimit = (message: string) => `${message.replace(/[.\s]+$/, "")}. ${OWN_LIMIT}`;

export const limitError = (message: string, origin: Diagnostic["origin"]): Diagnostic => ({
  severity: "error",
  message: asLimit(message),
  hint: USE_ANOTHER,
  origin,
  code: COMPILER_LIMIT,
});

/** It refuses some valid code in the very words that it has for a mistake, and no pattern can tell which. */
export const DOUBT: Diagnostic = {
  severity: "note",
  message: "LFortran is unfinished, and refuses some valid Fortran.",
  hint: "If the code looks right, check it with another compiler, such as gfortran.",
  origin: "compiler",
  code: COMPILER_LIMIT,
};

const ADMISSION =
  /\b(not|n't) (yet |been )?(imp?lemented|supported)|\bun(supported|implemented)\b|\bfor now\b|\byet supported\b|\bonly\b.{0,80}\bsupported\b/i;
const STANDARD_MODULE =
  /^Module '(ieee_exceptions|ieee_features|lfortran_intrinsic_\w+|omp_lib\w*)' modfile was not found/;

/** Names are left out, since one may be called `unsupported`. */
export const admitsLimit = (message: string) =>
  ADMISSION.test(message.replace(/'\w+'|`\w+`/g, "")) || STANDARD_MODULE.test(message);
