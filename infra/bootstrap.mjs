// Installs the npm packages, compiles the source and bundles the playground, each only when it is out of date.
// It runs before any of them exists, so it is plain JavaScript that needs nothing but Node.
// It keeps to the syntax of Node 12, so that it can tell an old Node that it is too old.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// Node 12 has no rmSync, and would refuse to import it by name.
const { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } = fs;

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));

function run(title, command, args) {
  console.error(title);
  // Standard output is left alone: `npm pack` prints its file name there.
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  console.error(`fortyard: \`${[command, ...args].join(" ")}\` failed${error ? `: ${error.message}` : ""}`);
  process.exit(2);
}

function packagesAreInstalled() {
  const locked = Object.entries(readJson("package-lock.json").packages);
  return locked.every(([folder, { version, optional }]) => {
    const manifest = join(folder, "package.json");
    return optional || (existsSync(manifest) && readJson(manifest).version === version);
  });
}

const filesIn = (folders) =>
  folders
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .filter((path) => existsSync(path) && statSync(path).isFile());

/** Empties `folder` and calls `make`, unless the folder was made from these very sources. */
function refresh(folder, sources, make) {
  const hash = createHash("sha256");
  for (const path of sources.sort()) hash.update(path).update(readFileSync(path));
  const [stamp, digest] = [join(folder, ".source-digest"), hash.digest("hex")];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  rmSync(folder, { recursive: true, force: true });
  make();
  writeFileSync(stamp, digest);
}

const oldestNode = readJson("package.json").engines.node.replace(">=", "");
if (process.versions.node.localeCompare(oldestNode, "en", { numeric: true }) < 0) {
  console.error(`fortyard: Node ${oldestNode} or later is needed, and this is ${process.version}.`);
  console.error("Install a newer one from nodejs.org, or with nvm.");
  process.exit(2);
}

if (!packagesAreInstalled()) {
  // The last two options undo settings that an outer `npm install --global` or `npm pack --dry-run` passes down.
  const options = ["--include=dev", "--ignore-scripts", "--loglevel=error", "--global=false", "--dry-run=false"];
  run("Installing npm packages", "npm", ["ci", ...options]);
}

const typeScript = filesIn(readJson("tsconfig.json").include).filter((path) => path.endsWith(".ts"));
refresh("dist", ["tsconfig.json", "package-lock.json", ...typeScript], () => {
  run("Compiling Fortyard", "node_modules/.bin/tsc", []);
  chmodSync("dist/cli/main.js", 0o755);
});
// It lies within dist, so it is also made again after any change to the code that it shares with the service.
refresh("dist/playground", filesIn(["playground", "examples"]), () => {
  run("Bundling the playground", process.execPath, ["playground/bundle.mjs"]);
});
