/** `npm test` needs only the default compiler, on its slim image, and Wasm. `npm run test:compilers` has all the others. */
export const ON_FULL_IMAGES = process.env.FORTYARD_TEST_STAGE === "compilers";

const VERSIONS = [11, 12, 13, 14, 15, 16].map((version) => `gfortran-${version}`);

export const GFORTRANS = ON_FULL_IMAGES ? ["gfortran", ...VERSIONS] : ["gfortran"];

/** Those in containers. */
export const COMPILERS = ON_FULL_IMAGES ? [...GFORTRANS, "flang"] : GFORTRANS;

export const ALL_COMPILERS = ON_FULL_IMAGES ? COMPILERS : [...COMPILERS, "wasm"];

/** Its full image would share no layer with any other, and cost minutes. */
export const SLIM_ONLY = "gfortran-11";
