import { CommanderError } from "commander";
import { CurableError, messageOf } from "../core/errors.ts";
import { annotation } from "./ci/annotations.ts";
import { EXIT } from "./exit-codes.ts";
import { buildProgram } from "./program.ts";
import { printCommands, underGitHub, warn } from "./report/streams.ts";

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usageOrService;
  if (error instanceof CurableError) warn(error.message);
  else console.error("fortyard:", error);
  if (underGitHub) printCommands("stderr", [annotation({ severity: "error", message: messageOf(error) }, "Fortyard")]);
  return EXIT.usageOrService;
}

// A reader that has gone, as after `| head`, is no reason to leave a job or a service behind.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
