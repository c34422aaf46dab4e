import { text } from "node:stream/consumers";
import { expect, it } from "vitest";
import { openPlayground } from "../support/browser.ts";
import { service } from "../support/service.ts";

const MARKUP = `<img src=x onerror=alert(1)><b id=planted>`;

it("marks an error where it is, follows it through edits, and prints once it is fixed", async () => {
  const { page, button, editor, write, run, marked, selection, stdout } = await openPlayground();
  // Each emoji is one column, two UTF-16 units and four bytes.
  await write("implicit none\ninteger :: n = 6\nprint '(a, i0)', '🙂🙂🙂🙂é', m*7\nend\n");
  expect(await run()).toBe("gfortran: Compile error, 1 error.");
  expect(await marked()).toEqual(["m"]);
  await page.getByText("Build log").click();
  expect(await page.getByRole("region", { name: "Build log" }).textContent()).toContain("Error: Symbol");

  await editor.press("Control+Home");
  await page.keyboard.insertText("program shifted\n");
  await button(/no IMPLICIT type/).click();
  expect(await selection()).toBe("m");
  await page.keyboard.type("n");
  await expect.poll(marked).toEqual([]);

  expect(await run()).toBe("gfortran: OK.");
  expect(await stdout()).toBe("🙂🙂🙂🙂é42\n");
  expect(await page.getByRole("figure").textContent()).toMatch(/^queue.+build[\d.]+ m?srun[\d.]+ m?s$/);
});

it("marks a run-time fault in another file, and goes to each call of its backtrace", async () => {
  const { page, button, choose, run, marked } = await openPlayground();
  await choose({
    "main.f90": "program p\nuse m\ncall fill(4)\nend\n",
    "m.f90": "module m\ncontains\nsubroutine fill(n)\ninteger :: a(3)\n  a(n) = 1\nend subroutine\nend module\n",
  });
  await page.getByText("Opened 2 files.").waitFor();
  expect(await run()).toBe("gfortran: Run-time error.");
  await button(/above upper bound/).click();
  expect(await marked()).toEqual(["a(n) = 1"]);
  await button(/called from p main.f90:3/).click();
  expect(await page.locator(".cm-activeLine").textContent()).toBe("call fill(4)");
});

it("keeps markup in output, file names, diagnostics and refusals as text", async () => {
  const { page, choose, fill, run, stdout, tabs, faults } = await openPlayground();
  await choose({
    [`${MARKUP}.F90`]: `#warning ${MARKUP}\nprint '(a)', '${MARKUP}</pre>'\nerror stop '${MARKUP}'\nend\n`,
  });
  await expect.poll(tabs).toEqual([`${MARKUP}.F90`]);
  await run();
  expect(await stdout()).toBe(`${MARKUP}</pre>\n`);
  expect(await page.getByRole("list", { name: "Diagnostics" }).locator(".message").textContent()).toContain(MARKUP);
  expect(await page.locator(".remark-error").textContent()).toContain(MARKUP);
  const planted = page.locator("#planted, main img");
  expect(await planted.count()).toBe(0);

  await fill({ "Compiler flags": `'${MARKUP}'` });
  await run();
  const refusal = await (await service.post({ files: { "a.f90": "end" }, flags: [MARKUP] })).json();
  expect(await page.getByRole("alert").textContent()).toBe(refusal.detail);
  expect(await planted.count()).toBe(0);

  // Were the page to slip, its policy would stop that, and these tests would hear of it.
  await expect(page.evaluate((html) => document.body.insertAdjacentHTML("beforeend", html), MARKUP)).rejects.toThrow(
    "TrustedHTML",
  );
  await expect.poll(() => faults.length).toBe(1);
  expect(faults.pop()).toMatch(/^require-trusted-types-for/);
});

it("shows all of a megabyte while the program runs, and cancels it", async () => {
  const { page, button, write, fill, outcome, stdout } = await openPlayground();
  await write("do i = 1, 100000\nprint '(i9.9)', i\nend do\nprint '(a)', repeat('é', 20000)\ncall sleep(60)\nend\n");
  await fill({ "More fields": '{"limits": {"runSeconds": 60}}' });
  await button("Run").click();
  const lines = Array.from({ length: 100_000 }, (_, index) => `${String(index + 1).padStart(9, "0")}\n`);
  const expected = `${lines.join("")}${"é".repeat(20_000)}\n`;
  await expect.poll(async () => (await stdout()) === expected, { interval: 300 }).toBe(true);
  const below = (box) => box.scrollHeight - box.scrollTop - box.clientHeight;
  expect(await page.getByRole("region", { name: "Standard output" }).evaluate(below)).toBeLessThan(2);
  await button("Cancel").click();
  expect(await outcome()).toBe("gfortran: Cancelled.");
});

