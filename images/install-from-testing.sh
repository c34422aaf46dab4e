#!/bin/sh
# Installs fpm and the Fortran standard library. Only Debian testing has them, and an image that cannot get one goes without.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p lists/partial

# shellcheck disable=SC2016
mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' | awk '$2 !~ /-/ { print $1; exit }')
for type in deb deb-src; do
  echo "$type [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror forky main"
done >sources.list
from_testing() {
  apt-get -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=/dev/null \
    -o "Dir::State::Lists=$work/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= -o APT::Sandbox::User=root "$@"
}

# It is linked statically, so it runs on any release.
install_fpm() {
  from_testing download fortran-fpm && dpkg-deb --extract fortran-fpm_*.deb fpm &&
    fpm/usr/bin/*fpm --version && install fpm/usr/bin/*fpm /usr/local/bin/fpm
}

# The binary package holds module files but no library, so the source is built, with the release's own gfortran.
# The kinds and ranks are those of the branch that fpm fetches. The system's LAPACK and BLAS stand in for stdlib's own
# copies, so optimising those would only cost minutes.
install_stdlib() {
  cat >compile <<'END'
case "$*" in *src/lapack*/stdlib_*.f90.o*) exec "$@" -O0 ;; esac
case "$*" in *src/blas/stdlib_*.f90.o*) exec "$@" -O0 ;; esac
exec "$@"
END
  from_testing source --download-only --tar-only fortran-stdlib && mkdir source &&
    tar --extract --file fortran-stdlib_*.orig.tar.* --directory source --strip-components 1 &&
    cmake -S source -B build -G Ninja -DBUILD_TESTING=OFF -DCMAKE_MAXIMUM_RANK=4 -DWITH_QP=0 -DWITH_XDP=0 \
      -DCMAKE_BUILD_TYPE=None -DCMAKE_Fortran_FLAGS=-O1 "-DCMAKE_Fortran_COMPILER_LAUNCHER=sh;$work/compile" &&
    cmake --build build --parallel "$(nproc)" && cmake --install build >/dev/null
}

from_testing update || true
install_fpm || echo "fpm could not be had from Debian testing, so this image goes without it."
install_stdlib || echo "stdlib could not be built from Debian testing, so this image goes without it."
