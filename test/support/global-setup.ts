import { ensurePrograms } from "../../infra/apt.ts";
import { progressOn } from "../../infra/progress.ts";
import {
  ensureScratchCompilers,
  prepareScratchCompose,
  provideScratchBase,
  provideScratchEngine,
  scratchHome,
  shelveOutdatedImages,
  startScratchProcess,
} from "../../infra/scratch.ts";
import { COMPILERS, ON_FULL_IMAGES, SLIM_ONLY, UNFINISHED } from "./compilers.ts";

/** The default compiler under a second name, for the tests that compare two. */
const TWINS = ["gfortran", "gfortran-14"];

async function setUpHost(engine, setUp) {
  await ensureScratchCompilers(engine, ["wasm"], setUp);
  await ensurePrograms(["chromium", "docker-compose"], setUp);
}

async function setUpImages(engine, setUp) {
  await provideScratchBase(engine, setUp);
  const [composeSettings] = await Promise.all([
    prepareScratchCompose(engine, setUp),
    ensureScratchCompilers(engine, TWINS, setUp),
  ]);
  return composeSettings;
}

/** Each gives the settings of the service, and of any further worker. */
async function setUpDefault(engine, setUp, provide) {
  const [composeSettings] = await Promise.all([setUpImages(engine, setUp), setUpHost(engine, setUp)]);
  provide("composeSettings", composeSettings);
  return [{ FORTYARD_COMPILERS: [...TWINS, "wasm"].join() }];
}

async function setUpOthers(engine, setUp) {
  // FORTYARD_TEST_COMPILERS narrows the set-up to what some tests need.
  const wanted = process.env.FORTYARD_TEST_COMPILERS?.split(",") ?? [...COMPILERS, ...UNFINISHED];
  const full = wanted.filter((id) => id !== SLIM_ONLY);
  const slim = wanted.filter((id) => id === SLIM_ONLY);
  await ensureScratchCompilers(engine, slim, setUp);
  const isOnTesting = (id) => /-1[56]$|^lfortran$/.test(id);
  const chains = [full.filter(isOnTesting), full.filter((id) => !isOnTesting(id))];
  await Promise.all(chains.map((ids) => ensureScratchCompilers(engine, ids, setUp, "full")));
  return [
    { FORTYARD_COMPILERS: full.join(), FORTYARD_IMAGE: "full" },
    ...slim.map((id) => ({ FORTYARD_COMPILERS: id })),
  ];
}

/** Sets up what `npm start` does, and one service for the tests that need no settings of their own. */
export default async function setUp({ provide }) {
  const setUp = { progress: progressOn(process.stderr), signal: new AbortController().signal };
  // The host's apt installs one thing at a time, so what the images need of it comes first.
  await ensurePrograms(["redis-server", "git", "mmdebstrap"], setUp);
  const engine = await provideScratchEngine([], setUp);
  await shelveOutdatedImages(engine);
  const [own, ...workers] = await (ON_FULL_IMAGES ? setUpOthers : setUpDefault)(engine, setUp, provide);
  const home = scratchHome({ FORTYARD_CONCURRENCY: "4", FORTYARD_MAX_WORKSPACE_MIB: "256" });
  const service = await startScratchProcess("serve", { ...home.env, ...own });
  const others = await Promise.all(workers.map((more) => startScratchProcess("worker", { ...home.env, ...more })));
  provide("url", service.url);
  provide("engine", engine.address);
  return async () => {
    await Promise.all([service, ...others].map((each) => each.stop()));
    home.remove();
    await engine.release();
  };
}
