import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scorePosts } from "../../bench/scoring.ts";
import { answerPost } from "../../bot/answer.ts";
import { packageRoot } from "../../core/installation.ts";
import { folderWith, fortyard } from "../support/command.ts";
import { ask, block, words } from "../support/posts.ts";
import { service } from "../support/service.ts";

describe("an answer", () => {
  it("is right for each example post, with a fix that passes as a job of its own", async () => {
    const scores = [];
    for await (const score of scorePosts(service.client, join(packageRoot, "examples/posts"))) scores.push(score);
    expect(scores).toHaveLength(7);
    for (const score of scores) expect(score).toMatchObject({ right: true, fix: score.fixable ? "checked" : "none" });
  });

  it("says where compilers disagree", async () => {
    const { outcome, reproductions, markdown } = await ask(
      block("integer :: v(2), i|i = 3|v = 0|if (v(i) == 12345) print *, 1|end"),
      ["gfortran", "wasm"],
    );
    expect([outcome, ...reproductions.map((each) => each.outcome)]).toEqual(["runtime_error", "runtime_error", "runs"]);
    expect(markdown).toMatch(/Compilers disagree:\*\* with wasm [\d.]+ it builds and runs/);
  });

  it("says whether the quoted message is the one that it gets", async () => {
    const source = block("program p|implicit none|n = 1|end");
    expect(
      (await ask(`${source}a.f90(3): error #6404: This name does not have a type, and must have an explicit type. [N]`))
        .matchesPost,
    ).toBe(true);
    expect((await ask(`${source}Error: Rank mismatch in argument 'x' at (1)`)).markdown).toContain(
      "I did not get the message that you quote",
    );
  });

  it("mends one error after another, and reports each at its line as asked", async () => {
    const { findings, fixes } = await ask(
      block("program p|implicit none|integer :: v(2)|use iso_fortran_env|do i = 1, 3|v(i) = i|end do|print *, v|end"),
    );
    expect(findings.map(({ rule, line }) => [rule, line])).toEqual([
      ["statement-order", 4],
      ["undeclared-name", 5],
      ["index-out-of-bounds", 6],
    ]);
    expect(words(fixes[0].stdout)).toBe("1 2");
  });

  it("withholds a fix that compiles and then crashes", async () => {
    const { findings, fixes } = await ask(
      block("program p|integer :: n = 0|integer, pointer :: q|q => n|print *, 7/q|end"),
    );
    expect([findings[0].rule, fixes]).toEqual(["pointer-target-missing", []]);
  });

  it.concurrent("stands in for what a mended module leaves out, and does not call that a fault", async ({ expect }) => {
    const { findings, fixes } = await ask(
      `${block("module m|type t|...|contains|procedure :: run, reset|end type|contains|subroutine run(self)|type(t) :: self|self%steps = 0|call self%reset(1.0)|end subroutine|end module")}Error: Non-polymorphic passed-object dummy argument of 'run' at (1)`,
    );
    expect(findings.map(({ rule }) => rule)).toEqual(["passed-object-not-polymorphic"]);
    expect(fixes[0].diff).toMatch(/^\+real :: steps ! stand-in$.*^\+subroutine reset\(self, any1\) ! stand-in$/ms);
  });

  it.concurrent("links a mended program with stand-ins for subroutines, and shows no output", async ({ expect }) => {
    const { fixes, markdown } = await ask(
      block("program p|implicit none|do i = 1, 2|call report(i)|end do|print *, 1|end"),
    );
    expect(fixes[0].title).toBe("Declare i; stand in for report, which the post does not show");
    expect(fixes[0].diff).toContain("+++ b/stand_ins.f90");
    expect(markdown).not.toContain("It then prints");
  });

  it.concurrent("stands in for nothing that the post asks about", async ({ expect }) => {
    const { outcome, fixes } = await ask(
      `${block("program p|implicit none|do i = 1, 2|call report(i)|end do|end")}undefined reference to \`report_'`,
    );
    expect([outcome, fixes]).toEqual(["compile_error", []]);
  });

  it("gives the plain reproduction where no rule applies", async () => {
    const answer = await ask(block("program p|goto 10|end"));
    expect(answer).toMatchObject({ outcome: "compile_error", findings: [], fixes: [] });
    expect(answer.markdown).toContain("main.f90:2: goto 10\nLabel 10 referenced at (1) is never defined");
  });

  it("finds no fault in sound code that resembles a hazard", async () => {
    const source =
      "program p|real :: x|integer :: n|n = 4|x = n/2|call s(x)|contains|subroutine s(y, z)|real :: y|real, optional :: z|integer :: calls = 0|calls = calls + 1|if (present(z)) y = z|print *, y|end subroutine|end";
    expect(await ask(block(source))).toMatchObject({ outcome: "runs", findings: [], fixes: [] });
  });

  it("takes no change of output for proof in a program that differs from itself", async () => {
    const answer = await ask(block("real(8) :: r|n = 4|x = n/2|call random_number(r)|print *, x, r|end"));
    expect(answer).toMatchObject({ outcome: "runs", findings: [] });
  });

  it("makes a change that the post describes", async () => {
    const post = `${block("program p|integer, target :: a|integer :: b|integer, pointer :: q|q => a|end")}With this line instead:\n${block("q => b")}Error: Pointer assignment target is neither TARGET nor POINTER at (1)`;
    expect(await ask(post)).toMatchObject({
      outcome: "compile_error",
      changes: ["changed `q => a` to `q => b`, as the post describes"],
    });
  });

  it("takes no crash that its own change caused for the asker's", async () => {
    const source = block("program p|integer, pointer :: a => null(), b|allocate(a)|a = 1|end");
    const post = `${source}If I add this, I get a segmentation fault:\n${block("allocate(b)")}`;
    expect(await ask(post)).toMatchObject({ outcome: "runs", changes: [] });
  });

  it("blames a fragment's error on the asker only if they complain of one", async () => {
    const fragment = block("type node|type(node) :: next|end type");
    expect((await ask(`${fragment}It doesn't compile.`)).outcome).toBe("compile_error");
    expect((await ask(`${fragment}Is a list like this good style?`)).outcome).toBe("incomplete");
  });

  it("finds the quoted error behind a slip", async () => {
    const source = block("module m|subroutine s(n)|integer, intent(in) :: n|n = 1|end subroutine|end module");
    const { diagnostics, matchesPost, markdown } = await ask(
      `${source}Error: Dummy argument 'n' with INTENT(IN) in variable definition context`,
    );
    expect([diagnostics[0].line, matchesPost]).toEqual([2, true]);
    expect(diagnostics.at(-1)).toMatchObject({ line: 4, quoted: true, hidden: true });
    expect(markdown).toContain("Once that is mended, it gives the error that you quote");
  });

  it("stands in for absent modules where that brings out the error, and only there", async () => {
    const post = (statement) =>
      `${block(`module m|use kinds|implicit none|contains|subroutine s(k)|integer(ik), intent(in) :: k|table(k) = scale|${statement}|end subroutine|end module`)}It fails.`;
    const { findings, fixes, changes } = await ask(post("k = 1"));
    expect([findings[0].rule, fixes.length]).toEqual(["intent-in-modified", 1]);
    expect(changes).toContain("made up stand-ins for `table`, `scale`");
    expect(await ask(post("print *, k"))).toMatchObject({ outcome: "incomplete", missing: ["the module `kinds`"] });
  });

  it("takes the version that fails at the quoted line, whatever the wording", async () => {
    const version = (statement) => block(`program p|integer :: v(2)|${statement}|end`);
    const { files } = await ask(
      `${version("v = 'a'")}Now:\n${version("v(1, 1) = 0")}Then:\n${version("call")}\nv(1, 1) = 0\n1\nError: El rango no coincide`,
    );
    expect(files["main.f90"]).toContain("v(1, 1)");
  });

  it("reads a long post, and reproduces code that is too long to explain", async () => {
    const answer = await ask(block(`program p|implicit none|${"continue|".repeat(1000)}n = 1|end`));
    expect(answer).toMatchObject({ outcome: "compile_error", diagnostics: [{ line: 1003 }], findings: [] });
    expect(answer.markdown).toContain("too long");
  });

  it("does not call a type missing that a fragment defines too late", async () => {
    const source = block("interface|subroutine s(x)|type(t) :: x|end subroutine|end interface|type t|end type");
    expect((await ask(`${source}Error: Derived type 't' is being used before it is defined`)).outcome).toBe(
      "compile_error",
    );
  });

  it("turns OpenMP on for code that uses its module", async () => {
    const answer = await ask(block("program p|use omp_lib|print *, omp_in_parallel()|end"));
    expect(answer).toMatchObject({ outcome: "runs", changes: ["added `-fopenmp`"] });
  });

  it("builds with the post's input", async () => {
    const { reproductions } = await ask(`${block("read *, i, j|print *, i*j|end")}The input is:\n${block("6 7", "")}`);
    expect(words(reproductions[0].stdout)).toBe("42");
  });

  it.each([
    ["real :: x|x = 2*y", "the definition of `y`"],
    ["program p|use solver|end", "the module `solver`"],
    ["program p|open(1, file='grid.dat', status='old')|end", "the file `grid.dat`"],
    ["program p|open(1, file='grid.dat')|read(1, *) x|end", "the file `grid.dat`"],
    ["program p|logical :: a|read *, a|end", "the input that the program reads"],
    ["program p|call solve()|end", "the definition of `solve`"],
    ["program p|implicit none|...|print *, total|end", "the definition of `total`"],
  ])("does not blame the asker for what %s lacks", async (source, missing) => {
    expect(await ask(block(source))).toMatchObject({
      outcome: "incomplete",
      missing: [missing],
      diagnostics: [],
      findings: [],
    });
  });

  it("does not clear code that ran without the checks of the debug profile", async () => {
    const { reproductions, markdown } = await ask(block("integer :: a(3) = 0, i = 4|a(i) = 1|print *, 'done'|end"), [
      "wasm",
    ]);
    expect(reproductions).toMatchObject([{ outcome: "runs", unchecked: true }]);
    expect(markdown).toContain("I cannot tell whether your code is right");
  });

  it("keeps a program's output inside its fence", async () => {
    const { markdown } = await ask(`~~~\nprint '(a)', '\`\`\`', '@admin <b>'\nend\n~~~`);
    expect(markdown).toContain("````text\n```\n@admin <b>\n````");
  });

  it.each([
    [{ post: "x".repeat(256 * 1024 + 1) }, 413, "post"],
    [{ post: 5 }, 400, "post"],
    [{ post: block("print *, 1|end"), compilers: ["gfortran", "nope"] }, 422, "compiler"],
  ])("refuses a bad request, and names the field (%#)", async (request, status, field) => {
    await expect(service.client.answer(request)).rejects.toMatchObject({ refusal: { status, field } });
  });
});

