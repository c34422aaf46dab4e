# What docker-compose.yml needs of the `node` and `redis` images, from apt and from the host's own Node.
# `fortyard images offline` gathers its context and builds it.
ARG BASE=debian:trixie-slim
FROM $BASE

ARG DEBIAN_FRONTEND=noninteractive
RUN apt-get update \
 && apt-get install -y --no-install-recommends redis-server \
 && apt-get clean && rm -rf /var/lib/apt/lists/* \
 && install -d -o redis -g redis /data

COPY . /opt/node
ARG REGISTRY
ENV NODE_EXTRA_CA_CERTS=/opt/node/certificates.pem npm_config_registry=$REGISTRY
RUN ln -s /opt/node/node /usr/local/bin/node \
 && ln -s /opt/node/npm/bin/npm-cli.js /usr/local/bin/npm \
 && npm --version
