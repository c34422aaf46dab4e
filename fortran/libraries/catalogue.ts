import type { Library } from "./library.ts";

const GFORTRAN = ["gfortran"];

/** A library comes before those that it calls, as in a link. */
export const LIBRARIES: Library[] = [
  {
    name: "stdlib",
    title: "stdlib",
    families: GFORTRAN,
    modules: /^stdlib_\w+$/,
    pkgConfig: "fortran_stdlib",
    link: [],
    trial: {
      statements: ["use stdlib_linalg", "print '(i0)', nint(det(reshape([6d0, 1d0, 0d0, 7d0], [2, 2])))"],
      prints: "42",
    },
  },
  {
    name: "netcdf",
    title: "NetCDF",
    packages: () => ["libnetcdff-dev"],
    families: GFORTRAN,
    modules: /^(netcdf|typesizes)$/,
    includes: /^netcdf\.(inc|h)$/,
    pkgConfig: "netcdf-fortran",
    link: ["-lnetcdff", "-lnetcdf"],
    trial: {
      statements: ["use netcdf", "k = nf90_create('a.nc', nf90_netcdf4, id)", "print '(i0)', k + nf90_close(id)"],
      prints: "0",
    },
  },
  {
    name: "hdf5",
    title: "HDF5",
    packages: () => ["libhdf5-dev"],
    families: GFORTRAN,
    modules: /^(hdf5|h5(lt|tb|im|ds|fortran_types|global))$/,
    includes: /^hdf5(_hl)?\.h$/,
    pkgConfig: "hdf5_hl_fortran",
    trial: {
      statements: [
        "use hdf5",
        "use h5lt",
        "integer(hid_t) :: id",
        "call h5open_f(k)",
        "call h5fcreate_f('a.h5', h5f_acc_trunc_f, id, k)",
        "call h5ltmake_dataset_string_f(id, 'a', 'b', k)",
        "print '(i0)', k",
      ],
      prints: "0",
    },
  },
  {
    name: "fftw",
    title: "FFTW",
    packages: () => ["libfftw3-dev"],
    includes: /^fftw3[lq]?\.(f03|f|h)$/,
    calls: /^[ds]fftw_(plan|execute)\w*$/,
    pkgConfig: "fftw3",
    link: ["-lfftw3_threads", "-lfftw3f_threads", "-lfftw3f", "-lfftw3l"],
    trial: {
      statements: [
        "use iso_c_binding",
        "include 'fftw3.f03'",
        "complex(c_double_complex) :: a(2) = 21, b(2)",
        "call fftw_execute_dft(fftw_plan_dft_1d(2, a, b, fftw_forward, fftw_estimate), a, b)",
        "print '(i0)', nint(real(b(1)))",
      ],
      prints: "42",
    },
  },
  {
    name: "coarrays",
    title: "coarrays on several images",
    // Debian 12's gives wrong values, and from gfortran 16 the compiler has a library of its own.
    packages: (release) => (release === "trixie" ? ["libcoarrays-mpich-dev"] : []),
    families: GFORTRAN,
    pkgConfig: "coarrays",
    trial: {
      statements: [
        "integer :: a[*]",
        "a = 7 * this_image()",
        "sync all",
        "k = a[3]",
        "call co_sum(k)",
        "if (this_image() == 1) print '(i0)', k",
      ],
      prints: "63",
      ranks: 3,
    },
  },
  {
    name: "mpi",
    title: "MPI",
    packages: () => ["libmpich-dev"],
    families: GFORTRAN,
    modules: /^mpi(_f08)?$/,
    includes: /^mpif?\.h$/,
    calls: /^mpi_init(_thread)?$/,
    pkgConfig: "mpich",
    // As mpifort does: without an interface, one procedure takes buffers of any type.
    compile: ["-fallow-argument-mismatch"],
    link: ["-lmpichfort"],
    trial: {
      statements: [
        "use mpi_f08",
        "call mpi_init()",
        "call mpi_comm_rank(mpi_comm_world, me)",
        "call mpi_reduce(7 * me, k, 1, mpi_integer, mpi_sum, 0, mpi_comm_world)",
        "if (me == 0) print '(i0)', k",
        "call mpi_finalize()",
      ],
      prints: "42",
      ranks: 4,
    },
  },
  {
    name: "lapack",
    title: "LAPACK",
    calls: /^([sdcz][a-z][a-z\d_]{2,20}|ila\w+|xerbla)$/,
    symbolsOf: "liblapack.so",
    pkgConfig: "lapack",
    link: ["-llapack", "-lblas"],
    trial: {
      statements: [
        "double precision :: a(1) = 2, b(1) = 84",
        "integer :: p(1)",
        "call dgesv(1, 1, a, 1, p, b, 1, k)",
        "print '(i0)', nint(b)",
      ],
      prints: "42",
    },
  },
  {
    name: "blas",
    title: "BLAS",
    calls: /^(i?[sdcz][a-z][a-z\d]{2,5}|lsame)$/,
    symbolsOf: "libblas.so",
    pkgConfig: "blas",
    trial: {
      statements: ["double precision :: a(1) = 6", "call dscal(1, 7d0, a, 1)", "print '(i0)', nint(a)"],
      prints: "42",
    },
  },
  {
    name: "openmp",
    title: "OpenMP",
    families: ["gfortran", "flang", "ifx"],
    modules: /^omp_lib(_kinds)?$/,
    includes: /^omp(_lib)?\.h$/,
    trial: {
      statements: [
        "use omp_lib",
        "n = 0",
        "!$omp parallel num_threads(3) reduction(+:n)",
        "n = omp_get_num_threads()",
        "!$omp end parallel",
        "print '(i0)', n",
      ],
      prints: "9",
    },
  },
];

export const libraryCalled = (name: string) => LIBRARIES.find((library) => library.name === name);

export const suits = ({ families }: Library, family: string) => families?.includes(family) ?? true;
