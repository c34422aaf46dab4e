import { SETTINGS_FILE } from "../../core/paths.ts";
import { InvalidProject, projectError } from "../plan/plan.ts";
import { planScript } from "../plan/script-plan.ts";
import type { Kind } from "./kind.ts";

/** The commands of fortyard.toml are the whole build. */
export const script: Kind<"script"> = {
  name: "script",
  title: "Shell commands",
  markers: [],
  fields: [],
  isScripted: true,
  declaresTests: () => false,
  testsCure: `Add a [[test]] to ${SETTINGS_FILE} for each command that runs tests.`,
  plan(order) {
    const { build, tests } = order.recipe;
    if (build.length + tests.length > 0) return planScript(script, order, { ownFlags: true });
    const message = `The kind is "script", but no ${SETTINGS_FILE} in the project's root has commands for it.`;
    throw new InvalidProject([{ ...projectError(message), hint: 'Give them as build = ["…"].' }]);
  },
};
