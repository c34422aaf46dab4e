import { LIBRARIES } from "../fortran/libraries/catalogue.ts";
import { main, prints, type Trial } from "./conformance.ts";

/** A trial for each library that a compiler lists: a program uses it, with no flags. */
export const libraryTrials = (names: string[]): Trial[] =>
  LIBRARIES.filter(({ name }) => names.includes(name)).map(({ title, trial }) =>
    prints(`has ${title}`, { files: main(...trial.statements), ranks: trial.ranks }, `${trial.prints}\n`),
  );
