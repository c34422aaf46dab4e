import { readFileSync } from "node:fs";
import { isIP } from "node:net";
import { availableParallelism, homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import ipaddr from "ipaddr.js";
import { z } from "zod";
import { CurableError, messageOf } from "./errors.ts";

export type Environment = Record<string, string | undefined>;

const count = (fallback: number, most = 1_000_000) => z.coerce.number().int().min(1).max(most).default(fallback);
const words = z
  .string()
  .default("")
  .transform((text) => text.split(/[\s,]+/).filter(Boolean));
const networks = words.refine(
  (all) => all.every((each) => (each.includes("/") ? ipaddr.isValidCIDR(each) : isIP(each) > 0)),
  "expected addresses or networks, such as 10.0.0.0/8",
);
const cores = availableParallelism();

const settings = z.object({
  FORTYARD_HOST: z.string().default("127.0.0.1"),
  FORTYARD_PORT: z.coerce.number().int().min(0).max(65535).default(7790),
  FORTYARD_REDIS_URL: z
    .string()
    .regex(/^(rediss?:\/\/|\/)/, "expected redis://…, rediss://… or the path of a socket")
    .optional(),
  FORTYARD_REDIS_PASSWORD_FILE: z.string().optional(),
  FORTYARD_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("info"),

  FORTYARD_ACCESS: z.enum(["auto", "keys", "anonymous"]).default("auto"),
  FORTYARD_PUBLIC_URL: z.url({ protocol: /^https?$/, error: "expected http://… or https://…" }).optional(),
  FORTYARD_TRUSTED_PROXIES: networks,
  FORTYARD_WEBHOOK_NETWORKS: networks,
  FORTYARD_KEY_REQUESTS_PER_MINUTE: count(3000, 100_000_000),
  FORTYARD_KEY_JOBS: count(1000),
  FORTYARD_KEY_CPU_SECONDS: count(7200, 100_000_000),
  FORTYARD_ANONYMOUS_REQUESTS_PER_MINUTE: count(60),
  FORTYARD_ANONYMOUS_JOBS: count(4),
  FORTYARD_ANONYMOUS_CPU_SECONDS: count(120),
  FORTYARD_ANONYMOUS_PROJECT_MIB: count(1, 256),
  FORTYARD_ANONYMOUS_SECONDS: count(20, 86_400),
  FORTYARD_QUEUE_JOBS: count(10_000),
  FORTYARD_QUEUE_MIB: count(512),
  FORTYARD_TRANSFER_MIB: count(128),
  FORTYARD_UNSERVED_SECONDS: count(60),

  FORTYARD_ENGINE: z.enum(["auto", "private", "none"]).default("auto"),
  FORTYARD_WASM_CONFINEMENT: z.enum(["auto", "bubblewrap", "landlock"]).default("auto"),
  FORTYARD_WASM_FOLDER: z.string().startsWith("/").optional(),
  FORTYARD_BASE_IMAGE: z.string().default("debian:{release}-slim"),
  FORTYARD_IMAGE: z.enum(["full", "slim"]).default("full"),
  FORTYARD_GFORTRAN: z.enum(["11", "12", "13", "14", "15", "16", "base"]).optional(),
  FORTYARD_COMPILERS: words,
  FORTYARD_TOOLCHAINS: z.string().optional(),
  FORTYARD_IMAGE_PACKAGES: words,
  FORTYARD_GIT_HOSTS: words,
  FORTYARD_ISOLATION: z.enum(["reuse", "fresh"]).default("reuse"),
  FORTYARD_CONCURRENCY: count(cores + 1, 1024),
  FORTYARD_RESERVED_SLOTS: count(2, 1024),
  FORTYARD_WORKER_MEMORY_MIB: z.coerce.number().int().min(1).optional(),
  FORTYARD_TAKEOVER_SECONDS: count(10, 3600),
  FORTYARD_RUNTIME: z.string().optional(),
  FORTYARD_JOB_CPUS: count(Math.min(cores, 8), 32),
  FORTYARD_JOBS_PER_CONTAINER: count(500),
  FORTYARD_CACHE_MIB: count(2048),
  FORTYARD_RESULT_DAYS: z.coerce.number().positive().max(3650).default(7),
  FORTYARD_RESULT_MIB: count(512),

  FORTYARD_MAX_PROJECT_MIB: count(256, 256),
  FORTYARD_MAX_FILES: count(10_000),
  FORTYARD_MAX_BUILD_SECONDS: count(300, 86_400),
  FORTYARD_MAX_RUN_SECONDS: count(120, 86_400),
  FORTYARD_RUN_SECONDS: count(10, 86_400),
  FORTYARD_TEST_SECONDS: count(120, 86_400),
  FORTYARD_MAX_TOTAL_RUN_SECONDS: count(3600, 86_400),
  FORTYARD_MAX_DOWNLOAD_MIB: count(32, 256),
  FORTYARD_MAX_MEMORY_MIB: count(1024),
  FORTYARD_MAX_BUILD_MEMORY_MIB: count(2048),
  FORTYARD_MAX_OUTPUT_KIB: count(16_384, 65_536),
  FORTYARD_OUTPUT_KIB: count(1024, 65_536),
  FORTYARD_MAX_PROCESSES: count(128),
  FORTYARD_MAX_WORKSPACE_MIB: count(1024),
});

function xdgFolder(base: string | undefined, fallback: string): string {
  return join(base && isAbsolute(base) ? base : join(homedir(), fallback), "fortyard");
}

function parseSettings(env: Environment) {
  const parsed = settings.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    // An address may hold a password.
    return `${name}=${env[name]?.replace(/[^/]*@/, "")} is not valid: ${message}.`;
  });
  throw new CurableError(faults.join("\n"), "Correct or unset it; docs/configuration.md lists the settings.");
}

