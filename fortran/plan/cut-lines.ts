import type { Diagnostic } from "../../core/job.ts";
import { codeOf, cutOff } from "../hints/layout.ts";
import type { Project } from "../project.ts";
import type { Source } from "../scan/scan.ts";
import { expandTabForm, STATEMENT_COLUMNS } from "../source/fixed-form.ts";
import { Listing } from "../source/listing.ts";

/** Compilers count bytes, so in UTF-8 a line can lose code that an editor shows within column 72. None of them says so. */
export function hiddenCuts(project: Project, { path, form, options }: Source): Diagnostic[] {
  const source = project.source(path, form);
  const isWidened = options.flags.some((flag) => /^-(ffixed-line-length|extend-source|132$)/.test(flag));
  if (form !== "fixed" || isWidened || source.legacy || Buffer.byteLength(source.text) === source.text.length)
    return [];
  const listing = new Listing(source);
  const looksShort = (text: string) => codeOf(expandTabForm(text.slice(0, 200))).length <= STATEMENT_COLUMNS;
  const index = listing.lines.findIndex(
    (text, at) => /[^\0-\x7f]/.test(text) && looksShort(text) && cutOff(listing, at + 1),
  );
  if (index < 0) return [];
  const message = "Line truncated: in UTF-8 its code passes column 72, although it has fewer characters.";
  return [{ severity: "warning", file: project.nameOf(path), line: index + 1, message, origin: "project" }];
}
