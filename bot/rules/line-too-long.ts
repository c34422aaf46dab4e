import { replace } from "../code/edits.ts";
import { isFixedForm } from "../code/statements.ts";
import { maskLine } from "../code/syntax.ts";
import { type ErrorRule, remedy } from "../rule.ts";

export const lineTooLong: ErrorRule = {
  pattern:
    /(Line truncated)|Syntax error|Unterminated character constant|Invalid character|Expected|Missing|Unclassifiable|has no IMPLICIT type/,
  explain({ outline, statement, names }) {
    const limit = isFixedForm(statement.file) ? 72 : 132;
    // From gfortran 14 a free-form line may be longer, and before that it draws this very message.
    if (limit === 132 && names.length === 0) return undefined;
    const lines = outline.files[statement.file]?.split("\n").slice(statement.line - 1, statement.lastLine) ?? [];
    if (!lines.some((line) => maskLine(line).masked.trimEnd().length > limit)) return undefined;
    return {
      message: `A line of ${limit === 72 ? "fixed" : "free"}-form source ends at column ${limit}, and this statement runs past that. It must be continued on another line.`,
      remedies: remedy("Continue the line", replace(statement, statement.text)),
    };
  },
};
