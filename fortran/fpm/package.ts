import { posix } from "node:path";
import { flagFault, normalFlags } from "../../core/flags.ts";
import type { Diagnostic } from "../../core/job.ts";
import type { Program } from "../plan/plan.ts";
import type { Project } from "../project.ts";
import { splitWords } from "../shell-words.ts";
import { type Selection, selectLayers } from "./features.ts";
import { MANIFEST, ManifestFile } from "./manifest.ts";
import type { Feature } from "./schema.ts";

export const ROLES = {
  app: { key: "executable", folder: "app", auto: "auto-executables", suffix: "" },
  example: { key: "example", folder: "example", auto: "auto-examples", suffix: "-demo" },
  test: { key: "test", folder: "test", auto: "auto-tests", suffix: "-test" },
} as const satisfies Record<Program["role"], object>;

/** A manifest with its chosen features applied. */
export class Package {
  readonly file: ManifestFile;
  readonly layers: Feature[];

  /** `extra` is what the package that depends on this one adds to it. */
  constructor(
    private readonly project: Project,
    readonly folder: string,
    selection: Selection,
    compilerNames: string[],
    extra: Feature = {},
  ) {
    this.file = new ManifestFile(project, posix.join(folder, MANIFEST));
    this.layers = [...selectLayers(this.file, selection, compilerNames), extra];
  }

  get name(): string {
    return this.file.content.name;
  }

  last<Value>(read: (layer: Feature) => Value | undefined): Value | undefined {
    return this.layers.map(read).findLast((value) => value !== undefined);
  }

  all<Value>(read: (layer: Feature) => Value[] | undefined): Value[] {
    return this.layers.flatMap((layer) => read(layer) ?? []);
  }

  /** A path from the manifest as a path in the project. */
  path(...steps: string[]): string {
    return posix.join(this.folder, ...steps.map((step) => step.replaceAll("\\", "/"))).replace(/\/$/, "");
  }

  words(key: "flags" | "c-flags" | "cxx-flags" | "link-time-flags"): string[] {
    return this.all((layer) => splitWords(layer[key] ?? ""));
  }

  /** Flags as fpm would mean them, if it were run in this package's folder. */
  fromHere(words: string[]): string[] {
    return normalFlags(words).map((flag) => (/^-[IL]/.test(flag) ? flag.slice(0, 2) + this.path(flag.slice(2)) : flag));
  }

  get usesPreprocessor(): boolean {
    return this.layers.some((layer) => layer.preprocess?.cpp);
  }

  /** Only a monolithic library loses the modules that no program uses. */
  get isPruned(): boolean {
    return (this.last((layer) => layer.library?.type) ?? []).every((type) => type === "monolithic");
  }

  macroFlags(): string[] {
    const macros = this.all((layer) => layer.preprocess?.cpp?.macros);
    const flags = macros.map((macro) => `-D${splitWords(macro.replace("{version}", () => this.version())).join(" ")}`);
    return this.allowed(flags, ["preprocess", "cpp", "macros"]);
  }

  libraryFlags(libraries: string[]): string[] {
    return this.allowed(
      libraries.map((name) => `-l${name}`),
      ["link"],
    );
  }

  /** Keys that fpm knows and that change nothing here. */
  notices(): Diagnostic[] {
    const preprocessors = this.all((layer) => Object.keys(layer.preprocess ?? {})).filter((name) => name !== "cpp");
    const installs = this.layers.some((layer) => Object.values(layer.install ?? {}).some(Boolean));
    const notices: [applies: unknown, key: string[], Diagnostic["severity"], string][] = [
      [
        this.last((layer) => layer.library?.["build-script"]),
        ["library", "build-script"],
        "warning",
        "not run; the sources are built directly.",
      ],
      [
        this.last((layer) => layer.preprocess?.cpp?.directories),
        ["preprocess", "cpp", "directories"],
        "warning",
        "not supported; every file is preprocessed.",
      ],
      [
        this.last((layer) => layer.build?.["module-naming"]),
        ["build", "module-naming"],
        "note",
        "module names are not checked.",
      ],
      [
        this.last((layer) => layer.library?.type)?.includes("shared"),
        ["library", "type"],
        "note",
        "the library is linked statically.",
      ],
      [installs && this.folder === ".", ["install"], "note", "nothing is installed."],
    ];
    return [
      ...notices
        .filter(([applies]) => applies)
        .map(([, key, severity, message]) => this.file.diagnostic(severity, key, message)),
      ...preprocessors.map((name) =>
        this.file.diagnostic("warning", ["preprocess", name], "not supported; only cpp is."),
      ),
    ];
  }

  /** The key may name a file that holds it. */
  private version(): string {
    const { version } = this.file.content;
    const path = this.path(version);
    return this.project.has(path) ? this.project.peek(path).trim() : version;
  }

  private allowed(flags: string[], key: string[]): string[] {
    const refused = flags.find(flagFault);
    if (refused) throw this.file.refuse(key, `${JSON.stringify(refused.slice(2))} is not a valid name.`);
    return flags;
  }
}
