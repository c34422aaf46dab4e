import { planScript } from "../plan/script-plan.ts";
import { isCMakeFile } from "../scripts/build-files.ts";
import { declares, type Kind, type Site } from "./kind.ts";

const LISTS = "CMakeLists.txt";

export const ADDS_TEST = /^[ \t]*(add_test|add_pfunit_c?test|\w+_discover_tests)[ \t]*\(/im;
/** Tests may be added by a macro from elsewhere. */
const HAS_TESTS = /add_\w{0,40}test|enable_testing|include[ \t]*\([ \t]*CTest/i;

/** It always requires MPI, and does not pass it on to its programs, so it may count on MPI's own compiler. */
export const expectsMpiCompiler = (site: Site) =>
  declares(site, isCMakeFile, /^find_package[ \t]*\([ \t]*MPI [^)]{0,100}REQUIRED/im) &&
  !declares(
    site,
    isCMakeFile,
    /target_link_libraries\s{0,9}\((?![^)]{0,1000}PRIVATE)[^)]{0,1000}(MPI::MPI_|MPI_(Fortran_)?LIBRARIES)/i,
  );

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
