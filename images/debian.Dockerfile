# A sandbox image whose compiler comes from apt. The images of one release share every layer before PACKAGES.
ARG BASE=debian:trixie-slim
FROM $BASE

COPY install-packages.sh /opt/fortyard/
RUN sh /opt/fortyard/install-packages.sh \
      gcc g++ gfortran libc6-dev binutils-gold make cmake pkg-config fypp libblas-dev liblapack-dev

# What a full image has beyond a slim one.
ARG FULL
RUN sh /opt/fortyard/install-packages.sh $FULL
COPY install-from-testing.sh /opt/fortyard/
RUN [ -z "$FULL" ] || sh /opt/fortyard/install-from-testing.sh

ARG PACKAGES
RUN sh /opt/fortyard/install-packages.sh $PACKAGES

ARG FAMILY=gfortran
ARG COMPILER=gfortran
COPY . /usr/src/fortyard
RUN sh /usr/src/fortyard/install-supervisor.sh \
 && sh /usr/src/fortyard/install-commands.sh "$FAMILY" "$COMPILER" \
 && rm -r /usr/src/fortyard

# MPI stays within the container's memory, and leaves a crash to the Fortran runtime.
ENV MPICH_FC=gfortran UCX_TLS=self,posix UCX_HANDLE_ERRORS=none UCX_ERROR_SIGNALS= UCX_LOG_LEVEL=error \
    UCX_MODULES=^rocm,ib,rdmacm,cuda,ze HWLOC_COMPONENTS=-gl,-opencl,-pci,-linuxio
# CMake 4 would refuse any project that asks for a version before 3.5.
ENV CMAKE_POLICY_VERSION_MINIMUM=3.5
# Matplotlib draws to files.
ENV MPLBACKEND=Agg
