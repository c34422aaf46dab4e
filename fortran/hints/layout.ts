/** What the look of source says of an error in it. */
import { expandTabForm, isFixedComment, STATEMENT_COLUMNS } from "../source/fixed-form.ts";
import type { SourceForm } from "../source/kinds.ts";
import type { Listing } from "../source/listing.ts";
import type { Site } from "./failure.ts";

/** A statement is rarely longer, and the search for a line that was cut stays short. */
const MOST_CONTINUATIONS = 40;
const SAMPLE_LINES = 2000;

const STRANGE_NAMES: [RegExp, string, string][] = [
  [/[\u00a0\u202f\u2007]/, "a no-break space", "Replace it with an ordinary space."],
  [/[\u2000-\u200a\u205f\u3000]/, "a typographic space", "Replace it with an ordinary space."],
  [/\p{Cf}|(?![\t\n\f\r])\p{Cc}/u, "an invisible character", "Delete it, or type the line again."],
  [/[‘’“”„«»′]/, "a typographic quote", "Replace it with ' or \"."],
  [/[\u2010-\u2015\u2212]/, "a typographic dash", "Replace it with -."],
];

/** A line without its comment, and with its strings blanked, so that columns stay. */
export function codeOf(line: string): string {
  const blanked = line.replace(/'[^']*'?|"[^"]*"?|(?<!^ {5})!.*/g, (part) =>
    part.startsWith("!") ? "" : part.replace(/[^'"]/gu, "_"),
  );
  return blanked.replace(/[ \t]+$/, "");
}

/** The first character of some text that looks like another, or like nothing. */
export function strangeCharacter(text: string): { what: string; column: number; cure: string } | undefined {
  for (const [index, character] of [...text].entries()) {
    const [, name, cure] = STRANGE_NAMES.find(([pattern]) => pattern.test(character)) ?? [];
    const number = character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    if (name && cure) return { what: `${name} (U+${number})`, column: index + 1, cure };
  }
  return undefined;
}

const isCardComment = (line: string) => /^(\*|[cC]($|[^\w(]|[cC]{2})(?!\s*[=(%]))/.test(line);
const isContinuationCard = (line: string) => /^ {5}[^\s0a-z!]/i.test(line);
const startsInLabelField = (line: string) => /^(?![cC*dD#!])[ \d]{0,4}[a-z]/i.test(line);
const endsInAmpersand = (line: string) =>
  !isFixedComment(line) && codeOf(line.slice(0, STATEMENT_COLUMNS)).endsWith("&");

const likelyForms = new WeakMap<Listing, SourceForm | undefined>();

/** The form in which a file is written, where its lines agree on one. */
export function likelyForm(listing: Listing): SourceForm | undefined {
  if (!likelyForms.has(listing)) {
    const lines = listing.lines.slice(0, SAMPLE_LINES).map((line) => line.slice(0, 200));
    const count = (test: (line: string) => boolean) => lines.filter(test).length;
    const free = count(startsInLabelField) + count(endsInAmpersand);
    const fixed = count(isCardComment) + count(isContinuationCard);
    // One statement out of its columns is a slip, and not another form.
    const isFree =
      free > 2 * fixed && (count(endsInAmpersand) > 0 || free > 1 || free * 3 >= count((line) => line !== ""));
    likelyForms.set(listing, isFree ? "free" : fixed > 2 * free ? "fixed" : undefined);
  }
  return likelyForms.get(listing);
}

/** Whether the line, or the one before it, can only be read in the other form. */
export function needsOtherForm({ form, listing, line }: Site): boolean {
  const near = listing.lines.slice(Math.max(0, line - 2), line + 1).map((text) => text.slice(0, 200));
  return form === "fixed"
    ? near.some((text) => startsInLabelField(text) || endsInAmpersand(text))
    : near.some((text) => /^[cC*]/.test(text) || isContinuationCard(text));
}

export const isOutOfColumns = ({ form, text }: Site) => form === "fixed" && startsInLabelField(text);

/** What a compiler drops of a fixed-form line, unless that is a comment or a sequence number. */
export function cutOff(listing: Listing, line: number): string {
  const card = expandTabForm(listing.lines[line - 1] ?? "");
  if (isFixedComment(card) || card.startsWith("#")) return "";
  const bytesOf = listing.byteCount(line);
  let kept = Math.min(card.length, STATEMENT_COLUMNS);
  while (bytesOf(card.slice(0, kept)) > STATEMENT_COLUMNS) kept--;
  const rest = card.slice(kept, codeOf(card.slice(0, 1000)).length);
  return /^ *[\w .$-]*\d{3}$/.test(rest) && card.length <= 80 ? "" : rest.trim();
}

/** The first line of a fixed-form statement that loses code past column 72. */
export function cutLineOf({ listing, line }: Site): number | undefined {
  const isContinued = (number: number) => /^ {5}[^ 0]/.test(expandTabForm(listing.lines[number - 1] ?? ""));
  let first = line;
  while (first > 1 && line - first < MOST_CONTINUATIONS && isContinued(first)) first--;
  for (let at = first; at <= line || (at - line < MOST_CONTINUATIONS && isContinued(at)); at++)
    if (cutOff(listing, at)) return at;
  return undefined;
}

const cutNames = new WeakMap<Listing, Map<string, number>>();

/** The line on which a name is lost, whole or in part, past column 72. */
export function lineThatLoses(listing: Listing, name: string): number | undefined {
  if (!cutNames.has(listing)) {
    const names = new Map<string, number>();
    for (const [index, text] of listing.lines.slice(0, SAMPLE_LINES).entries()) {
      const lost = text.length > STATEMENT_COLUMNS ? cutOff(listing, index + 1) : "";
      const from = text.slice(0, text.lastIndexOf(lost)).search(/\w{0,63}$/);
      for (const word of lost ? (text.slice(from).match(/\w+/g) ?? []) : []) names.set(word.toLowerCase(), index + 1);
    }
    cutNames.set(listing, names);
  }
  return cutNames.get(listing)?.get(name.toLowerCase());
}
