export const STATEMENT_COLUMNS = 72;
const CARD_COLUMNS = 80;

/** A "!" in column 6 marks a continuation. */
export const isFixedComment = (line: string) => /^([cC*dD]|(?! {5}!)\s*(!|$))/.test(line);

/** In tab form a tab ends the label, and a digit right after it marks a continuation. */
export function expandTabForm(line: string): string {
  const [lead, label = "", continuation] = line.match(/^([ \d]{0,5})\t([1-9])?/) ?? [];
  return lead ? label.padEnd(5) + (continuation ?? " ") + line.slice(lead.length) : line;
}

/**
 * Blanks out card sequence numbers in columns 73 to 80, which would otherwise draw warnings, or errors
 * under a longer line length. Nearly every statement must have one, so that overlong code is left alone.
 */
export function withoutSequenceNumbers(text: string): string {
  const lines = text.split("\n");
  const isNumbered = (line: string) =>
    line.length > STATEMENT_COLUMNS &&
    line.trimEnd().length <= CARD_COLUMNS &&
    /^[\w .$/-]*\d ?$/.test(line.slice(STATEMENT_COLUMNS, CARD_COLUMNS));
  const statements = lines.filter((line) => !isFixedComment(line));
  const numbered = statements.filter(isNumbered).length;
  if (numbered < 2 || numbered < 0.8 * statements.length) return text;
  return lines
    .map((line) => (isNumbered(line) ? line.slice(0, STATEMENT_COLUMNS).replace(/ +$/, "") : line))
    .join("\n");
}
