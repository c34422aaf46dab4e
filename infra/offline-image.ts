/** For hosts that reach apt and npm but no image registry: one image in place of both `node` and `redis`. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { cp, mkdtemp, readdir, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type Docker from "dockerode";
import { type Config, readConfig } from "../core/config.ts";
import { CurableError, messageOf } from "../core/errors.ts";
import { packageRoot } from "../core/installation.ts";
import { STABLE } from "../fortran/toolchains/catalogue.ts";
import { provideBaseImage } from "./base-image.ts";
import { findProgram, type SetUp } from "./commands.ts";
import { provideEngine } from "./engine.ts";
import { findImage } from "./engine-stream.ts";
import { buildImage } from "./images.ts";
import { hasOwnBase } from "./toolchains.ts";

/** How the host reaches npm. Its .npmrc is left out, since that may hold tokens. */
function hostNpm() {
  const program = findProgram("npm");
  if (!program) throw new CurableError("npm is not on the PATH.", "Install it with Node.");
  const setting = (name: string) => execFileSync(program, ["config", "get", name], { encoding: "utf8" }).trim();
  const authorities = new Set([setting("cafile"), process.env.NODE_EXTRA_CA_CERTS ?? ""].filter(existsSync));
  return {
    folder: join(realpathSync(program), "../.."),
    registry: setting("registry"),
    certificates: [...authorities].map((file) => readFileSync(file, "utf8")).join("\n"),
  };
}

/** Builds the image unless the engine has it, and returns its name. */
export async function ensureOfflineImage(docker: Docker, config: Config, setUp: SetUp): Promise<string> {
  const npm = hostNpm();
  const recipe = readFileSync(join(packageRoot, "images/offline.Dockerfile"), "utf8");
  const digest = createHash("sha256").update([recipe, process.version, npm.registry, npm.certificates].join("\0"));
  const name = `fortyard/offline:${digest.digest("hex").slice(0, 12)}`;
  if (await findImage(docker, name)) return name;
  const buildArguments = {
    BASE: await provideBaseImage(docker, config, setUp, hasOwnBase(config) ? undefined : STABLE),
    REGISTRY: npm.registry,
  };
  const context = await mkdtemp(join(tmpdir(), "fortyard-offline-"));
  try {
    await cp(process.execPath, join(context, "node"));
    await cp(npm.folder, join(context, "npm"), { recursive: true, dereference: true });
    await writeFile(join(context, "certificates.pem"), npm.certificates);
    await writeFile(join(context, "Dockerfile"), recipe);
    const files = await readdir(context);
    await buildImage(docker, { name, context, files, dockerfile: "Dockerfile", buildArguments }, setUp);
    return name;
  } catch (error) {
    setUp.signal.throwIfAborted();
    throw new CurableError(
      `The offline image could not be built:\n${messageOf(error)}`,
      "It needs the host's apt sources, and a Node that is one file, as those of nodejs.org, NodeSource and nvm are.",
    );
  } finally {
    await rm(context, { recursive: true, force: true });
  }
}

/** The lines of .env that make docker-compose.yml use the image. */
export const offlineSettings = (image: string) =>
  `FORTYARD_NODE_IMAGE=${image}\nFORTYARD_REDIS_IMAGE=${image}\nFORTYARD_BUILD_NETWORK=host`;

export async function provideOfflineSettings(setUp: SetUp): Promise<string> {
  const config = readConfig();
  const engine = await provideEngine(config, setUp);
  return offlineSettings(await ensureOfflineImage(engine.docker, config, setUp).finally(engine.release));
}
