#!/bin/sh
# install-commands.sh FAMILY COMPILER
# Leaves the image with one Fortran compiler, and gives it the commands for parallel programs.
set -eu
family=$1
commands=$(dirname "$0")/commands
real=$(readlink -f "$(command -v "$2" || echo /nowhere)")

# The shared layers have the release's gfortran. A build script that found it would test the wrong compiler.
for driver in /usr/bin/gfortran-[0-9]* /usr/bin/*-gfortran-[0-9]*; do
  [ "$(readlink -f "$driver")" = "$real" ] || rm -f "$driver"
done
for alias in /usr/bin/gfortran /usr/bin/f77 /usr/bin/f95; do
  if [ "$family" != gfortran ]; then rm -f $alias; elif [ -e "$real" ] && ! [ -e $alias ]; then ln -sf "$real" $alias; fi
done
# Debian puts LFortran's intrinsic modules where LFortran does not look for them.
for module in /usr/lib/*/fortran/lfortran-mod-*/*.mod; do
  [ ! -e "$module" ] || ln -sf "$module" "${module%/fortran/*}"
done
rm -f /usr/bin/caf /usr/bin/cafrun
if [ "$family" != gfortran ]; then
  # Its module files are gfortran's.
  rm -rf /usr/local/lib/cmake/fortran_stdlib /usr/local/lib/pkgconfig/fortran_stdlib.pc
  exit 0
fi

if [ -e /usr/bin/mpiexec.hydra ]; then
  for name in mpiexec mpirun; do rm -f /usr/bin/$name && install "$commands/mpiexec" /usr/bin/$name; done
fi

# stdlib's CMake package links these, and forgets to look for them.
for package in /usr/local/lib/cmake/fortran_stdlib/*config.cmake; do
  [ ! -e "$package" ] || sed -i '1i find_package(LAPACK QUIET)' "$package"
done

# describe NAME VERSION CFLAGS LIBS
describe() {
  mkdir -p /usr/local/lib/pkgconfig
  printf 'Name: %s\nDescription: %s\nVersion: %s\nCflags: %s\nLibs: %s\n' "$1" "$1" "$2" "$3" "$4" >"/usr/local/lib/pkgconfig/$1.pc"
}

# Before Debian 14, pkg-config knows only HDF5's C library.
if pkg-config --exists hdf5 && ! pkg-config --exists hdf5_fortran; then
  version=$(pkg-config --modversion hdf5) flags=$(pkg-config --cflags hdf5) folders=$(pkg-config --libs-only-L hdf5)
  describe hdf5_fortran "$version" "$flags" "$folders -lhdf5_fortran -lhdf5"
  describe hdf5_hl_fortran "$version" "$flags" "$folders -lhdf5hl_fortran -lhdf5_hl -lhdf5_fortran -lhdf5"
fi

# gfortran 15 changed its calls to the coarray library, and 16 brought a library of its own.
shared_memory=$(find /usr/lib/gcc -name libcaf_shmem.a | sort | tail -n 1)
if [ "$(gfortran -dumpversion | cut -d. -f1)" -lt 15 ]; then
  # On Debian 12's MPICH, OpenCoarrays reads the wrong image's data without a word.
  pkg-config --exists caf-mpich && pkg-config --atleast-version=4.1 mpich || exit 0
  libraries="$(find /usr/lib -name libcaf_mpich.a | head -n 1) -lmpichfort -lmpich"
else
  [ -n "$shared_memory" ] || exit 0
  libraries=$shared_memory
  touch /opt/fortyard/shared-memory-coarrays
fi
describe coarrays "$(pkg-config --modversion caf-mpich 2>/dev/null || gfortran -dumpfullversion)" -fcoarray=lib "$libraries"
install "$commands/caf" "$commands/cafrun" /usr/bin
