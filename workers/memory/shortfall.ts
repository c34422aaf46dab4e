import type { Config } from "../../core/config.ts";
import type { Fit } from "./fit.ts";

const SETTINGS: Record<string, (config: Config) => number> = {
  FORTYARD_CONCURRENCY: ({ concurrency }) => concurrency,
  FORTYARD_RESERVED_SLOTS: ({ reservedSlots }) => reservedSlots,
  FORTYARD_JOB_CPUS: ({ jobCpus }) => jobCpus,
  FORTYARD_MAX_MEMORY_MIB: ({ maxima }) => maxima.memoryMiB,
  FORTYARD_MAX_BUILD_MEMORY_MIB: ({ maxima }) => maxima.buildMemoryMiB,
  FORTYARD_MAX_WORKSPACE_MIB: ({ maxima }) => maxima.workspaceMiB,
};

export interface Shortfall {
  problem: string;
  cure: string;
  /** The operator gave one of the settings that do not fit; the rest are defaults. */
  overrulesOperator: boolean;
}

/** Which settings had to be lowered, if any. */
export function shortfallOf(wanted: Config, { config, memory }: Fit): Shortfall | undefined {
  const lowered = Object.entries(SETTINGS).filter(([, value]) => value(config) < value(wanted));
  if (lowered.length === 0) return undefined;
  const changes = lowered.map(([name, value]) => `${name} from ${value(wanted)} to ${value(config)}`);
  return {
    problem: `${memory.of} has ${memory.miB} MiB of memory, which lowers ${changes.join(", ")}.`,
    cure: "Add memory, or make each job smaller with FORTYARD_MAX_BUILD_MEMORY_MIB, FORTYARD_MAX_MEMORY_MIB and FORTYARD_MAX_WORKSPACE_MIB.",
    overrulesOperator: lowered.some(([name]) => wanted.given.includes(name)),
  };
}
