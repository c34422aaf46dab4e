#!/bin/sh
# Installs the packages that it is given, if any, and leaves no lists or archives in the layer.
set -eu
[ $# -gt 0 ] || exit 0
apt-get update
DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends -o Dpkg::Options::=--force-unsafe-io "$@"
apt-get clean
rm -rf /var/lib/apt/lists/*
