/** Finds out which libraries and build tools a sandbox has. */
import { BUILD_TOOLS } from "../fortran/kinds/kind.ts";
import { LIBRARIES, suits } from "../fortran/libraries/catalogue.ts";
import type { InstalledLibrary, Library } from "../fortran/libraries/library.ts";
import { splitWords } from "../fortran/shell-words.ts";
import type { Toolchain } from "../fortran/toolchains/toolchain.ts";

/** Four lines for each package and library that it is given: the version, the two sets of flags, and the symbols. */
const SURVEY = `
while [ $# -gt 0 ]; do
  if pkg-config --modversion "$1" 2>/dev/null; then
    echo $(PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 pkg-config --cflags "$1")
    echo $(pkg-config --libs "$1")
    echo $([ -z "$2" ] || nm -D --defined-only "$(gcc -print-file-name="$2")" | sed -n 's/.* T \\([a-z0-9_]*\\)_$/\\1/p')
  else printf '\\n\\n\\n\\n'; fi
  shift 2
done`;

function installed(library: Library, [version = "", cflags = "", libs = "", symbols]: string[]): InstalledLibrary[] {
  if (!version) return [];
  const compile = splitWords(cflags);
  const link = splitWords(libs).filter((flag) => !flag.startsWith("-Wl,-z"));
  return [
    {
      name: library.name,
      version: version.replace(/\+.*/, ""),
      folders: compile.filter((flag) => flag.startsWith("-I")).map((flag) => flag.slice(2)),
      compile: [...(library.compile ?? []), ...compile.filter((flag) => /^-[Df]/.test(flag))],
      link: [...(library.link ?? []), ...link],
      symbols: symbols ? ` ${symbols} ` : undefined,
    },
  ];
}

/** `ask` runs a command in the sandbox, and gives its output. */
export async function surveyLibraries(
  { dialect }: Toolchain,
  ask: (argv: string[]) => Promise<string>,
): Promise<InstalledLibrary[]> {
  const fitting = LIBRARIES.filter((library) => suits(library, dialect.names[0] ?? ""));
  const packaged = fitting.filter(({ pkgConfig }) => pkgConfig);
  const names = packaged.flatMap(({ pkgConfig = "", symbolsOf = "" }) => [pkgConfig, symbolsOf]);
  const lines = (await ask(["sh", "-c", SURVEY, "survey", ...names])).split("\n");
  return [
    ...packaged.flatMap((library, index) => installed(library, lines.slice(4 * index))),
    ...fitting.filter(({ pkgConfig }) => !pkgConfig).map(({ name }) => ({ name, folders: [], compile: [], link: [] })),
  ];
}

export async function surveyTools(ask: (argv: string[]) => Promise<string>): Promise<string[]> {
  const script = 'for tool; do if command -v "$tool" >/dev/null; then echo "$tool"; fi; done';
  return (await ask(["sh", "-c", script, "survey", ...BUILD_TOOLS])).split("\n").filter(Boolean);
}
