import { FALLBACK_COMPILER } from "../core/fleet.ts";

export const familyOf = (id: string) => id.replace(/-\d+$/, "");

/** What these cannot do says nothing about the asker's code. */
const isLimited = (id: string) => id === FALLBACK_COMPILER || familyOf(id) === "lfortran";

/** The first of each family. A limited compiler is used only when there is nothing else. */
export function usualCompilers(offered: string[]): string[] {
  const complete = offered.filter((id) => !isLimited(id));
  const firsts = complete.filter(
    (id, index) => complete.findIndex((other) => familyOf(other) === familyOf(id)) === index,
  );
  return firsts.length > 0 ? firsts : offered.slice(-1);
}
