import { describe, expect, it } from "vitest";
import { lines, module, program, verdicts } from "../../support/fortran.ts";
import { plan } from "../../support/planning.ts";
import { errorsOf, service } from "../../support/service.ts";

const manifest = (...rest) => lines('name = "pkg"', ...rest);
const names = (planned) => planned.programs.map(({ name }) => name);
const printed = async (files, request = {}) => {
  const result = await service.submit({ files, ...request });
  return result.runs[0]?.stdout ?? result.diagnostics;
};

describe("discovery", () => {
  const tree = {
    ...Object.fromEntries(
      ["app/main", "app/deep/tool", "example/main", "test/main", "test/check", "src/dropped"].map((path) => [
        `${path}.f90`,
        program("x"),
      ]),
    ),
    "app/.hidden/a.f90": program("x"),
    "app/other.f95": program("x"),
  };

  it("names programs after the package or their file, and builds tests only to test", () => {
    const files = { ...tree, "fpm.toml": manifest() };
    expect(names(plan(files, { action: "build" }))).toEqual(["pkg", "tool", "pkg-demo"]);
    expect(names(plan(files, { action: "test" }))).toEqual(["pkg", "tool", "pkg-demo", "pkg-test", "check"]);
    expect(names(plan(files, { target: "pkg-demo" }))).toEqual(["pkg-demo"]);
  });

  it("adds and renames explicit targets, and can be turned off", () => {
    const toml = manifest(
      "build.auto-tests = false",
      "build.auto-examples = false",
      "[[test]]",
      'name = "unit"',
      'main = "check.f90"',
      "[[executable]]",
      'name = "renamed"',
      'source-dir = "app/deep"',
      'main = "tool.f90"',
    );
    expect(names(plan({ ...tree, "fpm.toml": toml }, { action: "test" }))).toEqual([
      "renamed",
      "main",
      "pkg-demo",
      "unit",
    ]);
  });
});

describe("pruning and linking", () => {
  const files = {
    "fpm.toml": manifest(),
    "src/used.f90": module("used"),
    "src/unused.f90": module("unused"),
    "src/loose.f90": `${module("loose", "use base")}subroutine s\nend\n`,
    "src/base.f90": module("base"),
    "app/main.f90": program("p", "use used"),
  };
  const built = (tree) => plan(tree, { action: "build" }).order.toSorted();

  it("drops unused modules, but not files with code outside a module", () => {
    expect(built(files)).toEqual(["app/main.f90", "src/base.f90", "src/loose.f90", "src/used.f90"]);
  });

  it("keeps the whole library when there is no program, or when it is not monolithic", () => {
    const { "app/main.f90": _, ...library } = files;
    expect(built(library)).toContain("src/unused.f90");
    expect(built({ ...files, "fpm.toml": manifest('library.type = "static"') })).toContain("src/unused.f90");
  });

  it("builds a package of headers alone, but not one of nothing", () => {
    expect(built({ "fpm.toml": manifest(), "include/a.h": "" })).toEqual([]);
    expect(plan({ "fpm.toml": manifest() }, { action: "build" }).refused[0].message).toContain("no library sources");
  });

  it("links each program with the submodule in its own folder", async () => {
    const app = (name) => ({
      [`test/${name}/${name}.f90`]: program(name, "use parent", "call speak"),
      [`test/${name}/impl.f90`]: lines(
        `submodule (parent) ${name}_impl`,
        "contains",
        "module procedure speak",
        `print '(a)', '${name}'`,
        "end procedure",
        "end",
      ),
    });
    const parent = module("parent", "interface", "module subroutine speak", "end subroutine", "end interface");
    const { runs } = await service.submit({
      files: { "fpm.toml": manifest(), "src/parent.f90": parent, ...app("one"), ...app("two") },
      action: "test",
    });
    expect(runs.map(({ stdout }) => stdout)).toEqual(["one\n", "two\n"]);
  });

  it("does not let the library use a test's module, and finds a duplicate that nothing uses", () => {
    const reaching = plan(
      { ...files, "src/used.f90": module("used", "use helper"), "test/helper.f90": module("helper") },
      { action: "build" },
    );
    expect(reaching.refused).toMatchObject([
      { file: "src/used.f90", line: 2, message: expect.stringContaining("test/helper.f90") },
    ]);
    expect(plan({ ...files, "src/again.f90": module("unused") }).refused[0].message).toContain(
      "src/again.f90 and src/unused.f90",
    );
  });

  it("links C, LAPACK and OpenMP as the manifest asks", async () => {
    const main = program(
      "p",
      "use omp_lib",
      "real(8), external :: ddot",
      "integer, external :: from_c",
      "call omp_set_num_threads(3)",
      "print '(3(i0, 1x))', nint(ddot(1, [2d0], 1, [3d0], 1)), omp_get_max_threads(), from_c()",
    );
    const tree = {
      "app/main.f90": main,
      "src/c.c": '#include "v.h"\nint from_c_(void) { return V + W; }\n',
      "include/v.h": "#define V 4\n",
    };
    const common = ["fortran.implicit-external = true", 'preprocess.cpp.macros = ["W=1"]', 'dependencies.openmp = "*"'];
    expect(await printed({ ...tree, "fpm.toml": manifest(...common, 'dependencies.blas = "*"') })).toBe("6 3 5\n");
    expect(await printed({ ...tree, "fpm.toml": manifest(...common, 'build.link = "blas"') })).toBe("6 3 5\n");
  });
});

