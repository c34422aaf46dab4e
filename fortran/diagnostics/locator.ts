import { posix } from "node:path";
import type { Diagnostic, Place } from "../../core/job.ts";
import { PROJECT_FOLDER } from "../layout.ts";
import type { Project } from "../project.ts";
import type { Include } from "../scan/includes.ts";
import { byteColumnOfCell, characterColumn, columnBeforeTabForm } from "../source/columns.ts";
import { kindOf } from "../source/kinds.ts";
import { Listing } from "../source/listing.ts";
import type { RawDiagnostic, RawPlace } from "./raw.ts";

/** Turns the places that tools print into the submitter's file names, lines and character columns. */
export class Locator {
  private readonly listings = new Map<string, Listing>();

  /** `root` is the workspace's absolute path, as the tools see it. */
  constructor(
    private readonly project: Project,
    private readonly root: string,
  ) {}

  isProjectFile(absolute: string): boolean {
    return this.project.has(posix.relative(posix.join(this.root, PROJECT_FOLDER), absolute));
  }

  /** `includes` are those of the source in question: compilers name an included file as it was written. */
  pathOf(printed: string, includes: Include[] = []): string | undefined {
    const projectRoot = posix.join(this.root, PROJECT_FOLDER);
    const absolute = posix.resolve(projectRoot, printed);
    const relative = posix.relative(projectRoot, absolute);
    const included = includes.find(({ written, alias }) => written === printed || alias === relative);
    if (included?.path) return included.path;
    if (this.project.has(relative)) return relative;
    const byName = includes.find(({ written, path }) => path && posix.normalize(written) === relative);
    if (byName) return byName.path;
    if (printed.startsWith("/") && !absolute.startsWith(`${this.root}/`)) return undefined;
    // A build script runs the compiler from folders of its own.
    const namesakes = this.project.endingIn(relative.replace(/^(\.\.\/)+/, ""));
    return namesakes.length === 1 ? namesakes[0] : undefined;
  }

  place(raw: RawPlace, includes?: Include[]): Place {
    const path = raw.file === undefined ? undefined : this.pathOf(raw.file, includes);
    if (!path) return {};
    const file = this.project.nameOf(path);
    if (!raw.line) return { file };
    const listing = this.listing(path);
    const { lines } = listing;
    const line = Number.isFinite(raw.line) ? raw.line : Math.max(1, lines.length - 1);
    const text = lines[line - 1];
    if (text === undefined) return { file, line };
    const bytesOf = listing.byteCount(line);
    let column = raw.column ?? (raw.cell && byteColumnOfCell(text, raw.cell, bytesOf));
    if (!column) return { file, line };
    const form = this.project.formOf(path) ?? kindOf(path)?.form;
    if (raw.tabFormExpanded && form === "fixed") column = columnBeforeTabForm(text, column);
    return { file, line, column: characterColumn(text, column, bytesOf) };
  }

  diagnostic(raw: RawDiagnostic, includes?: Include[]): Diagnostic {
    const { severity, message, hint, origin, code, symbol } = raw;
    const related = raw.related?.map((note) => ({ ...this.place(note, includes), message: note.message }));
    const place = this.place(raw, includes);
    // A place in a system header is worth keeping, but it is not one of the submitter's files.
    const elsewhere = raw.file?.startsWith("/usr/") && !place.file && origin === "compiler";
    return {
      severity,
      ...place,
      message: elsewhere ? `${raw.file}:${raw.line}: ${message}` : message,
      ...(hint ? { hint } : {}),
      origin,
      ...(code ? { code } : {}),
      ...(symbol ? { symbol } : {}),
      ...(related ? { related } : {}),
    };
  }

  listing(path: string): Listing {
    const listing = this.listings.get(path) ?? new Listing(this.project.decoded(path));
    this.listings.set(path, listing);
    return listing;
  }
}
