import { expect, it } from "vitest";
import { ScanBudget } from "../../../fortran/scan/budget.ts";
import { readCUnits } from "../../../fortran/scan/c-units.ts";
import { findIncludes } from "../../../fortran/scan/includes.ts";
import { Macros } from "../../../fortran/scan/macros.ts";
import { lines, program } from "../../support/fortran.ts";
import { projectOf } from "../../support/planning.ts";
import { service } from "../../support/service.ts";

function read(text, headers = {}) {
  const project = projectOf({ "a.c": text, ...headers });
  const includes = findIncludes(project, "a.c", "free", [], new ScanBudget(1e8)).all;
  const units = readCUnits("a.c", text, { project, includes, macros: (budget) => new Macros(budget) });
  return { ...units, externals: units.externals.map(({ name }) => name) };
}

it.each([
  ["in K&R style", "int solve_(n, x)\nint *n;\ndouble *x;\n{ return 0; }\n"],
  ["with no type", "solve_(n) int *n; { return 0; }\n"],
  ["after an attribute", '__attribute__((visibility("default"))) void solve_(void) {}\n'],
  ["within a system header's macro", "#include <R.h>\nvoid F77_SUB(solve)(int *n) {}\n"],
  ["with a default argument", "int solve(int n = 1) { return n; }\n"],
  ["in one branch of several", "#ifdef CRAY\nvoid SOLVEC(void)\n#else\nvoid solve_(void)\n#endif\n{}\n"],
  ["after branches that each open a body", "#if A\nint f(int n) {\n#else\nint f() {\n#endif\n}\nvoid solve_() {}\n"],
  ["by a macro that renames it", "#define ENTRY solve_\nvoid ENTRY(void) {}\n"],
  ["by a macro that pastes its name", "#define MAKE(end) \\\n void sol ## end(void) {}\nMAKE(ve_)\n"],
  ["by a header's macro", '#include "a.h"\nvoid ENTRY(void) {}\n', { "a.h": "#define ENTRY solve_\n" }],
  ["by an included template", '#define NAME solve_\n#include "a.h"\n', { "a.h": "void NAME(void) {}\n" }],
])("finds a C function that is defined %s", (_, text, headers = {}) => {
  expect(read(text, headers).externals).toContain("solve");
});

it("leaves out K&R parameters, static functions and what a header only declares or inlines", () => {
  const text = lines('#include "a.h"', "static int hidden(a, b) int a; int b; {}", "f(c, d) int c; int d; {}");
  const header = lines("int declared(void) NOTHROW;", "int unused(void);", "inline int size() { return called(); }");
  const { externals, mentions } = read(text, { "a.h": header });
  expect([externals, mentions.has("called"), mentions.has("unused")]).toEqual([["f"], true, false]);
});

it("takes no type for a definition", () => {
  const header = lines("typedef struct { int x; } point;", "struct grid;", "enum class mode : int { on };");
  const text = lines('#include "a.h"', "using namespace std;", "class A : public B {};", "struct s { int n; } shared;");
  expect(read(text, { "a.h": header }).externals).toEqual(["shared"]);
});

it("a plain tree is linked with the C that it calls, however that is written, and with no other", async () => {
  const files = {
    "names.h": "#define EXPORT(name) c_##name##_\n",
    "made.c": '#include "names.h"\nint EXPORT(four)(void) { return 4; }\n',
    "old.c": "int twice_(n)\nint *n;\n{ return 2 * *n; }\n",
    "other.c": '#include <windows.h>\n#include "names.h"\nint EXPORT(five)(void) { return 5; }\n',
  };
  const source = program("p", "integer c_four, twice", "print '(i0)', twice(c_four())");
  expect((await service.run(source, { files })).run.stdout).toBe("8\n");
});

it("gives up on macros that multiply, and keeps what is written", () => {
  const doubling = Array.from({ length: 30 }, (_, n) => `#define M${n + 1} M${n} M${n}`);
  expect(read(lines(...doubling, "int f() { M30; }")).externals).toEqual(["f"]);
});
