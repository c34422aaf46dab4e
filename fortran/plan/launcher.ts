import type { JobRequest } from "../../core/request.ts";
import type { Stock } from "../libraries/absence.ts";
import { requireLibrary } from "../libraries/needs.ts";

/** What starts a program on the request's ranks or images. */
export function launcherFor(
  { ranks = 1 }: JobRequest,
  stock: Stock,
  model: () => "mpi" | "coarrays",
): string[] | undefined {
  if (ranks === 1) return undefined;
  const library = model();
  requireLibrary(library, stock);
  return [library === "mpi" ? "mpiexec" : "cafrun", "-n", String(ranks)];
}
