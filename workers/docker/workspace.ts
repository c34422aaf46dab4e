import { posix } from "node:path";
import { getSystemErrorName } from "node:util";
import { PROJECT_FOLDER, WORKSPACE_ROOT } from "../../fortran/layout.ts";
import {
  type Command,
  type ListedFile,
  notStarted,
  type Outcome,
  signalName,
  TOOL_ENVIRONMENT,
  type Workspace,
  type WorkspaceFile,
  WorkspaceFull,
} from "../sandbox.ts";
import type { Supervisor } from "./supervisor.ts";
import { type Frame, finishSchema, requests } from "./wire.ts";

const STDIN_FILE = "../stdin";

const programEnvironment = {
  LD_PRELOAD: "/opt/fortyard/probe.so",
  ASAN_OPTIONS: "verify_asan_link_order=0", // or it refuses to run behind the probe
};

const inWorkspace = (path: string) => posix.join(PROJECT_FOLDER, path);

function errorOf({ payload }: Frame): string | undefined {
  const errno = payload.readUInt32LE();
  return errno === 0 ? undefined : getSystemErrorName(-errno);
}

function outcomeOf(last: Frame, stdout: Buffer, stderr: Buffer): Outcome {
  if (last.type !== "F") return notStarted(errorOf(last));
  const { exitCode, signal, stopped, wallUs, cpuUs, peakKiB, togetherKiB, frames, ...marks } = finishSchema.parse(
    JSON.parse(last.payload.toString()),
  );
  return {
    exitCode: signal ? null : exitCode,
    signal: signal ? signalName(signal) : null,
    stopped: stopped || undefined,
    stdout,
    stderr,
    wallMs: wallUs / 1000,
    cpuMs: cpuUs / 1000,
    peakMemoryKiB: marks.hadRanks ? Math.max(peakKiB, togetherKiB) : peakKiB,
    addresses: frames,
    ...marks,
  };
}

export class DockerWorkspace implements Workspace {
  readonly root = WORKSPACE_ROOT;
  private supervisor?: Supervisor;

  constructor(
    supervisor: Supervisor,
    readonly parallelism: number,
    private readonly imageEnvironment: Record<string, string>,
    private readonly giveBack: () => void,
  ) {
    this.supervisor = supervisor;
  }

  async write(files: WorkspaceFile[]): Promise<void> {
    await Promise.all(
      files.map(async ({ path, bytes, executable }) => {
        const error = errorOf(await this.call(requests.put(inWorkspace(path), executable ? 0o755 : 0o644, bytes)));
        if (error === "ENOSPC") throw new WorkspaceFull();
        if (error) throw new Error(`could not write ${path} in the sandbox: ${error}`);
      }),
    );
  }

  async read(path: string, maxBytes: number): Promise<Buffer | undefined> {
    const chunks: Buffer[] = [];
    const status = await this.call(requests.get(inWorkspace(path), maxBytes), ({ payload }) => chunks.push(payload));
    return errorOf(status) ? undefined : Buffer.concat(chunks);
  }

  async list(folder: string): Promise<ListedFile[]> {
    const argv = ["find", ".", "-type", "f", "-printf", "%m %s %i-%T@ %P\\0"];
    const { stdout } = await this.run({
      kind: "tool",
      argv,
      directory: folder,
      wallMs: 30_000,
      memoryMiB: 4096,
      outputBytes: 32 << 20,
    });
    const entries = [...stdout.toString().matchAll(/(?<=^|[\0\n])(\d+) (\d+) (\S+) ([^\0]+)\0/g)];
    return entries
      .map(([, mode = "", size, stamp, path = ""]) => ({
        path,
        size: Number(size),
        executable: Number.parseInt(mode, 8) % 128 >= 64,
        stamp: `${stamp} ${size}`,
      }))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  async remove(path: string): Promise<void> {
    const error = errorOf(await this.call(requests.delete(inWorkspace(path))));
    if (error) throw new Error(`could not remove ${path} in the sandbox: ${error}`);
  }

  async run(command: Command): Promise<Outcome> {
    const isProgram = command.kind === "program";
    const directory = posix.join(this.root, inWorkspace(command.directory ?? "."));
    const input = command.stdin?.length ? [{ path: STDIN_FILE, bytes: command.stdin }] : [];
    const environment = {
      ...this.imageEnvironment,
      HOME: this.root,
      TMPDIR: this.root,
      LC_ALL: "C", // diagnostics are parsed
      OMP_NUM_THREADS: String(this.parallelism),
      ...(isProgram ? programEnvironment : TOOL_ENVIRONMENT),
      ...(command.poseAsTerminal ? { PROBE_TERMINAL: "1" } : {}),
      ...(command.launchesRanks && input.length > 0 && { PROBE_INPUT: posix.join(this.root, inWorkspace(STDIN_FILE)) }),
      ...command.environment,
    };
    const output = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
    const request = requests.execute({
      ...command,
      directory,
      input: input.length > 0 && !command.launchesRanks ? inWorkspace(STDIN_FILE) : "/dev/null",
      environment: Object.entries(environment).map(([name, value]) => `${name}=${value}`),
      memoryKiB: command.memoryMiB * 1024,
      spool: isProgram,
      mergeStreams: !isProgram,
      dropExcessOutput: !isProgram,
    });
    const collect = ({ type, payload }: Frame) => {
      const stream = type === "O" ? "stdout" : "stderr";
      output[stream].push(payload);
      command.onOutput?.(stream, payload);
    };
    const [, last] = await Promise.all([this.write(input), this.call(request, collect, command.wallMs)]);
    return outcomeOf(last, Buffer.concat(output.stdout), Buffer.concat(output.stderr));
  }

  cancel(): void {
    this.call(requests.cancel()).catch(() => {}); // if the container is lost, so are its commands
  }

  release(): void {
    if (!this.supervisor) return;
    this.supervisor = undefined;
    this.giveBack();
  }

  /** A straggler of a job that has ended must never reach the container's next job. */
  private call(...args: Parameters<Supervisor["call"]>): Promise<Frame> {
    return this.supervisor?.call(...args) ?? Promise.reject(new Error("the workspace has been released"));
  }
}
