import { type Command, InvalidArgumentError, Option } from "commander";
import type { ProjectKind } from "../core/job.ts";
import type { JobOptions } from "./job-request.ts";

const KINDS: ProjectKind[] = ["plain", "fpm", "cmake", "make", "meson", "autotools", "script"];

export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number above 0.");
}

function notNegative(text: string): number {
  if (text.trim() && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must be a number, 0 or more.");
}

export function addJobCommand(program: Command, action: JobOptions["action"], description: string): void {
  const command = program
    .command(action)
    .description(description)
    .argument("<paths...>", "source files, data files and folders, or one archive")
    .option("-c, --compiler <ids>", "a compiler (default: gfortran), or several to compare, with commas")
    .addOption(
      new Option("-p, --profile <name>", "debug adds run-time checks, release optimises, project adds nothing").choices(
        ["debug", "release", "project"],
      ),
    )
    .option("-f, --flag <flag>", "a compiler flag; may be repeated", collect)
    .option("--flags <flags>", "compiler flags, separated by spaces", collect)
    .option("-t, --target <name>", "which program or test, where there are several")
    .addOption(new Option("-k, --kind <kind>", "how to build it (default: detected)").choices(KINDS))
    .option("--root <folder>", "where, within the files, the build starts")
    .option("--exclude <glob>", "leave these files out; may be repeated", collect)
    .option("--var <name=value>", "a variable of CMake, Make or configure, or a Meson option; may be repeated", collect)
    .option("--build-target <name>", "a CMake, Make or Meson target to build; may be repeated", collect)
    .option("--features <names>", "fpm features, with commas")
    .option("--fpm-profile <name>", "a profile of fpm.toml")
    .option("--build-seconds <n>", "time limit of the build", positive);
  const runs = action === "run" || action === "test";
  if (action === "test") {
    command
      .option("--tests <glob>", "run only the tests of this name; may be repeated", collect)
      .option("--exclude-tests <glob>", "leave out the tests of this name; may be repeated", collect)
      .option("--label <name>", "run only the tests with this label or suite; may be repeated", collect)
      .option("--exclude-label <name>", "leave out the tests with this label or suite; may be repeated", collect)
      .option("-j, --parallel <n>", "how many tests may run at once (default: 1)", positive)
      .option("--require-tests", "fail if no test ran (default: if the project shows signs of tests)")
      .option("--no-require-tests", "pass even if no test ran");
  }
  if (runs) {
    command
      .usage("[options] <paths...> [-- <program arguments...>]")
      .option("--stdin <file>", `the program's input${action === "run" ? " (default: what is piped in)" : ""}`)
      .option("--cases <file>", "a JSON list of inputs and expected outputs for one program")
      .option("-o, --output <glob>", "download the written files that match; may be repeated", collect)
      .option("--output-dir <folder>", "where downloads go", "fortyard-output")
      .option("--coverage <file>", "measure line coverage, and write it as lcov")
      .option("--ranks <n>", "MPI ranks, or coarray images", positive)
      .option("--repeat <n>", "run this many times, and report the spread of the timing", positive)
      .option("--tolerance <x>", "how far compilers' numbers may differ (default: 1e-6)", positive)
      .option("-v, --verbose", "show tests' output as they run")
      .option("--run-seconds <n>", "time limit of each run", positive)
      .option("--memory-mib <n>", "memory limit of each run", positive)
      .option("--output-kib <n>", "limit of each output stream", positive)
      .optionsGroup("Timing against a baseline:")
      .option("--save-baseline <file>", "write the repeated timings, if everything passes")
      .option("--baseline <file>", "compare them with those that were saved")
      .option("--fail-on-slowdown", "exit with 1 if a run is slower beyond the noise")
      .option("--margin <percent>", "a slowdown that does not count (default: 20)", notNegative)
      .addOption(new Option("--clock <name>", "which time to judge (default: cpu)").choices(["cpu", "wall"]));
  }
  command
    .optionsGroup("Reports:")
    .option("--junit <file>", "write JUnit XML")
    .option("--sarif <file>", "write SARIF 2.1.0")
    .option("--code-quality <file>", "write a GitLab Code Quality report")
    .option("--json", "print the job as JSON, and nothing else")
    .optionsGroup("The service:")
    .option("--url <url>", "the service (default: FORTYARD_URL, or http://127.0.0.1:7790)")
    .option("--retry-seconds <n>", "how long it may be away or busy (default: 60)", notNegative)
    .action(async (operands: string[], options: Omit<JobOptions, "action" | "args">) => {
      const dashes = process.argv.indexOf("--");
      const afterDashes = runs && dashes >= 0 ? process.argv.length - dashes - 1 : 0;
      // With no path before it, `--` only marks that a name with a leading dash is no option.
      const split = operands.length - afterDashes || operands.length;
      const { submit } = await import("./commands/job.ts");
      process.exitCode = await submit(operands.slice(0, split), { ...options, action, args: operands.slice(split) });
    });
}
