/** Where "by hand" is measured: a plain container of the service's own image, so both sides have one compiler. */
import { PassThrough } from "node:stream";
import { text } from "node:stream/consumers";
import type Docker from "dockerode";

export interface Timed {
  stdout: string;
  milliseconds: number;
}

/** Takes a command for bash, and its arguments from $0 on. */
export type Shell = (command: string, ...args: string[]) => Promise<Timed>;

/** Timed by the shell itself, so that the cost of starting it does not count against the command. */
export const timedScript = (command: string) => `TIMEFORMAT=%3R; time { { ${command}; } 2>&1; }`;

/** It has none of the sandbox's caps. `folder` is its working folder, at the same path. */
export async function openBareShell(
  docker: Docker,
  image: string,
  folder: string,
): Promise<{ shell: Shell; close(): Promise<void> }> {
  const container = await docker.createContainer({
    Image: image,
    Cmd: ["sleep", "infinity"],
    User: `${process.getuid?.()}`,
    WorkingDir: folder,
    Env: ["LC_ALL=C"],
    HostConfig: {
      NetworkMode: "none",
      Binds: [`${folder}:${folder}`],
      Tmpfs: { "/scratch": "exec" },
      ShmSize: 2 ** 30,
      AutoRemove: true,
    },
  });
  await container.start();
  const shell: Shell = async (command, ...args) => {
    const Cmd = ["bash", "-c", timedScript(command), ...args];
    const exec = await container.exec({ Cmd, Env: ["TMPDIR=/scratch"], AttachStdout: true, AttachStderr: true });
    const [stream, out, err] = [await exec.start({}), new PassThrough(), new PassThrough()];
    docker.modem.demuxStream(stream, out, err);
    stream.on("end", () => [out.end(), err.end()]);
    const [stdout, seconds] = await Promise.all([text(out), text(err)]);
    if ((await exec.inspect()).ExitCode) throw new Error(`${command} failed: ${stdout.slice(-1000)}`);
    return { stdout, milliseconds: Number(seconds) * 1000 };
  };
  return { shell, close: () => container.remove({ force: true }) };
}
