import { spawn } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { requirePackagedLlvm } from "../../infra/apt.ts";
import { commandPath } from "../../infra/scratch.ts";
import { folderWith, fortyard, outcomeOf } from "../support/command.ts";
import { ownHome } from "../support/service.ts";

describe.each([
  ["the command", commandPath],
  ["the set-up", "infra/bootstrap.mjs"],
])("%s", (_, path) => {
  it.each(["18.19.0", "20.9.0"])("tells Node %s that it is too old", async (version) => {
    const pose = `data:text/javascript,Object.defineProperty(process.versions, "node", { value: "${version}" })`;
    expect(await outcomeOf(spawn(process.execPath, ["--import", pose, path]))).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^fortyard: Node 20\.16 or later is needed.*\nInstall.*\n$/),
    });
  });

  it("can be loaded by Node 12", () => {
    const source = readFileSync(path, "utf8");
    const lowered = (target) => transformSync(source, { target, format: "esm" }).code;
    expect(lowered("node12.22")).toBe(lowered("esnext"));
    expect(source).not.toMatch(/^import .* from "(?!node:)/m);
  });
});

it("names flock when it is missing, with no stack", async () => {
  const env = { ...ownHome({ FORTYARD_ENGINE: "none" }).env, FORTYARD_COMPILERS: "gfortran" };
  const folder = folderWith({ "redis-server": "" });
  chmodSync(join(folder, "redis-server"), 0o755);
  const without = (command) => fortyard([command], { env: { ...env, PATH: folder } });
  const [keys, doctor] = await Promise.all([without("keys"), without("doctor")]);
  expect(keys).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/needs the program flock.*\n.*util-linux.*\n$/),
  });
  expect(doctor.stdout).toMatch(/MISSING +Redis: .*flock/);
});

it("points Ubuntu 22.04 to containers, unless its apt has been given LLVM 19", () => {
  const folder = folderWith({ "apt-cache": '#!/bin/sh\necho "$POLICY"\n' });
  chmodSync(join(folder, "apt-cache"), 0o755);
  onTestFinished(() => vi.unstubAllEnvs());
  vi.stubEnv("PATH", folder);
  expect(() => requirePackagedLlvm("jammy")).toThrow(/Ubuntu 22\.04 does not package\.\n.*docker\.io/);
  expect(() => requirePackagedLlvm("bookworm")).not.toThrow();
  vi.stubEnv("POLICY", "flang-19:\n  Installed: (none)\n  Candidate: 1:19.1.7");
  expect(() => requirePackagedLlvm("jammy")).not.toThrow();
});
