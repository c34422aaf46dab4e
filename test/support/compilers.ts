/** `npm test` needs only the default compiler, on its slim image, and Wasm. `npm run test:compilers` has all the others. */
export const ON_FULL_IMAGES = process.env.FORTYARD_TEST_STAGE === "compilers";

const VERSIONS = [11, 12, 13, 14, 15, 16].map((version) => `gfortran-${version}`);

export const GFORTRANS = ON_FULL_IMAGES ? ["gfortran", ...VERSIONS] : ["gfortran"];

/** Those in containers. */
export const COMPILERS = ON_FULL_IMAGES ? [...GFORTRANS, "flang"] : GFORTRANS;

export const ALL_COMPILERS = ON_FULL_IMAGES ? COMPILERS : [...COMPILERS, "wasm"];

/** LFortran is unfinished, so it is held to the conformance suite, its golden files and test/full/lfortran.test.ts. */
export const UNFINISHED = ON_FULL_IMAGES ? ["lfortran"] : [];

const NAMED = process.env.FORTYARD_TEST_COMPILERS?.split(",").filter((id) => GFORTRANS.includes(id));

/** The bot's examples take a minute on each, so the second stage has the oldest and the newest, or those named. */
export const RULE_COMPILERS = ON_FULL_IMAGES ? (NAMED ?? [VERSIONS[0], VERSIONS.at(-1)]) : GFORTRANS;

/** Its full image would share no layer with any other, and cost minutes. */
export const SLIM_ONLY = "gfortran-11";
