import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { CurableError, messageOf } from "../core/errors.ts";
import { asRoot, findProgram, isRoot, runCommand, type SetUp } from "./commands.ts";

/** The programs that Fortyard may need on the host, with their apt packages. */
const packagesOf = {
  "redis-server": ["redis-server"],
  // dockerd refuses to start containers on a kernel with AppArmor unless it finds the parser.
  dockerd: ["docker.io", "apparmor"],
  mmdebstrap: ["mmdebstrap"],
  // To bootstrap Debian on Ubuntu.
  "debian-keys": ["debian-archive-keyring"],
  git: ["git"],
  "flang-new-19": ["flang-19"],
  "clang-19": ["clang-19"],
  "wasm-ld-19": ["lld-19"],
  "llvm-addr2line-19": ["llvm-19"],
  "wasi-libraries": ["wasi-libc", "libclang-rt-19-dev-wasm32", "libc++-19-dev-wasm32"],
  bwrap: ["bubblewrap"],
  xz: ["xz-utils"],
  // For the playground's tests. Without a font, Chromium lays out no text.
  chromium: ["chromium", "fonts-dejavu-core"],
  // For the test of docker-compose.yml.
  "docker-compose": ["docker-compose"],
};

export type HostProgram = keyof typeof packagesOf;

const WASI_LIBRARIES = [
  "/usr/lib/wasm32-wasi/libc.a",
  "/usr/lib/llvm-19/lib/clang/19/lib/wasi",
  "/usr/lib/llvm-19/include/wasm32-wasi/c++",
];
/** Releases whose own apt sources end before LLVM 19. */
const WITHOUT_LLVM: Record<string, string> = { focal: "Ubuntu 20.04", jammy: "Ubuntu 22.04" };
const SOURCE_FILES = ["sources.list", "sources.list.d/debian.sources", "sources.list.d/ubuntu.sources"];

export const DEBIAN_KEYS = "/usr/share/keyrings/debian-archive-keyring.gpg";
/** For those that are not programs. */
const filesOf: Partial<Record<HostProgram, string[]>> = {
  "wasi-libraries": WASI_LIBRARIES,
  "debian-keys": [DEBIAN_KEYS],
};

const isInstalled = (program: HostProgram) => filesOf[program]?.every(existsSync) ?? findProgram(program);

/** The code name of the host's Debian or Ubuntu release. */
export function hostRelease(): string | undefined {
  if (!existsSync("/etc/os-release") || !existsSync("/etc/apt")) return undefined;
  return readFileSync("/etc/os-release", "utf8").match(/^VERSION_CODENAME="?(\w+)/m)?.[1];
}

/** The files that name the host's own mirror: the usual ones or, failing those, any that list its release's `main`. */
export function hostSourceFiles(apt = "/etc/apt", release = hostRelease()): string[] {
  const parts = existsSync(`${apt}/sources.list.d`) ? readdirSync(`${apt}/sources.list.d`).sort() : [];
  const names = [
    "sources.list",
    ...parts.filter((name) => /\.(list|sources)$/.test(name)).map((name) => `sources.list.d/${name}`),
  ];
  const entriesOf = (name: string) =>
    existsSync(`${apt}/${name}`) ? readFileSync(`${apt}/${name}`, "utf8").replace(/#.*/g, "").split(/\s+/) : [];
  const withMain = names.filter((name) => entriesOf(name).includes("main"));
  const usual = withMain.filter((name) => SOURCE_FILES.includes(name));
  const chosen = usual.length > 0 ? usual : withMain.filter((name) => entriesOf(name).includes(release ?? "stable"));
  return chosen.map((name) => `${apt}/${name}`);
}

/** The address of the host's Debian mirror, which serves the other releases too. An Ubuntu host has none. */
export function hostDebianMirror(files = hostSourceFiles(), release = hostRelease()): string | undefined {
  for (const text of files.map((file) => readFileSync(file, "utf8").replace(/^#.*\n|#.*/gm, ""))) {
    const lines = [...text.matchAll(/^deb\s+(?:\[.*?\]\s+)?(\S+)\s+(\S+)/gm)].map(([, uri, suite]) => [uri, suite]);
    const stanzas = text
      .split(/\n\s*\n/)
      .map((stanza) => [stanza.match(/^URIs:\s*(\S+)/m)?.[1], stanza.match(/^Suites:(.*)/m)?.[1]]);
    const isMain = (suites = "") => suites.split(/\s+/).some((suite) => suite === release || suite === "stable");
    const [uri] = [...lines, ...stanzas].find(([, suites]) => isMain(suites)) ?? [];
    if (uri && !/ubuntu/i.test(uri)) return uri;
  }
  return undefined;
}

function aptOffers(name: string): boolean {
  const policy = spawnSync("apt-cache", ["policy", name], { encoding: "utf8", env: { ...process.env, LC_ALL: "C" } });
  return /Candidate: \d/.test(policy.stdout ?? "");
}

/** Refuses where no `apt-get install` could bring what Wasm needs. The operator may have added a source that does. */
export function requirePackagedLlvm(release = hostRelease()): void {
  const system = WITHOUT_LLVM[release ?? ""];
  if (!system || packagesOf["flang-new-19"].every(aptOffers)) return;
  throw new CurableError(
    `Wasm needs LLVM 19, which ${system} does not package.`,
    `Use containers, which need only Docker (\`${installCommand(["dockerd"])}\`), or run Wasm on Debian 12.`,
  );
}

export function installCommand(programs: HostProgram[]): string {
  const packages = programs.flatMap((program) => packagesOf[program]).join(" ");
  return `${isRoot() ? "" : "sudo "}apt-get install ${packages}`;
}

/** Installs those of `programs` that are missing. */
export async function ensurePrograms(programs: HostProgram[], setUp: SetUp): Promise<void> {
  const missing = programs.filter((program) => !isInstalled(program));
  if (missing.length === 0) return;
  const refuse = (reason: string, cure = `Run \`${installCommand(missing)}\` as an administrator, and try again.`) =>
    new CurableError(`${missing.join(", ")} must be installed, and ${reason}`, cure);
  if (!findProgram("apt-get")) {
    throw refuse("this system has no apt.", `Install ${missing.join(", ")} with its package manager.`);
  }
  if (!isRoot() && !findProgram("sudo")) throw refuse("this user has no sudo.");

  const packages = missing.flatMap((program) => packagesOf[program]);
  const aptGet = (...args: string[]) =>
    runCommand(
      asRoot(["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=120", ...args]),
      setUp,
    );
  setUp.progress.step(`Installing from apt${isRoot() ? "" : ", through sudo"}: ${packages.join(" ")}`);
  try {
    // One broken third-party source fails the update, yet the install may well succeed.
    await aptGet("update").catch(() => {});
    await aptGet("install", "--yes", "--no-install-recommends", ...packages);
  } catch (error) {
    setUp.signal.throwIfAborted();
    throw refuse(`apt could not do it:\n${messageOf(error)}`);
  }
}
