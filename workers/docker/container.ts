import { randomInt } from "node:crypto";
import type { Duplex } from "node:stream";
import type Docker from "dockerode";
import type { Maxima } from "../../core/config.ts";
import { WORKSPACE_ROOT } from "../../fortran/layout.ts";
import { jobMemoryMiB } from "../memory/fit.ts";
import { Supervisor } from "./supervisor.ts";
import { checkWalls, lookInside } from "./walls.ts";
import { requests } from "./wire.ts";
import { DockerWorkspace } from "./workspace.ts";

export const OWNER_LABEL = "dev.fortyard.owner";
/** The milliseconds after which the owner has either started the container or given it up. */
export const START_LABEL = "dev.fortyard.start-within";
export const START_WITHIN_MS = 45_000;

const WORKSPACE_FILES = 200_000;

export interface ContainerSettings {
  image: string;
  owner: string;
  cpus: number;
  /** Its weight when cores are short, if not the usual 1024. */
  cpuShares?: number;
  maxima: Maxima;
  /** The OCI runtime, if not the engine's default. */
  runtime?: string;
  startWithinMs: number;
}

const isGVisor = (runtime = "") => runtime.includes("runsc");

/** Under gVisor the cgroup counts gVisor's own threads, and reaching its cap ends the container. */
function processCaps({ runtime, maxima: { processes } }: ContainerSettings): Docker.HostConfig {
  if (!isGVisor(runtime)) return { PidsLimit: processes + 1 };
  return { PidsLimit: 1024 + 8 * processes, Ulimits: [{ Name: "nproc", Soft: processes, Hard: processes }] };
}

/** All of the sandbox's hardening. Docker's default seccomp profile applies because none is named. */
function hardenedContainer(settings: ContainerSettings): Docker.ContainerCreateOptions {
  const { image, owner, cpus, maxima, runtime, startWithinMs } = settings;
  // The kernel counts some resources for each user across containers, so containers do not share a user.
  const jobUser = randomInt(20_000, 60_000);
  // The supervisor holds each command to its own, lower limit. This cap is for memory that it cannot see.
  const memoryMiB = jobMemoryMiB(maxima);
  return {
    Image: image,
    Entrypoint: ["/opt/fortyard/supervisor"],
    Cmd: [String(jobUser)],
    User: "0:0",
    WorkingDir: "/",
    Hostname: "fortyard",
    Labels: { [OWNER_LABEL]: owner, [START_LABEL]: String(startWithinMs) },
    StopSignal: "SIGKILL", // process 1 ignores SIGTERM, which would hold up an engine that is stopping
    OpenStdin: true,
    StdinOnce: true, // with AutoRemove, a worker that dies takes its containers with it
    AttachStdin: true,
    AttachStdout: true,
    AttachStderr: true,
    NetworkDisabled: true,
    HostConfig: {
      Runtime: runtime,
      AutoRemove: true,
      Init: false,
      NetworkMode: "none",
      IpcMode: "private",
      ReadonlyRootfs: true,
      Tmpfs: { [WORKSPACE_ROOT]: `rw,exec,nosuid,nodev,size=${maxima.workspaceMiB}m,nr_inodes=${WORKSPACE_FILES}` },
      ShmSize: memoryMiB * 2 ** 20, // what it holds counts as the running command's memory
      // MPI's launcher talks over loopback, and a connection that lingers would cost the container its reuse.
      ...(!isGVisor(runtime) && { Sysctls: { "net.ipv4.tcp_max_tw_buckets": "0" } }),
      CapDrop: ["ALL"],
      CapAdd: ["SETUID", "SETGID", "KILL"], // the supervisor's; jobs have none
      SecurityOpt: ["no-new-privileges"],
      Memory: memoryMiB * 2 ** 20,
      MemorySwap: memoryMiB * 2 ** 20,
      ...processCaps(settings),
      CpuShares: settings.cpuShares,
      CpuPeriod: 100_000,
      CpuQuota: cpus * 100_000,
      LogConfig: { Type: "none", Config: {} },
    },
  };
}

/** dockerode's own `attach` sends its options as a body too, which can land in the container's input. */
function attach(docker: Docker, id: string): Promise<Duplex> {
  const request = {
    path: `/containers/${id}/attach?`,
    method: "POST",
    options: { stream: true, stdin: true, stdout: true, stderr: true },
    file: Buffer.alloc(0),
    ...{ hijack: true, openStdin: true, isStream: true, statusCodes: { 200: true } },
  };
  return new Promise((resolve, reject) => {
    docker.modem.dial(request, (error, stream) => (error ? reject(error) : resolve(stream as Duplex)));
  });
}

export class Container {
  jobs = 0;

  private constructor(
    private readonly handle: Docker.Container,
    readonly supervisor: Supervisor,
  ) {}

  static async start(docker: Docker, settings: ContainerSettings): Promise<Container> {
    const abortSignal = AbortSignal.timeout(settings.startWithinMs);
    const options = hardenedContainer(settings);
    const handle = await docker.createContainer({ ...options, abortSignal });
    try {
      const container = new Container(handle, new Supervisor(await attach(docker, handle.id), docker.modem));
      await handle.start({ abortSignal });
      const [{ HostConfig: kept }, read] = await Promise.all([
        handle.inspect({ abortSignal }),
        lookInside(new DockerWorkspace(container.supervisor, 1, {}, () => {})),
      ]);
      checkWalls({ asked: options.HostConfig ?? {}, kept, read, showsHostKernel: !isGVisor(kept.Runtime) });
      if (!(await container.reset())) throw new Error("a new sandbox container is not clean");
      return container;
    } catch (error) {
      await handle.remove({ force: true }).catch(() => {});
      throw error;
    }
  }

  /** Ends every process and empties every writable place. False means that something may be left. */
  async reset(): Promise<boolean> {
    const { payload } = await this.supervisor.call(requests.reset());
    return payload.readUInt32LE() === 0;
  }

  /** Never fails: the container removes itself too, and the engine may be gone. */
  async destroy(): Promise<void> {
    const removed = this.handle
      .wait({ condition: "removed", abortSignal: AbortSignal.timeout(10_000) })
      .catch(() => {});
    await this.handle.remove({ force: true }).catch(() => {});
    this.supervisor.hangUp();
    await removed;
  }
}
