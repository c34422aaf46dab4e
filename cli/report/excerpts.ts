import { relative } from "node:path";
import type { Diagnostic, Fault, Place } from "../../core/job.ts";
import { widthOf } from "../../fortran/source/columns.ts";
import { decodeText } from "../../fortran/source/decode.ts";
import { isWithin, type LocalProject, localPath } from "../local-files.ts";
import { colours, inert } from "./text.ts";

const LONGEST_EXCERPT = 160;
const FRAMES_SHOWN = 10;

const paints = { error: colours.red, warning: colours.yellow, note: colours.cyan };

/** The same for a diagnostic that comes again, in a result after its event or from another compiler. */
export const identityOf = ({ severity, file, line, column, message, code }: Diagnostic) =>
  JSON.stringify([severity, file, line, column, message, code]);

/** Shows diagnostics and faults under the source lines that they are about. */
export class Excerpts {
  private readonly lines = new Map<string, string[]>();
  private readonly hinted = new Set<string>();

  constructor(private readonly project: LocalProject) {}

  diagnostic({ severity, message, hint, code, related = [], ...place }: Diagnostic): string {
    const notes = related.map((note) => this.entry(note, "note", note.message, paints.note));
    return [
      this.entry(place, severity, code ? `${message} [${code}]` : message, paints[severity]),
      ...notes,
      this.hint(hint),
    ].join("");
  }

  fault({ message, hint, backtrace, ...place }: Fault, label: string): string {
    const frames = backtrace.map((frame) => `    in ${inert(frame.procedure ?? "?")} at ${this.locate(frame)}\n`);
    const more = frames.length > FRAMES_SHOWN ? ["    …\n"] : [];
    const calls = frames.length > 1 ? [...frames.slice(0, FRAMES_SHOWN), ...more].join("") : "";
    return this.entry(place, label, message, paints.error) + colours.dim(calls) + this.hint(hint);
  }

  failure(place: Place, label: string, message: string): string {
    return this.entry(place, label, message, paints.error);
  }

  /** One cause can give many errors, and its cure is said once. */
  private hint(text: string | undefined): string {
    if (!text || this.hinted.has(text)) return "";
    this.hinted.add(text);
    return `${colours.bold(colours.cyan("hint:"))} ${inert(text)}\n`;
  }

  /** As a path from the working folder, so that editors and terminals can open it. */
  private locate({ file = "", line, column }: Place): string {
    const path = localPath(this.project, file);
    const shown = isWithin(process.cwd(), path) ? relative(process.cwd(), path) : path;
    return inert([shown, line, column].filter(Boolean).join(":"));
  }

  private entry(place: Place, label: string, message: string, paint: (text: string) => string): string {
    const where = place.file ? colours.bold(`${this.locate(place)}: `) : "";
    return `${where}${colours.bold(paint(`${label}:`))} ${inert(message)}\n${this.excerpt(place, paint)}`;
  }

  private excerpt({ file, line, column }: Place, paint: (text: string) => string): string {
    const text = file && line ? this.linesOf(file)[line - 1] : undefined;
    if (text === undefined) return "";
    const characters = [...inert(text)];
    const start = column && column > LONGEST_EXCERPT ? column - LONGEST_EXCERPT / 2 : 0;
    const upTo = (end: number) => characters.slice(start, end).join("").replaceAll("\t", "    ");
    const gutter = (label: string) => colours.dim(`${label.padStart(5)} | `);
    const caret = column ? `${gutter("")}${" ".repeat(widthOf(upTo(column - 1)))}${paint("^")}\n` : "";
    return `${gutter(String(line))}${upTo(start + LONGEST_EXCERPT)}\n${caret}`;
  }

  private linesOf(file: string): string[] {
    const bytes = this.project.files.get(file)?.bytes;
    const lines = this.lines.get(file) ?? (bytes ? decodeText(bytes).split("\n") : []);
    this.lines.set(file, lines);
    return lines;
  }
}
