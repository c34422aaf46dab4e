import { planPlainTree } from "../plan/plain-tree.ts";
import { planSources } from "../plan/source-build.ts";
import type { Kind } from "./kind.ts";

export const plain: Kind = {
  name: "plain",
  title: "a plain tree",
  markers: [],
  fields: [],
  isScripted: false,
  expandsTemplates: true,
  declaresTests: () => false,
  testsCure: "Put each test program in a folder named test, or name one with --target.",
  plan: (order) => planSources(order, (choice, flags) => planPlainTree(order.context, choice, flags)),
};
