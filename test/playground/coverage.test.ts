import { expect, it } from "vitest";
import { openPlayground } from "../support/browser.ts";
import { module, program } from "../support/fortran.ts";

const MARKUP = "<b id=planted>";

it("lists a test's checks, and marks the lines that no run reached until they are edited", async () => {
  const { page, editor, choose, fill, run } = await openPlayground();
  const report = ["ok - even", "not ok - odd", `# got ${MARKUP}`].map((text) => `print '(a)', '${text}'`);
  await choose({
    "test_s.f90": program("test_s", "use m", "call s(1)", ...report, "error stop"),
    "m.f90": module(
      "m",
      "contains",
      "subroutine s(n)",
      "if (n > 1) then",
      "  print *, 'big'",
      "end if",
      "end subroutine",
    ),
  });
  await page.getByText("Opened 2 files.").waitFor();
  await fill({ "More fields": '{"action": "test"}' });
  await page.getByLabel("Measure coverage").check();
  expect(await run()).toBe("gfortran: Test failed.");
  const checks = await page.getByRole("list", { name: "Checks" }).getByRole("listitem").allTextContents();
  expect(checks).toEqual([`Test failed odd got ${MARKUP}`, "OK even "]);
  expect(await page.locator("#planted").count()).toBe(0);

  await page
    .getByRole("table", { name: /^Coverage: / })
    .getByRole("button", { name: "m.f90" })
    .click();
  const missed = () => editor.getByTitle("Not reached").allTextContents();
  expect(await missed()).toEqual(["  print *, 'big'"]);
  expect(await page.locator(".cm-lineNumbers .missed").allTextContents()).toEqual(["5"]);
  await page.keyboard.type("!");
  await expect.poll(missed).toEqual([]);
  expect(await editor.getByTitle("Reached 1 time").count()).toBe(3);
});
