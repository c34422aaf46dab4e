export interface Library {
  name: string;
  /** Its modules, headers and procedures. */
  provides: RegExp;
  /** Its line in a manifest, if it comes as source. */
  fpm?: string;
}

const LIBRARIES: Library[] = [
  {
    name: "MPI",
    provides: /^(mpi|mpi_f08|mpif?\.h|mpi_(init\w*|finalize|comm_\w+|barrier|bcast|send|recv|\w*reduce))$/,
  },
  { name: "NetCDF", provides: /^(netcdf(\.inc|\.h)?|nf(90)?_(open|create|close))$/ },
  { name: "HDF5", provides: /^(hdf5(\.h)?|h5lt)$/ },
  { name: "FFTW", provides: /^(fftw3\.(f03|f|h)|[ds]?fftwf?_(plan|execute|destroy)\w*)$/ },
  { name: "PETSc", provides: /^petsc(\w*|\/.+)$/ },
  { name: "pFUnit", provides: /^p?funit$/ },
  { name: "stdlib", provides: /^stdlib_\w+$/, fpm: 'stdlib = "*"' },
];

/** The well-known library that a module, a header or a procedure belongs to. */
export const libraryNamed = (name: string) => LIBRARIES.find(({ provides }) => provides.test(name.toLowerCase()));
