# A sandbox image with Intel's ifx. Intel's licence applies to it: build it for your own use, and
# neither pass it on nor offer it to third parties without reading that licence. See docs/compilers.md.
ARG BASE=intel/oneapi-toolkit
FROM $BASE

ARG DEBIAN_FRONTEND=noninteractive
ARG PACKAGES=
# Nothing here comes from Intel's package sources, and apt fails once one of their keys has changed.
RUN find /etc/apt/sources.list.d -type f -exec grep -qi intel {} \; -delete \
 && apt-get update \
 && apt-get install -y --no-install-recommends \
      gcc g++ libc6-dev binutils make cmake pkg-config fypp libblas-dev liblapack-dev $PACKAGES \
 && apt-get clean && rm -rf /var/lib/apt/lists/*

# Jobs inherit the image's environment and never run setvars.sh, so ifx must be on its PATH.
RUN ifx --version

COPY . /usr/src/fortyard
RUN sh /usr/src/fortyard/install-supervisor.sh && rm -r /usr/src/fortyard
