/** An engine keeps no logins. Whoever asks it to pull must send the one that `docker login` has stored. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { z } from "zod";
import type { Config } from "../core/config.ts";
import type { SetUp } from "./commands.ts";
import { type DockerSettings, readDockerSettings } from "./docker-settings.ts";

/** The name under which Docker Hub's login is stored. */
const HUB = "https://index.docker.io/v1/";
const STORE_ANSWERS_WITHIN_MS = 30_000;

export interface RegistryLogin {
  serveraddress: string;
  username: string;
  password: string;
  identitytoken?: string;
}

const storedSchema = z.object({ Username: z.string(), Secret: z.string() });

const hostOf = (server: string) => server.replace(/^https?:\/\//, "").replace(/\/.*/, "");

function registryOf(image: string): string {
  const [first = "", ...rest] = image.split("/");
  const isHost = rest.length > 0 && (/[.:]/.test(first) || first === "localhost");
  return isHost && !/^(index\.)?docker\.io$/.test(first) ? first : HUB;
}

async function fromStore(program: string, serveraddress: string, { signal }: SetUp): Promise<RegistryLogin> {
  const asked = promisify(execFile)(program, ["get"], { signal, timeout: STORE_ANSWERS_WITHIN_MS });
  asked.child.stdin?.on("error", () => {}).end(serveraddress);
  const { Username, Secret } = storedSchema.parse(JSON.parse((await asked).stdout));
  if (Username === "<token>") return { serveraddress, username: "", password: "", identitytoken: Secret };
  return { serveraddress, username: Username, password: Secret };
}

function fromFile({ auths }: DockerSettings, serveraddress: string): RegistryLogin | undefined {
  const [, { auth = "", identitytoken } = {}] =
    Object.entries(auths ?? {}).find(([server]) => hostOf(server) === hostOf(serveraddress)) ?? [];
  if (!auth && !identitytoken) return undefined;
  const [username = "", ...password] = Buffer.from(auth, "base64").toString().split(":");
  return { serveraddress, username, password: password.join(":"), identitytoken };
}

/** The login for the registry of `image`, and for no other. Without one, a public image can still be pulled. */
export async function registryLogin(image: string, config: Config, setUp: SetUp): Promise<RegistryLogin | undefined> {
  const [settings, server] = [readDockerSettings(config.dockerFolder), registryOf(image)];
  const store = settings.credHelpers?.[server] ?? settings.credsStore;
  if (!store) return fromFile(settings, server);
  const program = `docker-credential-${store}`;
  // What it printed may hold a secret, so the reason is not shown.
  return fromStore(program, server, setUp).catch(() => {
    setUp.progress.step(`${program} gave no login for ${hostOf(server)}`);
    return fromFile(settings, server);
  });
}
