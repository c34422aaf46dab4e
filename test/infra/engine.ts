import { once } from "node:events";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import Docker from "dockerode";
import { inject, onTestFinished } from "vitest";
import { folderWith } from "../support/command.ts";

export const socketPath = inject("engine").match(/^unix:\/\/(.+)/)?.[1];

export const docker = new Docker(socketPath ? { socketPath } : {});

/** The details of the containers that have a label, given as `name` or `name=value`. */
export async function containersWith(...label) {
  const listed = await docker.listContainers({ all: true, filters: { label } });
  const inspected = await Promise.allSettled(listed.map(({ Id }) => docker.getContainer(Id).inspect()));
  return inspected.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

export const imagesOf = async (id) =>
  (await docker.listImages({ filters: { reference: [`fortyard/${id}`] } }))
    .flatMap(({ RepoTags }) => RepoTags)
    .filter((name) => name.startsWith(`fortyard/${id}:`));

/** For a toolchain that is one test's own: now, and again when the test ends. */
export async function removeImagesOf(id) {
  const remove = async () => {
    for (const name of await imagesOf(id)) await docker.getImage(name).remove({ force: true, noprune: true });
  };
  onTestFinished(remove);
  await remove();
}

/** The tests' engine behind a socket that holds some requests back until `letGo`. */
export async function heldEngine(isHeld) {
  const path = join(folderWith(), "engine.sock");
  const held = [];
  let isOpen = false;
  const server = createServer({ allowHalfOpen: true }, (client) => {
    const engine = connect({ path: socketPath, allowHalfOpen: true });
    engine.pipe(client);
    let waiting;
    const pass = (action) => (waiting && !isOpen ? held.push(action) : action());
    client.on("data", (chunk) => {
      waiting ||= isHeld(chunk.toString("latin1", 0, 4000).split("\r\n")[0]);
      pass(() => engine.write(chunk));
    });
    client.on("end", () => pass(() => engine.end()));
    for (const [one, other] of [
      [client, engine],
      [engine, client],
    ])
      one.on("error", () => other.destroy());
  }).listen(path);
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const letGo = () => {
    isOpen = true;
    for (const action of held.splice(0)) action();
  };
  return { address: `unix://${path}`, letGo };
}