describe("[fortran] and [preprocess]", () => {
  const verdictOf = async (main, ...settings) =>
    (await service.submit({ files: { "fpm.toml": manifest(...settings), ...main } })).verdict;

  it("are strict by default", async () => {
    const [implicit, external] = [
      { "app/main.f90": program("p", "i = 1") },
      { "app/main.f90": `${program("p", "call s")}subroutine s\nend\n` },
    ];
    const fixed = { "app/a.f": "C comment\n      PROGRAM P\n      END\n" };
    expect([await verdictOf(implicit), await verdictOf(external), await verdictOf(fixed)]).not.toContain("ok");
    expect([
      await verdictOf(implicit, "fortran.implicit-typing = true"),
      await verdictOf(external, "fortran.implicit-external = true"),
      await verdictOf(fixed, 'fortran.source-form = "default"'),
    ]).toEqual(["ok", "ok", "ok"]);
  });

  it("keep macros within their package, and expand the version", async () => {
    const files = {
      "fpm.toml": manifest(
        'version = "VERSION"',
        "[preprocess.cpp]",
        `macros = ["MINE", "V=\\\\'{version}\\\\'"]`,
        'suffixes = ["fx"]',
        "[dependencies]",
        'dep = { path = "dep", preprocess.cpp.macros = ["GIVEN=2"] }',
      ),
      VERSION: "1.2.3\r\n",
      "app/a.fx": program("p", "use dep", "print '(a, i0)', V, k"),
      "dep/fpm.toml": 'name = "dep"\n',
      "dep/src/dep.f90": module("dep", "#ifdef MINE", "#error leaked", "#endif", "integer :: k = GIVEN"),
    };
    expect(await printed(files)).toBe("1.2.32\n");
  });
});

describe("features and profiles", () => {
  const toml = manifest(
    "[features]",
    'base.preprocess.cpp.macros = "BASE"',
    'debug.preprocess.cpp.macros = "DEBUG"',
    'fast.flags = "-O3"',
    'fast.gfortran.flags = "-funroll-loops"',
    'fast.ifx.flags = "-fp-model fast"',
    'fast.windows.flags = "-DWINDOWS"',
    'fast.linux.dependencies.dep = { path = "dep", features = ["extra"] }',
    "[profiles]",
    'default = ["base"]',
    'production = ["fast"]',
  );
  const files = {
    "fpm.toml": toml,
    "app/main.f90": program("p", "use dep"),
    "dep/fpm.toml": lines('name = "dep"', 'features.extra.preprocess.cpp.macros = "EXTRA"'),
    "dep/src/d.f90": module("dep"),
  };
  const flagsOf = (request) => plan(files, request).steps.map(({ source }) => source.options.flags.join(" "));

  it("follow the request", () => {
    expect(flagsOf({})).toEqual(["-DBASE -DDEBUG"]);
    expect(flagsOf({ profile: "release" })).toEqual(["-DBASE"]);
    expect(flagsOf({ profile: "project" })).toEqual(["-DBASE"]);
    expect(flagsOf({ fpmProfile: "production" })).toEqual(["-DEXTRA -O3 -funroll-loops", "-O3 -funroll-loops"]);
    expect(flagsOf({ features: ["debug"], flags: ["-g"] })).toEqual(["-DDEBUG -g"]);
  });

  it("that do not exist are refused with those that do", () => {
    expect(plan(files, { features: ["slow"] }).refused[0].message).toMatch(/no feature "slow".*fast/);
    expect(plan(files, { fpmProfile: "x" }).refused[0].message).toMatch(/no profile "x".*production/);
  });
});

