import { placeFault, projectPath } from "./paths.ts";

const LOADS_CODE = "loads a plug-in or runs another program";
const NAMES_A_FILE = "makes the compiler read or write a path of its choosing";

/** Flags whose refusal deserves a reason. Several would otherwise match an allowed pattern. */
const refused: [RegExp, string][] = [
  [/^(-f[\w-]*plugin|-iplugindir|-load$|-wrapper|--?specs|-B|-Q(location|option|install))/, LOADS_CODE],
  [/^-(fuse-ld=(?!(gold|bfd)$)|fcompare-debug|foffload|fmodule-mapper|fself-test|g(cc|xx)-name)/, LOADS_CODE],
  [/^-(X|mllvm|mmlir|W[ap],)/, "passes unchecked options on to another tool"],
  [/^(@|--sysroot|-i(nclude|macros|system|sysroot|dirafter|quote|prefix)|-T)/, NAMES_A_FILE],
  [/^-f(pre-include|intrinsic-modules-path|auto-profile|embed-|profile-(use|dir|note|list))/, NAMES_A_FILE],
  [/^-([cSE]$|o|J|M|module|save-temps|shared$|x$)/, "chooses what is written where, which the action decides"],
  [/^-fdiagnostics-(format|add-output|set-output)/, "changes the messages from which diagnostics are read"],
];

const LINKER_OPTION = String.raw`--(no-)?(as-needed|gc-sections|whole-archive|undefined|fatal-warnings|relax|warn-[a-z-]+)|--(start|end)-group|--allow-multiple-definition|--export-dynamic|-B(static|dynamic|symbolic)|-O\d|-s|-z,[a-z-]+(=\w+)?`;

/** Intel's flags that take a second word. They are held as one, with a space between. */
const INTEL_PAIRS = [
  ..."assume fp-model error-limit real-size integer-size double-size convert reentrancy names".split(" "),
  ..."diag-disable diag-enable diag-error diag-warning diag-error-limit".split(" "),
];
/** These may also stand alone, so the next word is theirs only if it has this shape. */
const INTEL_OPTIONAL_PAIRS = new Map<string, RegExp>([
  ...["warn", "check", "stand", "align", "debug", "fpscomp"].map((name) => [`-${name}`, /^\w/] as const),
  ...["heap-arrays", "extend-source"].map((name) => [`-${name}`, /^\d+$/] as const),
]);
const INTEL_VALUE = String.raw`[ =]\w[\w,=-]*`;

const allowed = [
  new RegExp(`^-(${INTEL_PAIRS.join("|")})${INTEL_VALUE}$`),
  new RegExp(`^(${[...INTEL_OPTIONAL_PAIRS.keys()].join("|")})(${INTEL_VALUE})?$`),
  /^-(no)?(traceback|fpp|save|zero|warn|check|stand|align|implicitnone|auto|recursive|threads|gen-interfaces)$/,
  /^-(auto-scalar|unroll\d*|ipo|standard-semantics|std\d\d|[ri](2|4|8|16)|C[ABU]?|72|80|132|pc(32|64|80))$/,
  /^-(coarray=single|q(no-)?openmp(-simd|-stubs)?|(init|qmkl(-ilp64)?)(=[\w,]+)?)$/,
  // Instruction sets are in capitals. In lower case, GCC would take the word for the name of a language.
  /^-a?x(Host|[A-Z][A-Z\d_,-]+(\.\d)?)$/,
  /^-O(\d|[sgz]|fast)?$/,
  /^-g[\w-]*$/,
  /^--?(std=[\w+]+|pedantic(-errors)?)$/,
  /^-(w|W[\w+=-]*)$/,
  /^-[fm][\w+-]+(=(?!.*\.\.)[\w,.:+-]+)?$/,
  /^-D[A-Za-z_]\w*(\([\w, ]*\))?(=\P{Cc}*)?$/u,
  /^-U[A-Za-z_]\w*$/,
  /^-l\w[\w.+-]*$/,
  /^-(cpp|nocpp|P|undef|traditional(-cpp)?|pipe|pthread|p|pg|s|v|pie|no-pie|rdynamic|static(-[\w+]+)?)$/,
  /^--(coverage|param=[\w-]+=\w+)$/,
  new RegExp(`^-Wl(,(${LINKER_OPTION}))+$`),
];

const takesNextWord = new Map([
  ...["-I", "-L", "-D", "-U", "-l"].map((flag) => [flag, ""] as const),
  ["--param", "="],
  ...INTEL_PAIRS.map((name) => [`-${name}`, " "] as const),
]);

/** Joins two-word flags such as `-I include` into one word, keeping the position of the first. */
export function* joinFlags(flags: readonly string[]): Generator<{ flag: string; index: number }> {
  for (let index = 0; index < flags.length; index++) {
    const flag = flags[index] ?? "";
    const joint = INTEL_OPTIONAL_PAIRS.get(flag)?.test(flags[index + 1] ?? "") ? " " : takesNextWord.get(flag);
    if (joint === undefined || index + 1 === flags.length) yield { flag, index };
    else yield { flag: flag + joint + flags[index + 1], index: index++ };
  }
}

/** One word each, with folders spelled as the project's own paths are. */
export function normalFlags(flags: string[]): string[] {
  return [...joinFlags(flags)].map(({ flag }) =>
    /^-[IL]/.test(flag) ? flag.slice(0, 2) + (projectPath(flag.slice(2)) || ".") : flag,
  );
}

/** As a compiler takes them, with Intel's pairs as two words again. */
export function flagWords(flags: string[]): string[] {
  return flags.flatMap((flag) => (/^-[DIL]/.test(flag) ? flag : flag.split(" ")));
}

/** Why a one-word flag is not allowed, if it is not. */
export function flagFault(flag: string): string | undefined {
  if (takesNextWord.has(flag)) return "needs a value";
  if (/^-[IL]/.test(flag)) {
    const folder = flag.slice(2);
    // GCC reads a leading "=" or "$SYSROOT" as the system root, and "-I-" as a switch.
    const fault = /^[=$~@-]/.test(folder) ? "lies outside the project" : placeFault(folder);
    return fault && `names a folder that ${fault}`;
  }
  const reason = refused.find(([pattern]) => pattern.test(flag))?.[1];
  if (reason) return reason;
  if (allowed.some((pattern) => pattern.test(flag))) return undefined;
  if (/\s/.test(flag)) return "holds several words; give each as its own item";
  if (flag.includes("/")) return "names a path outside the project, or one that only -I and -L may name";
  return "is not among the allowed flags";
}
