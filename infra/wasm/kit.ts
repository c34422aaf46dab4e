/** Everything that the Wasm sandbox needs on the host: LLVM from apt, the runtime, and Fortyard's own small parts. */
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Config } from "../../core/config.ts";
import { CurableError, messageOf } from "../../core/errors.ts";
import { version } from "../../core/installation.ts";
import { WasmBinary } from "../../fortran/wasm/binary.ts";
import { ensurePrograms, requirePackagedLlvm } from "../apt.ts";
import { runCommand, type SetUp } from "../commands.ts";
import { buildFolder, C_HEADERS, CLANG, digestOf, ensureRuntime, LLVM, RECIPE, runtimeFolder } from "./runtime.ts";

const C_LIBRARY = "/usr/lib/wasm32-wasi";
const BUILTINS = join(LLVM, "lib/clang/19/lib/wasi/libclang_rt.builtins-wasm32.a");
const EMULATED = ["signal", "getpid", "process-clocks"].map((name) => join(C_LIBRARY, `libwasi-emulated-${name}.a`));
/** Members of the C library that support.c and quad.c replace. */
const REPLACED =
  "sbrk clock fenv fesetround feupdateenv expl expm1l logl log1pl log10l powl sinhl coshl tanhl asinhl acoshl atanhl cexpl csqrtl".split(
    " ",
  );

export interface WasmKit {
  /** Holds the objects and archives to link, signatures.json, `confine` and standby.so. */
  folder: string;
  llvm: string;
  cHeaders: string;
  recipe: string;
}

const llvm = (tool: string) => join(LLVM, "bin", tool);

function kitFor({ folders }: Config): WasmKit {
  const recipe = readdirSync(RECIPE)
    .sort()
    .map((name) => readFileSync(join(RECIPE, name)));
  const digest = digestOf(basename(runtimeFolder(folders.wasm)), version, ...REPLACED, ...recipe);
  return { folder: join(folders.wasm, `kit-${digest}`), llvm: LLVM, cHeaders: C_HEADERS, recipe: RECIPE };
}

export function findWasmKit(config: Config): WasmKit | undefined {
  const kit = kitFor(config);
  return existsSync(kit.folder) ? kit : undefined;
}

/** The folders of kits and runtimes that earlier versions built. */
export function outdatedWasmFolders(config: Config): string[] {
  const { wasm } = config.folders;
  const current = [kitFor(config).folder, runtimeFolder(wasm)];
  const names = existsSync(wasm) ? readdirSync(wasm).filter((name) => /^(kit|runtime)-[\da-f]+$/.test(name)) : [];
  return names.map((name) => join(wasm, name)).filter((folder) => !current.includes(folder));
}

async function assemble(runtime: string, scratch: string, output: string, setUp: SetUp): Promise<void> {
  const run = (...argv: string[]) => runCommand(argv, setUp, output);
  copyFileSync(runtime, join(output, "libfortran.a"));
  copyFileSync(BUILTINS, join(output, "libbuiltins.a"));
  // With crt1-command.o, the linker would run the exit handlers again around each exported function.
  copyFileSync(join(C_LIBRARY, "crt1.o"), join(output, "start.o"));
  await run(llvm("llvm-ar"), "qcsL", "libc.a", join(C_LIBRARY, "libc.a"), ...EMULATED);
  await run(llvm("llvm-ar"), "d", "libc.a", ...REPLACED.map((name) => `${name}.o`));
  for (const name of ["support", "quad"]) {
    await run(
      ...CLANG,
      "-isystem",
      C_HEADERS,
      "-D_WASI_EMULATED_PROCESS_CLOCKS",
      "-O2",
      "-fno-builtin",
      "-c",
      join(RECIPE, `${name}.c`),
    );
  }
  await run(llvm("clang"), "-O2", "-o", "confine", join(RECIPE, "confine.c"));
  await run(llvm("clang"), "-O2", "-shared", "-fPIC", "-o", "standby.so", join(RECIPE, "standby.c"));

  // Linked whole with everything exported, the libraries show each function's signature,
  // and any call among them whose signature is wrong fails here and not in a program.
  const whole = join(scratch, "whole.wasm");
  const options = ["--no-entry", "--export-all", "--allow-undefined", "--fatal-warnings", "--strip-debug"];
  await run(
    llvm("wasm-ld"),
    ...options,
    "-o",
    whole,
    "support.o",
    "quad.o",
    "--whole-archive",
    "libfortran.a",
    "libc.a",
  );
  const signatures = [...new WasmBinary(readFileSync(whole)).exportedSignatures()].filter(
    ([name]) => !name.startsWith("_Z"),
  );
  writeFileSync(join(output, "signatures.json"), JSON.stringify(signatures));
}

export async function ensureWasmKit(config: Config, setUp: SetUp): Promise<WasmKit> {
  requirePackagedLlvm();
  await ensurePrograms(
    ["flang-new-19", "clang-19", "wasm-ld-19", "llvm-addr2line-19", "wasi-libraries", "bwrap", "xz"],
    setUp,
  );
  const kit = kitFor(config);
  try {
    await buildFolder(kit.folder, async (scratch, output) =>
      assemble(await ensureRuntime(config.folders.wasm, setUp), scratch, output, setUp),
    );
    return kit;
  } catch (error) {
    setUp.signal.throwIfAborted();
    throw new CurableError(
      `The Wasm runtime could not be built:\n${messageOf(error)}`,
      "It needs LLVM 19 and its source package from the host's apt sources, as Debian 12 has them, and 1 GB of disk.",
    );
  }
}