describe("dependencies", () => {
  const dependency = (folder, name, ...rest) => ({
    [`${folder}/fpm.toml`]: lines(`name = "${name}"`, ...rest),
    [`${folder}/src/${name}.f90`]: module(name),
  });

  it("for development are needed only to test, and only the root's count", async () => {
    const files = {
      "fpm.toml": manifest('dev-dependencies.kit.git = "https://git.example/kit"'),
      "src/a.f90": module("a"),
      "test/t.f90": program("t", "use kit"),
    };
    expect(plan(files, { action: "build" }).order).toEqual(["src/a.f90"]);
    expect(plan(files, { action: "test" }).refused[0].message).toContain("build/dependencies/kit");
    const kit = {
      ...dependency(
        "build/dependencies/kit",
        "kit",
        'dev-dependencies.gone.path = "x"',
        'dependencies.pkg.path = "../../.."',
      ),
      "build/dependencies/kit/test/theirs.f90": program("theirs"),
    };
    expect(verdicts(await service.submit({ files: { ...files, ...kit }, action: "test" }))).toEqual({ t: "ok" });
  });

  it("go to the first declaration of a name", () => {
    const files = {
      "fpm.toml": manifest('dependencies.a.path = "a"', 'dependencies.b.path = "new"'),
      "app/main.f90": program("p", "use b"),
      ...{
        ...dependency("a", "a", 'dependencies.b.path = "../old"'),
        ...dependency("new", "b"),
        ...dependency("old", "b"),
      },
    };
    expect(plan(files).order).toEqual(["new/src/b.f90", "app/main.f90"]);
  });

  it.each(["stdlib", "minpack"])("include the metapackage %s, once its files are there", (name) => {
    const files = { "fpm.toml": manifest(`dependencies.${name} = "*"`), "app/main.f90": program("p", `use ${name}`) };
    expect(plan(files).refused[0].message).toContain(`fortran-lang/${name}`);
    expect(plan({ ...files, ...dependency(`build/dependencies/${name}`, name) }).order).toHaveLength(2);
  });
});

describe("a manifest's faults are named and placed", () => {
  it.each([
    [manifest("[build]", "auto-test = true"), 3, /build.auto-test: this key is not supported/],
    [manifest("", "[dependencies]", 'petsc = "*"'), 4, /dependencies.petsc: this metapackage is not supported/],
    [manifest('dependencies.x = { namespace = "n", v = "1" }'), 2, /registry, which is not supported/],
    [manifest('dependencies."../x".path = "x"'), 2, /not a valid package name/],
    [manifest('fortran.source-form = "loose"'), 2, /source-form: .*"free"/],
    [manifest("[[test]]", 'name = "t"'), 3, /test\/main.f90 is not among the files/],
    [manifest('features.debug.flags = "-fplugin=x"'), 2, /plug-in/],
    [manifest('build.link = "x -o y"'), 2, /not a valid name/],
    [manifest("version = "), 2, /Invalid TOML/],
    ['version = "1"\n', undefined, /name: this key is required/],
  ])("%j", (toml, line, message) => {
    const [fault] = plan({ "fpm.toml": toml, "app/main.f90": program("p") }).refused;
    expect([fault.file, fault.line, fault.message]).toEqual(["fpm.toml", line, expect.stringMatching(message)]);
  });

  it("and so are keys that have no effect here", () => {
    const toml = manifest(
      'library.build-script = "make"',
      "preprocess.fypp = {}",
      "extra.anything = 1",
      "install.library = false",
    );
    const { notes } = plan({ "fpm.toml": `\uFEFF${toml.replaceAll("\n", "\r\n")}`, "app/main.f90": program("p") });
    expect(notes.map(({ message }) => message.split(":")[0])).toEqual(["library.build-script", "preprocess.fypp"]);
  });
});

it("names the file that needs a missing module, unless the compiler has it", async () => {
  const files = {
    "fpm.toml": manifest('build.external-modules = "omp_lib_kinds"'),
    "app/main.f90": program("p", "use omp_lib_kinds", "use nope"),
  };
  expect(errorsOf(await service.submit({ files }))).toMatchObject([{ file: "app/main.f90", line: 3 }]);
});

it("is passed over when the request names another kind", () => {
  const files = { "fpm.toml": "broken", "a.f90": program("p") };
  expect(plan(files, { kind: "plain" }).order).toEqual(["a.f90"]);
  expect(plan(files, { kind: "cmake" }).refused[0].message).toContain("no CMakeLists.txt");
  expect(plan(files, { kind: "plain", variables: { A: "1" } }).refused[0].message).toContain(
    '"variables" is for cmake, make, meson and autotools',
  );
});
