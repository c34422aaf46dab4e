import type { Statement } from "./statements.ts";

export interface Named {
  name: string;
  path: string;
  line: number;
}

/** What a source file offers to others, and what it takes from them. Fortran names are in lower case. */
export interface Units {
  /** Modules by name, and submodules as `ancestor@name`. */
  provides: Named[];
  /** Modules used, and the parent of each submodule. `use, intrinsic` is left out. */
  uses: Named[];
  /** Names that the linker sees: external procedures, entries, and binding labels. */
  externals: Named[];
  /** A main program. One without a PROGRAM statement has an empty name. */
  program?: Named;
  blockData: boolean;
  /** Something in it has the attribute `bind(c)`. */
  bindsC?: boolean;
  /** Names that may stand for something in another file: whatever is called, subscripted or declared external. */
  mentions: Set<string>;
  /** Those of them that are declared external, or have an interface body. */
  declared: Set<string>;
  /** Its module procedures and internal procedures, which hide an external of the same name unless it is declared. */
  contained: Set<string>;
  /** The names in a first statement that fits no program unit; one may be what a mistyped header was to define. */
  garbled: string[];
}

interface Scope {
  kind: "unit" | "block data" | "interface";
  /** Procedures may begin here. */
  contains: boolean;
}

/** A statement is known by its start, and the patterns would be slow on one without end. */
const LONGEST_SHAPE = 1000;
const NAME = "[a-z][\\w$]*";
const TYPE = "integer|real|doubleprecision|doublecomplex|complex|character|logical|byte|type|class";
const PREFIXES = `(?:recursive|non_recursive|pure|impure|simple|elemental|module|attributes|${TYPE}|\\(\\)|\\*\\d*){0,12}`;

const pattern = (source: string) => new RegExp(source.replaceAll("NAME", NAME));
const patterns = {
  use: pattern("^use(?:,(intrinsic|non_intrinsic)::|::)?(NAME)(?:,|$)"),
  module: pattern("^module(NAME)$"),
  submodule: pattern("^submodule\\((NAME)(?::(NAME))?\\)(NAME)$"),
  program: pattern("^program(NAME)$"),
  blockData: pattern("^blockdata(NAME)?$"),
  subroutine: pattern(`^${PREFIXES}subroutine(NAME)(?!.*=)`),
  // Some compilers let a length follow the name: `real function f*8(x)`.
  function: pattern(`^${PREFIXES}function(NAME)(?:\\*\\d+)?\\(\\)(?!.*=)`),
  separateProcedure: pattern("^moduleprocedure(NAME)$"),
  entry: pattern("^entry(NAME)(?!.*=)"),
  interface: pattern("^(?:abstract)?interface(?:NAME(?:\\(\\))?)?$"),
  endInterface: pattern("^endinterface(?:NAME(?:\\(\\))?)?$"),
  endUnit: pattern("^end(?:(?:program|module|submodule|subroutine|function|procedure)(?:NAME)?)?$"),
  endBlockData: pattern("^endblockdata(?:NAME)?$"),
  endType: pattern("^endtype(?:NAME)?$"),
  // How a main program with no PROGRAM statement can begin.
  opening: pattern(
    `^(?:${TYPE}|use|implicit|parameter|dimension|common|data|external|intrinsic|save|interface|abstract|enum|procedure|namelist|format|equivalence|print|write|read|open|call|do|if|block|associate|select|allocate|stop|error|continue|goto|contains|end|NAME(?:\\(\\)|%NAME)*[=:])`,
  ),
};

/** Empties each outermost pair of parentheses, so that patterns need not look inside them. */
function outline(squeezed: string): string {
  if (!squeezed.includes("(")) return squeezed;
  let depth = 0;
  return squeezed.replace(/[()]|[^()]+/g, (part) => {
    if (part === "(") return depth++ === 0 ? part : "";
    if (part === ")") return --depth === 0 ? part : "";
    return depth > 0 ? "" : part;
  });
}

/**
 * Follows the nesting of program units. Blanks mean nothing in fixed form, so statements are matched without
 * them; where that is ambiguous (`module procedures`, `real function_values(3)`), the scope decides.
 */
