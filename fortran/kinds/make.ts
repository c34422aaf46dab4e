import { posix } from "node:path";
import { isTestFolder, isVendored } from "../plan/roles.ts";
import { planScript } from "../plan/script-plan.ts";
import { buildFileText, isMakefile } from "../scripts/build-files.ts";
import { TEST_GOALS } from "../scripts/goals.ts";
import { choosesFlags } from "../scripts/makefile.ts";
import { autotools } from "./autotools.ts";
import { declares, fromRoot, has, isBelow, type Kind, markerOf, type Site } from "./kind.ts";

const MAKEFILES = ["GNUmakefile", "makefile", "Makefile"];
const TEST_RULE = new RegExp(`^(?:[\\w-]{1,60} ){0,8}(?:${TEST_GOALS.join("|")})(?: [\\w -]{0,200})?:(?!=)`, "m");
const MOST_TEST_FOLDERS = 8;

/** The nearest folders of tests that have a makefile of their own. The root may be one. */
export function testFoldersOf({ project, root }: Site): string[] {
  const depthOf = (path: string) => fromRoot(root, path).split("/").length;
  const makefiles = project.paths.filter(
    (path) =>
      isBelow(root, path) &&
      MAKEFILES.includes(posix.basename(path)) &&
      isTestFolder(posix.dirname(path)) &&
      !isVendored(fromRoot(root, path)) &&
      depthOf(path) <= 3,
  );
  const nearest = makefiles.filter((path) => makefiles.every((other) => depthOf(other) >= depthOf(path)));
  return [...new Set(nearest.map((path) => posix.dirname(path)))].slice(0, MOST_TEST_FOLDERS);
}

/** A makefile beside a configure script may be that script's work, or want a file that it writes. */
function awaitsConfigure(site: Site): string | undefined {
  const { project } = site;
  if (!markerOf(autotools, site)) return undefined;
  if (has(site, "Makefile.in") || has(site, "Makefile.am")) return "configure writes it";
  const [makefile] = buildFileText(project, (path) => path === markerOf(make, site));
  const included = [...(makefile?.text ?? "").matchAll(/^-?include[ \t]+([\w./-]+)[ \t]*$/gm)];
  const missing = included.map(([, name = ""]) => name).find((name) => !has(site, name) && !/dep|\.d$/i.test(name));
  return missing && `it includes ${missing}, which is not there before configure has run`;
}

export const make: Kind<"make"> = {
  name: "make",
  title: "Make",
  markers: MAKEFILES,
  fields: ["variables", "targets"],
  isScripted: true,
  isOftenPartial: true,
  obstacle: awaitsConfigure,
  declaresTests: (site) =>
    testFoldersOf(site).some((folder) => folder !== site.root) ||
    declares(site, (path) => isMakefile(path) && !path.includes("/"), TEST_RULE),
  testsCure: "Add a goal named test that runs the tests, or name the goal with --target.",
  plan: (order) => planScript(make, order, { ownFlags: choosesFlags(order.project, order.request.variables) }),
};
