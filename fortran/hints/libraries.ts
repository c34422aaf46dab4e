/** The cure for a module, header, procedure or package that belongs to a well-known library. */
import { ADD_PACKAGE, cureForLibrary } from "../libraries/absence.ts";
import { LIBRARIES } from "../libraries/catalogue.ts";
import type { Library } from "../libraries/library.ts";
import type { Failure } from "./failure.ts";

/** No image has these. */
const OTHERS: [title: string, provides: RegExp][] = [
  ["PETSc", /^petsc(\w*|\/.+)$/],
  ["pFUnit", /^p?funit$/],
];

/** What builds call a library, or its commands, beside its own name. */
const ALIASES: Record<string, RegExp> = {
  mpi: /^mpi(f\w+|cc|cxx|exec|run|ch)$/,
  coarrays: /^(caf|cafrun|opencoarrays)$/,
  netcdf: /^(netcdff|netcdf[-_]fortran|n[cf]-config)$/,
  hdf5: /^(hdf5_\w+|h5fc)$/,
  fftw: /^fftw3\w*$/,
  stdlib: /^fortran_stdlib$/,
};
/** The catalogue's patterns are wider, since a sandbox's own symbols narrow them. */
const COMMON_LAPACK =
  /^([sdcz](ge|gb|gt|po|pp|pb|pt|sy|sp|sb|st|he|hp|tr|tp|or|un|la)[a-z]{1,3}|[sdcz](axpy|scal|copy|swap)|[sd](dot|nrm2|asum))$/;

function libraryOf(name: string): Library | undefined {
  const isOwn = ({ name: own, modules, includes, calls, symbolsOf }: Library) =>
    own === name ||
    [ALIASES[own], modules, includes, symbolsOf ? undefined : calls].some((pattern) => pattern?.test(name));
  return LIBRARIES.find(isOwn);
}

function cureFor(library: Library, { stock, kind }: Failure): string | undefined {
  const installed = stock.libraries.find(({ name }) => name === library.name);
  if (!installed) return cureForLibrary(library, stock);
  if (kind === "plain" || !library.pkgConfig) return undefined;
  if (library.name === "mpi")
    return `The sandbox has MPI ${installed.version}. Make mpif90 the project's compiler, as with --var CMAKE_Fortran_COMPILER=mpif90 or --var FC=mpif90.`;
  return `The sandbox has ${library.title} ${installed.version}. \`pkg-config --cflags --libs ${library.pkgConfig}\` gives its flags.`;
}

export function cureByLibrary(failure: Failure, written: string): string | undefined {
  const name = written.toLowerCase();
  const library = libraryOf(name);
  if (library) return cureFor(library, failure);
  const [title] = OTHERS.find(([, provides]) => provides.test(name)) ?? [];
  return (
    title && `This is from ${title}, which the build did not find. ${ADD_PACKAGE}, or you can send it with the project.`
  );
}

export function cureByLapack({ stock }: Failure, name: string): string | undefined {
  const lapack = COMMON_LAPACK.test(name) ? libraryOf("lapack") : undefined;
  if (!lapack) return undefined;
  const isThere = stock.libraries.some((each) => each.name === lapack.name);
  return isThere ? "If it is from LAPACK or BLAS, add the flags -llapack -lblas." : cureForLibrary(lapack, stock);
}
