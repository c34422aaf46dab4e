#!/usr/bin/env node
// An old Node fails on the rest of the code before any of it runs. So this file loads that last, and keeps to the
// syntax of Node 12, which Ubuntu 22.04 has.
import { createRequire } from "node:module";

const manifest = createRequire(import.meta.url)("fortyard/package.json") as { engines: { node: string } };
const oldest = manifest.engines.node.replace(">=", "");

if (process.versions.node.localeCompare(oldest, "en", { numeric: true }) >= 0) void import("./invocation.ts");
else {
  console.error(`fortyard: Node ${oldest} or later is needed, and this is ${process.version}.`);
  console.error("Install a newer one from nodejs.org, or with nvm.");
  process.exitCode = 2;
}