describe("links to the playground", () => {
  async function answerLinked(addressOf) {
    const sources = new Map();
    const submit = async (request) => {
      const { result } = await service.client.submit(request, { waitSeconds: 60 });
      sources.set(result, Object.values(request.files)[0]);
      return result;
    };
    const linkTo = async (result) => addressOf(sources.get(result).includes("2.0") ? "fixed" : "asked");
    return answerPost(block("x = 1/2|print *, x|end"), async () => ["gfortran"], submit, linkTo);
  }

  it("lead to the code as asked and to the fixed version", async () => {
    const { markdown } = await answerLinked((job) => `https://yard.example/a b/jobs/${job}`);
    expect(markdown).toContain(
      "[what I built](<https://yard.example/a%20b/jobs/asked>) or [the fixed version](<https://yard.example/a%20b/jobs/fixed>)",
    );
  });

  it("are left out where they cannot be had", async () => {
    const { markdown } = await answerLinked((job) => (job === "fixed" ? "https://yard.example" : Promise.reject(job)));
    expect(markdown).toContain("Edit and run [the fixed version](<https://yard.example>) in the playground.");
  });
});

describe("fortyard answer", () => {
  it("prints the reply to a post in any encoding, or the answer as JSON", async () => {
    const post = block("x = 1/2|print *, x|end");
    const cwd = folderWith({ "post.md": Buffer.from(`\uFEFF${post}`, "utf16le") });
    expect(await fortyard(["answer", "-c", "gfortran", "post.md"], { cwd })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("+x = 1/2.0"),
    });
    expect(JSON.parse((await fortyard(["answer", "--json", "-"], { input: "Hello there." })).stdout).outcome).toBe(
      "no_code",
    );
    expect(await fortyard(["answer", "absent.md"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("absent.md"),
    });
  });
});
