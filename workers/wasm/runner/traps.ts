import type { Ending } from "./messages.ts";

const MISMATCH =
  "A procedure was called with other arguments than it takes, for another result type than it returns, or through a null pointer. Wasm checks every call; a container compiler may let it pass.";

/** The stubs that trap in place of a call whose signature is wrong: the linker's between files, the compiler's within one. */
const MISMATCH_STUB = /^\s+at ((\S+\.)?signature_mismatch:|\S+_bitcast_invalid)/m;

/** V8's words for a trap, with the signal that the same fault raises natively. */
const traps: [RegExp, Pick<Ending, "signal" | "trap">][] = [
  [/by zero|divide result unrepresentable/, { signal: "SIGFPE" }],
  [/signature mismatch|table index/, { signal: "SIGSEGV", trap: MISMATCH }],
  [/out of bounds|outside (the|of buffer) bounds|Maximum call stack/, { signal: "SIGSEGV" }],
  [/unreachable/, { signal: "SIGABRT" }],
];

/** Nothing, for an error that is not the program's. */
export function describeTrap(error: unknown): Pick<Ending, "signal" | "trap"> | undefined {
  if (!(error instanceof Error)) return undefined;
  if (MISMATCH_STUB.test(error.stack ?? "")) return { signal: "SIGSEGV", trap: MISMATCH };
  return traps.find(([pattern]) => pattern.test(error.message))?.[1];
}

/** The error's Wasm frames as addresses in the debug information, innermost first. */
export function addressesOf(error: unknown, codeStart: number): string[] {
  const frames = error instanceof Error ? (error.stack ?? "").matchAll(/wasm-function\[\d+\]:(0x[\da-f]+)/g) : [];
  return [...frames].map(([, offset]) => `0x${(Number(offset) - codeStart).toString(16)}`);
}
