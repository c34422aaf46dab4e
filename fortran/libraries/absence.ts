/** What to tell a job that wants something which its sandbox lacks. */
import type { Compiler } from "../../core/job.ts";
import { listOf } from "../plan/plan.ts";
import { isFullImageTool } from "../toolchains/full-image.ts";
import type { ImageState } from "../toolchains/toolchain.ts";
import { suits } from "./catalogue.ts";
import type { InstalledLibrary, Library } from "./library.ts";

/** What one compiler's sandbox has, and what the others have. */
export interface Stock {
  family: string;
  libraries: InstalledLibrary[];
  image: ImageState;
  offered: Pick<Compiler, "id" | "libraries">[];
}

export const ADD_PACKAGE = "The operator can add its apt package with FORTYARD_IMAGE_PACKAGES";

function inFullImage(what: string, { awaitsFull, isSlim }: ImageState): string | undefined {
  if (awaitsFull) return `The service is still building its full image, which has ${what}. Try again in a few minutes.`;
  return isSlim
    ? `The full image has ${what}, and this service runs the slim one. Its operator sets that with FORTYARD_IMAGE.`
    : undefined;
}

export function cureForLibrary(library: Library, { family, image, offered }: Stock): string {
  const others = offered.filter(({ libraries }) => libraries.includes(library.name)).map(({ id }) => id);
  const elsewhere =
    others.length > 0 ? `This compiler lacks ${library.title}. Use one that has it: ${listOf(others)}.` : undefined;
  const later = suits(library, family) ? inFullImage(library.title, image) : undefined;
  const nowhere = `No compiler of this service has ${library.title}. It comes with gfortran's full image.`;
  return (image.awaitsFull ? (later ?? elsewhere) : (elsewhere ?? later)) ?? nowhere;
}

export function cureForProgram(program: string, { image }: Stock): string {
  const later = isFullImageTool(program) ? inFullImage(`the program ${program}`, image) : undefined;
  return later ?? `The sandbox does not have the program ${program}. ${ADD_PACKAGE}.`;
}