function withPassword(url: string | undefined, file: string | undefined): string | undefined {
  if (!file) return url;
  try {
    if (!url || !URL.canParse(url)) throw new Error("FORTYARD_REDIS_URL is not redis://… or rediss://…");
    const address = new URL(url);
    address.password = encodeURIComponent(readFileSync(file, "utf8").replace(/\r?\n$/, ""));
    if (!address.password) throw new Error("it is empty");
    return address.href;
  } catch (error) {
    const problem = `FORTYARD_REDIS_PASSWORD_FILE=${file} cannot be used: ${messageOf(error)}.`;
    throw new CurableError(problem, "Correct or unset it; docs/configuration.md lists the settings.");
  }
}

export function readConfig(env: Environment = process.env) {
  const set = parseSettings(env);
  const cache = xdgFolder(env.XDG_CACHE_HOME, ".cache");
  return {
    /** The names of the settings that were not left to their defaults. */
    given: Object.keys(settings.shape).filter((name) => env[name]),
    host: set.FORTYARD_HOST,
    port: set.FORTYARD_PORT,
    redisUrl: withPassword(set.FORTYARD_REDIS_URL, set.FORTYARD_REDIS_PASSWORD_FILE),
    logLevel: set.FORTYARD_LOG_LEVEL,
    access: set.FORTYARD_ACCESS,
    publicUrl: set.FORTYARD_PUBLIC_URL?.replace(/\/+$/, ""),
    trustedProxies: set.FORTYARD_TRUSTED_PROXIES,
    webhookNetworks: set.FORTYARD_WEBHOOK_NETWORKS,
    keyQuotas: {
      requestsPerMinute: set.FORTYARD_KEY_REQUESTS_PER_MINUTE,
      jobs: set.FORTYARD_KEY_JOBS,
      /** In an hour. */
      cpuSeconds: set.FORTYARD_KEY_CPU_SECONDS,
    },
    anonymous: {
      quotas: {
        requestsPerMinute: set.FORTYARD_ANONYMOUS_REQUESTS_PER_MINUTE,
        jobs: set.FORTYARD_ANONYMOUS_JOBS,
        cpuSeconds: set.FORTYARD_ANONYMOUS_CPU_SECONDS,
      },
      projectMiB: set.FORTYARD_ANONYMOUS_PROJECT_MIB,
      seconds: set.FORTYARD_ANONYMOUS_SECONDS,
    },
    queue: { jobs: set.FORTYARD_QUEUE_JOBS, bytes: set.FORTYARD_QUEUE_MIB * 2 ** 20 },
    transferBytes: set.FORTYARD_TRANSFER_MIB * 2 ** 20,
    unservedSeconds: set.FORTYARD_UNSERVED_SECONDS,
    engine: set.FORTYARD_ENGINE,
    wasmConfinement: set.FORTYARD_WASM_CONFINEMENT,
    dockerHost: env.DOCKER_HOST || undefined,
    dockerContext: env.DOCKER_CONTEXT || undefined,
    /** Where the `docker` command keeps its contexts and its logins. */
    dockerFolder: env.DOCKER_CONFIG || join(homedir(), ".docker"),
    baseImage: set.FORTYARD_BASE_IMAGE,
    image: set.FORTYARD_IMAGE,
    /** The version that the id `gfortran` stands for, if the operator has said. */
    gfortran: set.FORTYARD_GFORTRAN as string | undefined,
    /** Empty means all whose images are built. */
    compilers: set.FORTYARD_COMPILERS,
    toolchainsFile: set.FORTYARD_TOOLCHAINS,
    imagePackages: set.FORTYARD_IMAGE_PACKAGES,
    gitHosts: set.FORTYARD_GIT_HOSTS.map((host) => host.toLowerCase()),
    concurrency: set.FORTYARD_CONCURRENCY,
    reservedSlots: set.FORTYARD_RESERVED_SLOTS,
    /** For a worker and its jobs together, in place of what its host or cgroup has. */
    workerMemoryMiB: set.FORTYARD_WORKER_MEMORY_MIB,
    takeoverSeconds: set.FORTYARD_TAKEOVER_SECONDS,
    /** The OCI runtime of the containers, if not the engine's default. */
    runtime: set.FORTYARD_RUNTIME,
    jobCpus: set.FORTYARD_JOB_CPUS,
    jobsPerContainer: set.FORTYARD_ISOLATION === "fresh" ? 1 : set.FORTYARD_JOBS_PER_CONTAINER,
    cacheBytes: set.FORTYARD_CACHE_MIB * 2 ** 20,
    retention: { seconds: Math.ceil(set.FORTYARD_RESULT_DAYS * 86_400), bytes: set.FORTYARD_RESULT_MIB * 2 ** 20 },
    folders: {
      state: xdgFolder(env.XDG_STATE_HOME, ".local/state"),
      data: xdgFolder(env.XDG_DATA_HOME, ".local/share"),
      cache,
      wasm: set.FORTYARD_WASM_FOLDER ?? join(cache, "wasm"),
    },
    /** The most that a request may ask for. */
    maxima: {
      projectMiB: set.FORTYARD_MAX_PROJECT_MIB,
      files: set.FORTYARD_MAX_FILES,
      buildSeconds: set.FORTYARD_MAX_BUILD_SECONDS,
      runSeconds: set.FORTYARD_MAX_RUN_SECONDS,
      totalRunSeconds: set.FORTYARD_MAX_TOTAL_RUN_SECONDS,
      downloadMiB: set.FORTYARD_MAX_DOWNLOAD_MIB,
      memoryMiB: set.FORTYARD_MAX_MEMORY_MIB,
      buildMemoryMiB: set.FORTYARD_MAX_BUILD_MEMORY_MIB,
      outputKiB: set.FORTYARD_MAX_OUTPUT_KIB,
      processes: set.FORTYARD_MAX_PROCESSES,
      workspaceMiB: set.FORTYARD_MAX_WORKSPACE_MIB,
    },
    /** What a request gets when it does not ask. Other limits default to their maximum. */
    defaults: {
      runSeconds: set.FORTYARD_RUN_SECONDS,
      testSeconds: set.FORTYARD_TEST_SECONDS,
      outputKiB: set.FORTYARD_OUTPUT_KIB,
    },
  };
}

export type Config = ReturnType<typeof readConfig>;
export type Quotas = Config["keyQuotas"];
export type Maxima = Config["maxima"];
