import { execFile } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import Docker from "dockerode";
import type { Config } from "../core/config.ts";
import { CurableError, codeOf, messageOf } from "../core/errors.ts";
import { ensurePrograms, installCommand } from "./apt.ts";
import { findProgram, isRoot, type SetUp } from "./commands.ts";
import { type Lease, leaseDaemon, socketFolder } from "./daemon.ts";
import { currentContextSocket, type Endpoint, endpointAt, namedContext } from "./engine-endpoint.ts";

export interface Engine extends Lease {
  docker: Docker;
  /** In the form of DOCKER_HOST. */
  address: string;
}

const clientFor = ({ options }: Endpoint, timeout?: number) => new Docker({ ...options, timeout });

async function pingFault(endpoint: Endpoint): Promise<unknown> {
  return clientFor(endpoint, 5000)
    .ping()
    .then(
      () => undefined,
      (error: unknown) => error,
    );
}

async function requireAnswer(endpoint: Endpoint, setting: string): Promise<Endpoint> {
  const fault = await pingFault(endpoint);
  if (!fault) return endpoint;
  throw new CurableError(
    `The Docker engine at ${endpoint.address} does not answer: ${messageOf(fault)}.`,
    `Start it, or correct or unset ${setting}.`,
  );
}

/** The engine that the host already runs, if any. One that is there but cannot be used is an error. */
export async function findHostEngine(config: Config): Promise<Endpoint | undefined> {
  if (config.engine === "none") throw new CurableError("FORTYARD_ENGINE is none.", "Unset it to use containers.");
  if (config.engine === "private") return undefined;
  if (config.dockerHost) return requireAnswer(endpointAt(config.dockerHost), "DOCKER_HOST");
  const named = namedContext(config);
  if (named) return requireAnswer(named, "DOCKER_CONTEXT");
  const rootless = process.env.XDG_RUNTIME_DIR && join(process.env.XDG_RUNTIME_DIR, "docker.sock");
  for (const socket of [currentContextSocket(config), rootless, "/var/run/docker.sock"]) {
    if (!socket || !existsSync(socket)) continue;
    const endpoint = endpointAt(`unix://${socket}`);
    const fault = await pingFault(endpoint);
    if (!fault) return endpoint;
    if (codeOf(fault) !== "EACCES") continue;
    throw new CurableError(
      `A Docker engine is running, but this user may not open ${socket}.`,
      "Run `sudo usermod -aG docker $USER` and log in again, or run Fortyard as root.",
    );
  }
  return undefined;
}

export function noEngineError(): CurableError {
  const install = findProgram("dockerd") ? "" : `\`${installCommand(["dockerd"])}\`, then `;
  return new CurableError(
    "No Docker engine answers, and only root can start a private one.",
    `Run ${install}\`sudo systemctl start docker\` and \`sudo usermod -aG docker $USER\`, and log in again; or run Fortyard as root.`,
  );
}

function runtimesFor({ runtime }: Config) {
  // The engine has runc already, and refuses to be told of it.
  const path = runtime && runtime !== "runc" && findProgram(runtime);
  if (!path) return {};
  // Jobs have no network, and on recent kernels Debian 12's gVisor fails while it sets one up.
  return { [runtime]: { path, runtimeArgs: runtime === "runsc" ? ["--network=none"] : [] } };
}

/**
 * With its rules on, as those for IPv6 are by default from Docker 27, an engine starts by emptying the chains of any
 * other. One from before 20.10 has no IPv6 rules, and refuses to be told of them.
 */
export async function firewallOptions(dockerd: string) {
  const { stdout } = await promisify(execFile)(dockerd, ["--help"]).catch(() => ({ stdout: "" }));
  const isTooOld = stdout.includes("--iptables") && !stdout.includes("--ip6tables");
  return { iptables: false, ...(isTooOld ? {} : { ip6tables: false }), "ip-forward": false, "ip-masq": false };
}

/** An engine with no network of its own, which leaves the host's firewall and any other engine alone. */
async function leasePrivateEngine(config: Config, { progress, signal }: SetUp): Promise<Engine> {
  const folder = join(config.folders.data, "engine");
  const sockets = socketFolder(folder);
  const address = `unix://${join(sockets, "docker.sock")}`;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(join(folder, "daemon.json"), JSON.stringify({ runtimes: runtimesFor(config) }));
  const dockerd = findProgram("dockerd") ?? "dockerd";
  const options = {
    host: address,
    "config-file": join(folder, "daemon.json"),
    "data-root": join(folder, "data"),
    "exec-root": sockets,
    pidfile: join(sockets, "docker.pid"),
    "containerd-namespace": `fortyard-${basename(sockets)}`,
    "containerd-plugins-namespace": `fortyard-plugins-${basename(sockets)}`,
    // Told to have no bridge, dockerd deletes docker0, even when another engine is using it.
    bridge: existsSync("/sys/class/net/docker0") ? "docker0" : "none",
    ...(await firewallOptions(dockerd)),
    "shutdown-timeout": 2,
    "log-level": "error",
  };
  const argv = [dockerd, ...Object.entries(options).map(([name, value]) => `--${name}=${value}`)];
  progress.step(`Using a private Docker engine at ${address}`);
  const endpoint = endpointAt(address);
  const answers = async () => !(await pingFault(endpoint));
  const lease = await leaseDaemon({ name: "Docker engine", folder, argv, answers }, signal);
  return { docker: clientFor(endpoint), address, ...lease };
}

async function findOrStartEngine(config: Config, setUp: SetUp): Promise<Engine> {
  let endpoint = await findHostEngine(config);
  if (!endpoint && isRoot() && !findProgram("dockerd")) {
    await ensurePrograms(["dockerd"], setUp);
    endpoint = await findHostEngine(config); // under systemd, installing it also starts it
  }
  if (endpoint) {
    const { address } = endpoint;
    setUp.progress.step(`Using the Docker engine at ${address}`);
    return { docker: clientFor(endpoint), address, release: async () => {} };
  }
  if (!isRoot()) throw noEngineError();
  return leasePrivateEngine(config, setUp);
}

async function checkRuntime({ docker, address }: Engine, runtime: string): Promise<void> {
  const known = Object.keys((await docker.info()).Runtimes ?? {}).sort();
  if (known.includes(runtime)) return;
  throw new CurableError(
    `FORTYARD_RUNTIME is ${runtime}, but the engine at ${address} has only ${known.join(", ")}.`,
    'Install it, name it under "runtimes" in the engine\'s daemon.json (a private engine finds it on the PATH), and restart the engine; or unset FORTYARD_RUNTIME.',
  );
}

/** Podman rejects the cap on a workspace's files, and adds writable folders that would carry one job's files to the next. */
async function refusePodman({ docker, address }: Engine): Promise<void> {
  const { Components = [] } = await docker.version();
  if (!Components.some(({ Name }) => Name.startsWith("Podman"))) return;
  throw new CurableError(
    `The engine at ${address} is Podman, which cannot hold Fortyard's sandboxes.`,
    "Name a Docker engine in DOCKER_HOST, or run Fortyard as root with FORTYARD_ENGINE=private.",
  );
}

export async function provideEngine(config: Config, setUp: SetUp): Promise<Engine> {
  const engine = await findOrStartEngine(config, setUp);
  try {
    await refusePodman(engine);
    if (config.runtime) await checkRuntime(engine, config.runtime);
    return engine;
  } catch (error) {
    await engine.release();
    throw error;
  }
}
