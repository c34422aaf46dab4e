import { planScript } from "../plan/script-plan.ts";
import { declares, type Kind } from "./kind.ts";

const BUILD_FILE = "meson.build";

export const CALLS_TEST = /(?<![\w.])test[ \t]*\(/;

export const isMesonFile = (path: string) => `/${path}`.endsWith(`/${BUILD_FILE}`);

export const meson: Kind<"meson"> = {
  name: "meson",
  title: "Meson",
  markers: [BUILD_FILE],
  fields: ["variables", "targets"],
  isScripted: true,
  tools: () => ["meson", "ninja"],
  obstacle: (site) =>
    declares(site, (path) => path === BUILD_FILE, /\bproject\s{0,20}\(/)
      ? undefined
      : "it has no project(), so it is only a part of another build",
  declaresTests: (site) => declares(site, isMesonFile, CALLS_TEST),
  testsCure: "Register each test with test() in meson.build.",
  plan: (order) => planScript(meson, order, { ownFlags: false }),
};
