import { type Finding, IrModule, type Pass, type PassContext } from "./module.ts";
import { adaptCalls } from "./passes/adapters.ts";
import { checkAggregateResults } from "./passes/aggregate-results.ts";
import { markCommonBlocks } from "./passes/common-blocks.ts";
import { trapDivisionByZero } from "./passes/division.ts";
import { keepProcedureNames } from "./passes/frame-names.ts";
import { wrapMain } from "./passes/main.ts";
import { trapNullAccesses } from "./passes/null-accesses.ts";
import { padPointerComponents, padPointerConstants } from "./passes/pointer-slots.ts";
import { hideWorkspace } from "./passes/source-paths.ts";
import { renameSymbols } from "./passes/symbols.ts";
import { retarget } from "./passes/target.ts";
import { replaceTrampolines } from "./passes/trampolines.ts";
import { findUnsupported } from "./passes/unsupported.ts";

/** Passes that look for calls by name come before those that rename them, and sizes are taken after padding. */
const passes: Pass[] = [
  hideWorkspace,
  findUnsupported,
  retarget,
  keepProcedureNames,
  padPointerComponents,
  padPointerConstants,
  markCommonBlocks,
  trapNullAccesses,
  trapDivisionByZero,
  checkAggregateResults,
  replaceTrampolines,
  wrapMain,
  renameSymbols,
  adaptCalls,
];

/** A finding as flang itself would print it, placed by the instruction's debug information. */
function describe({ severity, message, instruction }: Finding, module: IrModule): string {
  const node = (id: string | undefined) => (id && module.lines.find((line) => line.startsWith(`${id} = `))) || "";
  const field = (text: string, name: string) => text.match(new RegExp(`\\b${name}: ("[^"]*"|[^,)]+)`))?.[1];
  const unescaped = (text = '""') =>
    Buffer.from(
      text.slice(1, -1).replace(/\\([\dA-F]{2})/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16))),
      "latin1",
    ).toString();
  const location = node(instruction.match(/!dbg (!\d+)/)?.[1]);
  const file = node(field(node(field(location, "scope")), "file"));
  const path = `${unescaped(field(file, "directory"))}/${unescaped(field(file, "filename"))}`;
  return `${file ? `${path}:${field(location, "line")}:${field(location, "column") ?? 1}: ` : ""}${severity}: ${message}`;
}

/** Turns flang 19's unoptimised IR for aarch64 into IR for wasm32. There is none if a message is an error. */
export function rewriteForWasm(text: string, context: PassContext): { ir?: string; messages: string[] } {
  const module = new IrModule(text);
  for (const pass of passes) pass(module, context);
  const messages = module.findings.map((finding) => describe(finding, module));
  return module.findings.some(({ severity }) => severity === "error") ? { messages } : { ir: String(module), messages };
}
