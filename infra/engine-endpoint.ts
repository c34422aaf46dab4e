/** How to reach an engine, given its address or the name of a Docker context. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type Docker from "dockerode";
import { z } from "zod";
import type { Config } from "../core/config.ts";
import { CurableError } from "../core/errors.ts";
import { readDockerFile, readDockerSettings } from "./docker-settings.ts";

export interface Endpoint {
  /** In the form of DOCKER_HOST. */
  address: string;
  options: Docker.DockerOptions;
}

const contextSchema = z.object({ Endpoints: z.object({ docker: z.object({ Host: z.string() }) }) });

const socketOf = (address = "") => address.match(/^unix:\/\/(.+)/)?.[1];

/** For a socket, or for DOCKER_HOST: given no options, dockerode reads that and its TLS settings itself. */
export function endpointAt(address: string): Endpoint {
  const socketPath = socketOf(address);
  return { address, options: socketPath ? { socketPath, host: undefined } : {} };
}

const contextFolder = ({ dockerFolder }: Config, part: "meta" | "tls", name: string) =>
  join(dockerFolder, "contexts", part, createHash("sha256").update(name).digest("hex"));

const contextAddress = (config: Config, name: string) =>
  readDockerFile(join(contextFolder(config, "meta", name), "meta.json"), contextSchema)?.Endpoints.docker.Host;

function remoteOptions({ protocol, hostname: host, port, username }: URL, tlsFolder: string): Docker.DockerOptions {
  if (protocol === "ssh:")
    return { protocol: "ssh", host, port, username, sshOptions: { agent: process.env.SSH_AUTH_SOCK } };
  const [ca, cert, key] = ["ca", "cert", "key"]
    .map((name) => join(tlsFolder, "docker", `${name}.pem`))
    .map((path) => (existsSync(path) ? readFileSync(path) : undefined));
  if (!ca && !cert) return { protocol: "http", host, port: port || 2375 };
  return { protocol: "https", host, port: port || 2376, ca, cert, key };
}

/** The engine of the context that DOCKER_CONTEXT names. `default` stands for none. */
export function namedContext(config: Config): Endpoint | undefined {
  const name = config.dockerContext;
  if (!name || name === "default") return undefined;
  const address = contextAddress(config, name) ?? "";
  if (socketOf(address)) return endpointAt(address);
  if (/^(tcp|ssh):/.test(address) && URL.canParse(address))
    return { address, options: remoteOptions(new URL(address), contextFolder(config, "tls", name)) };
  throw new CurableError(
    `DOCKER_CONTEXT is ${name}, but ${config.dockerFolder} has no such context with a unix, tcp or ssh address.`,
    "Choose one that `docker context ls` shows, or unset it.",
  );
}

/**
 * The socket of the context that `docker context use` has chosen, as Docker Desktop and Colima do. A context on
 * another machine was chosen for some other purpose, and must not get submitted code unasked.
 */
export function currentContextSocket(config: Config): string | undefined {
  const name = config.dockerContext ? undefined : readDockerSettings(config.dockerFolder).currentContext;
  return name && socketOf(contextAddress(config, name));
}
