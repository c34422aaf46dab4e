/** Which kind builds a project, from which folder, and why. */
import type { Diagnostic } from "../../core/job.ts";
import { listOf, projectNote } from "../plan/plan.ts";
import { isTestPath } from "../plan/roles.ts";
import type { Project } from "../project.ts";
import type { Recipe } from "../settings/recipe.ts";
import { type Asked, runsTests } from "../settings/settle.ts";
import { declares, fromRoot, isBelow, KIND_FIELDS, type Kind, markerOf, type Site } from "./kind.ts";
import { subfoldersOf } from "./subfolders.ts";
import { KINDS } from "./table.ts";

const NAMES_FORTRAN = /fortran|\.f(9[05]|0[38]|or)?\b|\b(FC|F77|F90)\b/i;

export interface BuildChoice {
  kind: Kind;
  root: string;
  notes: Diagnostic[];
  /** A build file that would have been chosen if the sandbox had its tool. */
  unmet?: { marker: string; tool: string };
  /** What to try if the plain tree cannot be planned. */
  otherwise?: BuildChoice;
}

export interface Wish {
  request: Asked;
  recipe: Recipe;
  /** Those that the sandbox has, if that is known. */
  tools?: string[];
}

interface Candidate {
  kind: Kind;
  marker: string;
  lacks?: string;
}

export const lackingTool = (kind: Kind, site: Site, tools?: string[]) =>
  tools && kind.tools?.(site).find((tool) => !tools.includes(tool));

export const strayField = (kind: Kind, request: Asked) =>
  KIND_FIELDS.find((field) => !kind.fields.includes(field) && Object.keys(request[field] ?? "").length > 0);

/** Whether to go looking for tests that the usual way of building would not run. */
export const seeksTests = ({ request, recipe }: Wish) =>
  runsTests(request) && request.target === undefined && request.requireTests !== false && recipe.tests.length === 0;

function flawOf({ kind, lacks }: Candidate, site: Site, { request }: Wish): string | undefined {
  const field = strayField(kind, request);
  if (lacks) return `the sandbox lacks ${lacks}`;
  return field ? `${kind.title} takes no "${field}"` : kind.obstacle?.(site);
}

function candidatesAt(site: Site, { request: { kind: asked = "auto" }, tools }: Wish): Candidate[] {
  return Object.values(KINDS).flatMap((kind) => {
    const marker = (asked === "auto" || asked === kind.name) && markerOf(kind, site);
    return marker ? { kind, marker, lacks: lackingTool(kind, site, tools) } : [];
  });
}

const usableAt = (site: Site, wish: Wish) => candidatesAt(site, wish).filter((each) => !flawOf(each, site, wish));

function preferred(usable: Candidate[], site: Site, wish: Wish): Candidate | undefined {
  const tested = usable.length > 1 && seeksTests(wish) && usable.find(({ kind }) => kind.declaresTests(site));
  return tested || usable[0];
}

function reasons(chosen: Candidate, site: Site, wish: Wish): string[] {
  const all = candidatesAt(site, wish);
  const index = all.findIndex(({ kind }) => kind === chosen.kind);
  const later = all.slice(index + 1).map(({ marker }) => marker);
  return [
    ...all
      .slice(0, index)
      .map((each) => `${each.marker} is passed over: ${flawOf(each, site, wish) ?? "it has no tests"}.`),
    ...(later.length > 0 ? [`It comes before ${listOf(later)}.`] : []),
  ];
}

function announced(chosen: Candidate, { root }: Site, why: string[], option: string): BuildChoice {
  const message = `Built with ${chosen.kind.title}, from ${chosen.marker}. ${why.join(" ")} ${option} chooses another.`;
  return { kind: chosen.kind, root, notes: [projectNote(message)] };
}

/** If no build file can work, the first is left to say why. One whose tool is lacking makes way for a plain tree. */
function chooseAmong(candidates: Candidate[], site: Site, wish: Wish): BuildChoice {
  const best = candidates.length > 1 ? preferred(usableAt(site, wish), site, wish) : undefined;
  const chosen = best ?? candidates.find(({ lacks }) => !lacks);
  const { marker = "", lacks: tool } = candidates.find(({ lacks }) => lacks) ?? {};
  const unmet = !best && tool ? { marker, tool } : undefined;
  if (!chosen || candidates.length === 1)
    return { kind: chosen?.kind ?? KINDS.plain, root: site.root, notes: [], unmet };
  return { ...announced(chosen, site, reasons(chosen, site, wish), "--kind"), unmet };
}

/** A plain tree is built as it is, unless one subfolder's build is clearly the project's. */
function chooseBelow(top: Site, wish: Wish): BuildChoice {
  const { project } = top;
  const { builds, tests, sources } = subfoldersOf(top);
  const offersOf = (folders: string[]) =>
    folders.flatMap((root) => {
      const site = { project, root };
      const chosen = preferred(usableAt(site, wish), site, wish);
      if (!chosen || (chosen.kind.isScripted && wish.tools?.includes("make") === false)) return [];
      const mentions = (pattern: RegExp) => declares(site, (path) => path === fromRoot(root, chosen.marker), pattern);
      const isFortran = sources.some((path) => isBelow(root, path)) || mentions(NAMES_FORTRAN);
      const outside = sources.filter((path) => !isBelow(root, path));
      return isFortran ? { ...chosen, site, outside, reachesOut: mentions(/\.\.\//) } : [];
    });
  const [ofBuilds, ofTests] = [offersOf(builds), offersOf(tests)];
  type Offer = (typeof ofBuilds)[number];
  const sole = (offers: Offer[]) => (offers.length === 1 ? offers[0] : undefined);
  const taken = (offer: Offer) =>
    announced(offer, offer.site, ["No build file lies above it.", ...reasons(offer, offer.site, wish)], "--root");

  const only = sole(ofBuilds.length > 0 ? ofBuilds : ofTests);
  const { kind: asked = "auto" } = wish.request;
  if (asked !== "auto") return only ? taken(only) : { kind: KINDS[asked], root: top.root, notes: [] };

  const tested = (offers: Offer[]) => offers.filter(({ kind, site }) => kind.declaresTests(site));
  const leavesNoTests = ({ outside, reachesOut }: Offer) =>
    reachesOut || !outside.some((path) => isTestPath(fromRoot(top.root, path)));
  const isWhole = ({ kind, outside }: Offer) => !kind.isOftenPartial && outside.length === 0;
  const clear = runsTests(wish.request)
    ? [sole(tested(ofBuilds).length > 0 ? tested(ofBuilds) : tested(ofTests))].find(
        (each) => each && leavesNoTests(each),
      )
    : [sole(ofBuilds)].find((each) => each && isWhole(each));
  if (clear) return taken(clear);

  const markers = ofBuilds.map(({ marker }) => marker);
  const note = projectNote(`Built as a plain tree. To build from ${listOf(markers)}, name a folder with --root.`);
  return { kind: KINDS.plain, root: top.root, notes: markers.length > 0 ? [note] : [], otherwise: only && taken(only) };
}

export function chooseBuild(project: Project, wish: Wish): BuildChoice {
  const { kind: asked = "auto", root } = wish.request;
  const site = { project, root: root ?? "." };
  const candidates = candidatesAt(site, wish);
  const named = asked === "auto" ? undefined : KINDS[asked];
  const isSettled = root !== undefined || candidates.length > 0 || named?.markers.length === 0;
  if (!isSettled) return chooseBelow(site, wish);
  return named ? { kind: named, root: site.root, notes: [] } : chooseAmong(candidates, site, wish);
}
