import { posix } from "node:path";
import { MANIFEST } from "../fpm/manifest.ts";
import { planFpm } from "../fpm/plan.ts";
import { planSources } from "../plan/source-build.ts";
import { templatesOf } from "../plan/templates.ts";
import { kindOf } from "../source/kinds.ts";
import { declares, isBelow, type Kind } from "./kind.ts";

export const LISTS_TEST = /^[ \t]*\[\[test\]\]/m;

const isManifest = (path: string) => path === MANIFEST;

export const fpm: Kind = {
  name: "fpm",
  title: "fpm",
  markers: [MANIFEST],
  fields: ["features", "fpmProfile"],
  isScripted: false,

  obstacle(site) {
    if (declares(site, isManifest, /suffixes.{0,200}fypp/)) return undefined;
    const library = posix.join(site.root, "src");
    const template = templatesOf(site).find(({ path, isNeeded }) => isNeeded && isBelow(library, path));
    return template && `fpm does not run fypp, which ${template.path} needs`;
  },

  declaresTests(site) {
    const folder = posix.join(site.root, "test");
    const hasSources = site.project.paths.some((path) => isBelow(folder, path) && kindOf(path));
    const discovers = hasSources && !declares(site, isManifest, /auto-tests[ \t]*=[ \t]*false/);
    return discovers || declares(site, isManifest, /\[\[(\w+\.){0,4}test\]\]|^test[ \t]*=/m);
  },

  testsCure: "Put test programs in test/ with auto-tests on, or list each as [[test]] in fpm.toml.",
  plan: (order) => planSources(order, (choice, flags) => planFpm(order.context, choice, flags, order.compiler.names)),
};
