import { Command, InvalidArgumentError } from "commander";
import { version } from "../core/installation.ts";
import type { AnswerOptions } from "./commands/answer.ts";
import type { InitOptions } from "./commands/init.ts";
import { addJobCommand, collect } from "./job-commands.ts";
import { withLifecycle } from "./lifecycle.ts";

// Commands are loaded when chosen: the server's libraries would treble the start-up time of a client.
const service =
  (sides: { api: boolean; worker: boolean }) =>
  async ({ healthFile }: { healthFile?: string }) =>
    (await import("./commands/serve.ts")).serve(sides, healthFile);

function wholeNumber(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number above 0.");
}

function addKeyCommands(program: Command): void {
  const load = () => import("./commands/keys.ts");
  const keys = program.command("keys").description("create, list and revoke API keys");
  keys
    .command("create")
    .description("make a key, and print it this once")
    .argument("[name]", "whom or what it is for")
    .option("--requests-per-minute <n>", "in place of FORTYARD_KEY_REQUESTS_PER_MINUTE", wholeNumber)
    .option("--jobs <n>", "jobs in flight, in place of FORTYARD_KEY_JOBS", wholeNumber)
    .option("--cpu-seconds <n>", "in an hour, in place of FORTYARD_KEY_CPU_SECONDS", wholeNumber)
    .option("--json", "print the key's record too")
    .action(async (name, options) => (await load()).createKey(name, options));
  keys
    .command("list", { isDefault: true })
    .description("show the keys, without their secrets")
    .option("--json", "print them as JSON")
    .action(async (options) => (await load()).listKeys(options));
  keys
    .command("revoke")
    .description("refuse a key from now on, and cancel its jobs")
    .argument("<key>", "its id or its name")
    .action(async (which: string) => (await load()).revokeKey(which));
}

export function buildProgram(): Command {
  const program = new Command("fortyard")
    .description("Build, run and test Fortran in a sandbox.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("(--help shows the usage)")
    .addHelpText("after", "\nExit codes: 0 ok, 1 the submitted code failed, 2 a fault of usage or of the service.");

  addJobCommand(program, "check", "report errors and warnings without building");
  addJobCommand(program, "build", "compile and link");
  addJobCommand(program, "run", "build and run a program");
  addJobCommand(program, "test", "build and run a project's tests");
  program
    .command("init")
    .description("write a fortyard.toml from a project's build files and workflows")
    .argument("[folder]", "the project", ".")
    .option("--force", "replace the one that is there")
    .option("--exclude <glob>", "leave these files out; may be repeated", collect)
    .option("--url <url>", "the service to ask for its compilers (default: FORTYARD_URL, or http://127.0.0.1:7790)")
    .action(async (folder: string, options: InitOptions) => (await import("./commands/init.ts")).init(folder, options));
  program
    .command("answer")
    .description("reproduce a forum post's Fortran, explain the fault and offer a checked fix")
    .argument("<file>", "the post, as Markdown, HTML or plain text; - is standard input")
    .option("-c, --compiler <ids>", "compilers, with commas; the first decides the outcome (default: all)")
    .option("--url <url>", "the service (default: FORTYARD_URL, or http://127.0.0.1:7790)")
    .option("--json", "print the answer as JSON, in place of the reply")
    .action(async (file: string, options: AnswerOptions) =>
      (await import("./commands/answer.ts")).answer(file, options),
    );

  program
    .command("serve")
    .description("set everything up, and run the API and a worker")
    .action(service({ api: true, worker: true }));
  program
    .command("api")
    .description("run the API alone")
    .action(service({ api: true, worker: false }));
  program
    .command("worker")
    .description("run a worker alone")
    .option("--health-file <path>", "rewrite this file every 3 seconds while Redis and a sandbox answer")
    .action(service({ api: false, worker: true }));
  program
    .command("doctor")
    .description("check this machine, and name each missing piece and its cure")
    .option("-c, --compiler <id>", "also run the conformance suite on this compiler")
    .action(async ({ compiler }: { compiler?: string }) => {
      process.exitCode = await (await import("./commands/doctor.ts")).doctor(compiler);
    });

  addKeyCommands(program);
  const images = program.command("images").description("list and build the compilers' sandbox images");
  images
    .command("list", { isDefault: true })
    .description("show which are built")
    .action(async () => (await import("./commands/images.ts")).listImages());
  images
    .command("build")
    .description("build images; running workers pick them up")
    .argument(
      "<ids...>",
      "gfortran, gfortran-11 to gfortran-16, flang, lfortran, ifx, wasm, or one of FORTYARD_TOOLCHAINS",
    )
    .action(async (ids: string[]) => {
      process.exitCode = await (await import("./commands/images.ts")).buildImages(ids);
    });
  images
    .command("prune")
    .description("remove the images of earlier versions and settings")
    .argument("[ids...]", "only these compilers' (default: all)")
    .action(async (ids: string[]) => (await import("./commands/images.ts")).pruneImages(ids));
  images
    .command("offline")
    .description("build a stand-in for the images that docker-compose.yml pulls, and print its settings")
    .action(async () => {
      const { provideOfflineSettings } = await import("../infra/offline-image.ts");
      await withLifecycle(async (lifecycle) => console.log(await provideOfflineSettings(lifecycle)));
    });
  return program;
}
