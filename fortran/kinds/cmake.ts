import { planScript } from "../plan/script-plan.ts";
import { isCMakeFile } from "../scripts/build-files.ts";
import { declares, type Kind } from "./kind.ts";

const LISTS = "CMakeLists.txt";

export const ADDS_TEST = /^[ \t]*(add_test|add_pfunit_c?test|\w+_discover_tests)[ \t]*\(/im;
/** Tests may be added by a macro from elsewhere. */
const HAS_TESTS = /add_\w{0,40}test|enable_testing|include[ \t]*\([ \t]*CTest/i;

export const cmake: Kind<"cmake"> = {
  name: "cmake",
  title: "CMake",
  markers: [LISTS],
  fields: ["variables", "targets"],
  isScripted: true,
  obstacle: (site) =>
    declares(site, (path) => path === LISTS, /\b(project|cmake_minimum_required)\s{0,20}\(/i)
      ? undefined
      : "it has no project(), so it is only a part of another build",
  declaresTests: (site) => declares(site, isCMakeFile, HAS_TESTS),
  testsCure: "Register each test with add_test, after enable_testing() in the top CMakeLists.txt.",
  plan: (order) => planScript(cmake, order, { ownFlags: false }),
};