it("sends input, arguments and the profile, and downloads a written file", async () => {
  const { page, button, write, fill, run, stdout } = await openPlayground();
  await write(`use iso_fortran_env
character(20) :: word
call get_command_argument(2, word)
read *, n
print '(a, 1x, i0, 1x, l1)', trim(word), n, index(compiler_options(), '-fcheck') > 0
open (9, file='out.txt')
write (9, '(i0)') 2*n
end`);
  await fill({ Arguments: 'one "two words"', "Standard input": "21", "More fields": '{"outputs": ["*.txt"]' });
  await run();
  expect(await page.getByRole("alert").textContent()).toContain("“More fields” cannot be read as JSON");
  await fill({ "More fields": '{"outputs": ["*.txt"]}' });
  await page.getByRole("radio", { name: "Release" }).check();
  await run();
  expect(await stdout()).toBe("two words 21 F\n");
  const [download] = await Promise.all([page.waitForEvent("download"), button(/out\.txt/).click()]);
  expect(await text(await download.createReadStream())).toBe("42\n");
});

it("lists tests in a table, with the failure open", async () => {
  const { page, example, write, run } = await openPlayground();
  await example("Test cases");
  await write("read *, x\nif (x < 0) stop 3\nprint *, x/4\nend\n");
  expect(await run()).toBe("gfortran: Test failed.");
  const table = page.getByRole("table", { name: "Tests: 2 passed, 1 failed" });
  expect(await table.getByRole("rowheader").allTextContents()).toEqual(["square", "irrational", "negative"]);
  expect(await table.locator(".verdict").allTextContents()).toEqual(["OK", "Test failed", "OK"]);
  expect(await table.textContent()).toContain('expected "1.732", but got "0.750000000"');
});

it("puts compilers side by side, and says where they differ", async () => {
  const { page, write, run } = await openPlayground();
  await write("use iso_fortran_env\nprint *, 1.0/3\nprint *, index(compiler_version(), 'GCC') > 0\nend\n");
  await page.getByRole("checkbox", { name: "wasm" }).check();
  expect(await run()).toBe("gfortran: OK. wasm: OK.");
  expect(await page.locator(".comparison").textContent()).toContain("in line 2, gfortran prints “T” and wasm “F”.");
  const [left, right] = await Promise.all([0, 1].map((at) => page.getByRole("article").nth(at).boundingBox()));
  expect([right.y, Math.round(right.x)]).toEqual([left.y, Math.round(left.x + left.width)]);
});

it("takes up a broken stream of events where it broke", async () => {
  const { page, write, run } = await openPlayground();
  await write("print '(a)', 'first'\ncall sleep(1)\nend\n");
  const asked = [];
  await page.route("**/events*", async (route) => {
    asked.push(new URL(route.request().url()).search);
    if (asked.length > 1) return route.continue();
    const response = await route.fetch();
    const [first, second] = (await response.text()).split("\n\n").filter((event) => event.startsWith("id:"));
    return route.fulfill({ response, body: `${first}\n\n${second.slice(0, 20)}` });
  });
  expect(await run()).toBe("gfortran: OK.");
  expect(asked).toEqual(["?after=0", "?after=1"]);
});

it("answers a forum question with its markup as text, and runs the fix", async () => {
  const { page, button, outcome, source, stdout } = await openPlayground();
  await page.getByRole("tab", { name: "Forum" }).click();
  const printed = `${MARKUP} [link](http://a.example) </details>`;
  const code = `program half\n  x = 1/2\n  print '(a, f4.1)', '${printed}', x\nend program`;
  await page.getByLabel("The question").fill(`Why is this zero?\n\n\`\`\`fortran\n${code}\n\`\`\`\n`);
  await page.keyboard.press("Control+Enter");
  const answer = page.getByRole("region", { name: "Answer" });
  expect(await answer.locator("ins").textContent()).toBe("+  x = 1/2.0\n");
  expect(await answer.locator("pre").first().textContent()).toBe(`${printed} 0.0\n`);
  expect(await answer.locator("summary").textContent()).toMatch(/^Compilers/);
  expect(await answer.locator("#planted, img, a[href*='a.example']").count()).toBe(0);

  await button("Apply the fix").click();
  expect(await outcome()).toBe("gfortran: OK.");
  expect(await source()).toContain("x = 1/2.0");
  expect(await stdout()).toBe(`${printed} 0.5\n`);
});

it("shows a failure's hint", async () => {
  const { page, write, run } = await openPlayground();
  await write("read *, n\nend");
  await run();
  expect(await page.locator(".hint").textContent()).toContain("none was given");
});