export class UnitReader {
  readonly units: Units = {
    provides: [],
    uses: [],
    externals: [],
    blockData: false,
    mentions: new Set(),
    declared: new Set(),
    contained: new Set(),
    garbled: [],
  };
  private readonly scopes: Scope[] = [];

  add(statement: Statement): void {
    const squeezed = statement.text.replace(/\s+/g, "");
    const shape = outline(squeezed).slice(0, LONGEST_SHAPE);
    const at = (name: string): Named => ({ name, path: statement.path, line: statement.line });
    const names = statement.text.match(/[a-z][\w$]*/g) ?? [];
    const declares = /^external|,external|^procedure\(|bind\(c/.test(squeezed);
    if (squeezed.includes("bind(c")) this.units.bindsC = true;
    const applied = declares ? names : statement.text.match(/(?<![\w$%])[a-z][\w$]*(?=\s*\()/g);
    for (const name of applied ?? []) this.mention(name, declares);
    const called = shape.match(/^(?:if\(\))?(?:call|external)([\w$]+)/)?.[1];
    if (called) this.mention(called, declares);
    const label = /bind\(c,name=''\)/.test(squeezed) ? statement.strings.at(-1)?.trim().toLowerCase() : undefined;
    if (label) this.mention(label, true);

    const scope = this.scopes.at(-1);
    const procedure = !scope || scope.contains ? this.procedureName(shape, scope) : undefined;
    if (procedure) {
      const visible = !scope || (scope.kind !== "interface" && squeezed.includes("bind(c"));
      if (scope?.kind === "interface") this.mention(procedure, true);
      else if (scope && !visible && !shape.startsWith("module")) this.units.contained.add(procedure);
      if (visible) this.units.externals.push(at(label ?? procedure));
      this.scopes.push({ kind: "unit", contains: false });
    } else if (scope) this.addInside(scope, shape, at);
    else if (!this.beginUnit(squeezed, at)) {
      if (patterns.opening.test(shape)) this.units.program ??= at("");
      else this.units.garbled.push(...names.slice(0, 16));
      this.scopes.push({ kind: "unit", contains: false });
      this.add(statement);
    }
  }

  private mention(name: string, isDeclaration: boolean): void {
    this.units.mentions.add(name);
    if (isDeclaration) this.units.declared.add(name);
  }

  private procedureName(shape: string, scope: Scope | undefined): string | undefined {
    if (!scope && shape.startsWith("module")) return undefined;
    const separate = scope?.kind === "unit" ? shape.match(patterns.separateProcedure) : null;
    return (separate ?? shape.match(patterns.subroutine) ?? shape.match(patterns.function))?.[1];
  }

  private beginUnit(squeezed: string, at: (name: string) => Named): boolean {
    const module = squeezed.match(patterns.module)?.[1];
    const program = squeezed.match(patterns.program)?.[1];
    const [, ancestor, parent, submodule] = squeezed.match(patterns.submodule) ?? [];
    const blockData = patterns.blockData.test(squeezed);
    if (module) this.units.provides.push(at(module));
    else if (program) this.units.program = at(program);
    else if (ancestor) {
      this.units.provides.push(at(`${ancestor}@${submodule}`));
      this.units.uses.push(at(parent ? `${ancestor}@${parent}` : ancestor));
    } else if (blockData) this.units.blockData = true;
    else return false;
    this.scopes.push({ kind: blockData ? "block data" : "unit", contains: false });
    return true;
  }

  private addInside(scope: Scope, shape: string, at: (name: string) => Named): void {
    const [, nature, used] = shape.match(patterns.use) ?? [];
    const entry = this.scopes.length === 1 ? shape.match(patterns.entry)?.[1] : undefined;
    if (used) {
      if (nature !== "intrinsic") this.units.uses.push(at(used));
    } else if (entry) this.units.externals.push(at(entry));
    else if (shape === "contains") scope.contains = true;
    else if (patterns.endType.test(shape)) scope.contains = scope.kind === "interface";
    else if (patterns.interface.test(shape)) this.scopes.push({ kind: "interface", contains: true });
    else if (scope.kind === "interface") {
      if (patterns.endInterface.test(shape)) this.scopes.pop();
    } else if (patterns.endUnit.test(shape) || (scope.kind === "block data" && patterns.endBlockData.test(shape))) {
      this.scopes.pop();
    }
  }
}
