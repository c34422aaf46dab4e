/** Autoconf and Automake, and configure scripts that are written by hand. */
import { planScript } from "../plan/script-plan.ts";
import { isMakefile } from "../scripts/build-files.ts";
import { declares, has, type Kind, type Site } from "./kind.ts";

export const LISTS_TESTS = /^[ \t]*(TESTS[ \t]*\+?=|check-local:)/m;

export const isAutomakeFile = (path: string) => `/${path}`.endsWith("/Makefile.am");

export const usesAutomake = (site: Site) => has(site, "Makefile.am");

/** A checkout often lacks what a release has generated. */
export function needsGenerating(site: Site): boolean {
  const hasAutoconf = has(site, "configure.ac") || has(site, "configure.in");
  return hasAutoconf && (!has(site, "configure") || (usesAutomake(site) && !has(site, "Makefile.in")));
}

/** `enable-x` and `with-x` are configure's options, and any other name is one of its variables. */
export function configureArguments(variables: Record<string, string>): string[] {
  const words = new Map(Object.entries({ true: "yes", false: "no" }));
  return Object.entries(variables).map(([name, given]) => {
    if (!/^(enable|disable|with|without)-|^prefix$/.test(name)) return `${name}=${given}`;
    const value = words.get(given) ?? given;
    return value === "" || value === "yes" ? `--${name}` : `--${name}=${value}`;
  });
}

export const autotools: Kind<"autotools"> = {
  name: "autotools",
  title: "configure and Make",
  markers: ["configure.in", "configure.ac", "configure"],
  fields: ["variables", "targets"],
  isScripted: true,
  tools: (site) => (needsGenerating(site) ? ["autoreconf"] : ["make"]),
  declaresTests: (site) =>
    usesAutomake(site)
      ? declares(site, isAutomakeFile, LISTS_TESTS)
      : declares(site, isMakefile, /^(tests?|check)[ \t]*:/m),
  testsCure: "List the tests in TESTS in Makefile.am, or give the makefile a goal named check that runs them.",
  plan(order) {
    const { variables } = order.request;
    // Automake leaves FCFLAGS to whoever builds. Any other configure script chooses them.
    const ownFlags = !usesAutomake(order) || "FCFLAGS" in variables || "FFLAGS" in variables;
    return planScript(autotools, order, { ownFlags });
  },
};
