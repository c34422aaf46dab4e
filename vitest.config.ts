import { readdirSync, readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";

const common = {
  // Generous, since they are there to end a hang and not to measure speed.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  maxWorkers: 3,
  expect: { requireAssertions: true, poll: { timeout: 30_000, interval: 50 } },
};

const OUTAGE = "test/infra/engine-outage.test.ts";
const FULL = "test/full/**/*.test.ts";
const shared = { test: { ...common, name: "all", include: ["test/**/*.test.ts"], exclude: [OUTAGE, FULL] } };
/** It stops the engine that every other test uses, so it runs after them. */
const outage = { test: { ...common, name: "outage", include: [OUTAGE], sequence: { groupOrder: 1 } } };

/** The second stage: what needs a full image, and each file that goes through a list of compilers. */
const isSecondStage = process.env.FORTYARD_TEST_STAGE === "compilers";
const byCompiler = readdirSync("test", { recursive: true })
  .map((name) => `test/${name}`)
  .filter((path) => path.endsWith(".test.ts") && readFileSync(path, "utf8").includes("support/compilers.ts"));
const compilers = { test: { ...common, name: "compilers", include: [FULL, ...byCompiler] } };

const ownsEngine = process.getuid?.() === 0;
if (!ownsEngine && !isSecondStage)
  console.warn(`NOT RUN: ${OUTAGE}. It stops the tests' own engine, and only root has one.`);

export default defineConfig({
  test: {
    globalSetup: "test/support/global-setup.ts",
    teardownTimeout: 60_000,
    projects: isSecondStage ? [compilers] : ownsEngine ? [shared, outage] : [shared],
  },
});
