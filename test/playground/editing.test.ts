import { expect, it } from "vitest";
import { openPlayground } from "../support/browser.ts";
import { folderWith } from "../support/command.ts";

it("keeps work through a reload, an example, and a second tab that changes the same project", async () => {
  const first = await openPlayground();
  await first.fill({ Arguments: "kept" });
  await first.write("! mine");
  await first.page.reload();
  await expect.poll(first.source).toBe("! mine");
  expect(await first.page.getByLabel("Arguments").inputValue()).toBe("kept");

  const second = await first.openTab();
  await second.write("! second tab");
  await first.write("! first tab");
  await second.page.reload();
  await expect.poll(second.source).toBe("! second tab");

  await first.example("Hello");
  expect(await first.tabs()).toEqual(["hello.f90"]);
  await first.button(/^Open a project/).click();
  await first.page.getByRole("list", { name: "Your work" }).getByRole("button").first().click();
  await expect.poll(first.source).toBe("! first tab");
});

it("adds, renames, removes and restores files by keyboard alone, and lets Tab out of the editor", async () => {
  const { page, button, editor, tabs, source } = await openPlayground();
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  const enter = async (text) => {
    await page.getByLabel("File name").fill(text);
    await page.keyboard.press("Enter");
  };
  await button("Add a file").press("Enter");
  await enter("./mandelbrot.f90");
  expect(await page.getByRole("alert").textContent()).toContain("is a duplicate");
  await enter("src\\new.f90");
  expect(await tabs()).toEqual(["mandelbrot.f90", "src/new.f90"]);
  expect(await focused()).toBe("Add a file");

  await editor.pressSequentially("do\nif (a) then\nb\nelse\nc\nend if\nend do");
  const typed = "do\n  if (a) then\n    b\n  else\n    c\n  end if\nend do";
  expect(await source()).toBe(typed);
  await page.keyboard.press("Tab");
  expect(await focused()).toBe("Input and flags");

  await page.getByRole("tab", { name: "src/new.f90" }).press("F2");
  await enter("b.f90");
  await page.keyboard.press("ArrowLeft");
  await expect.poll(focused).toBe("mandelbrot.f90");
  await page.keyboard.press("End");
  await page.keyboard.press("Delete");
  expect(await tabs()).toEqual(["mandelbrot.f90"]);
  await button("Undo").press("Enter");
  expect([await tabs(), await source()]).toEqual([["mandelbrot.f90", "b.f90"], typed]);
});

it("highlights free form and fixed form each by its own rules", async () => {
  const { editor, choose, write, tabs } = await openPlayground();
  const tokens = (kind) => editor.locator(`.token-${kind}`).allTextContents();
  await write("call f('C:\\', 1.5e-3_dp) ! note\ndata = 1.eq.size");
  await expect.poll(() => tokens("keyword")).toEqual(["call", ".eq."]);
  expect([await tokens("string"), await tokens("number")]).toEqual([["'C:\\'"], ["1.5e-3_dp", "1"]]);

  await choose(folderWith({ "OLD.FOR": `CALL IT A COMMENT\n${"   10 CALL F(1,".padEnd(72)}OLD00020\n     !2)\n` }));
  await expect.poll(tabs).toEqual(["OLD.FOR"]);
  await expect.poll(() => tokens("comment")).toEqual(["CALL IT A COMMENT", "OLD00020"]);
  expect([await tokens("keyword"), await tokens("number")]).toEqual([["CALL"], ["1", "2"]]);
});

it("fits a small phone, brings the result into view, and follows the system's dark theme", async () => {
  const viewport = { width: 340, height: 640 };
  const { page, button, outcome } = await openPlayground(undefined, { viewport, hasTouch: true, colorScheme: "dark" });
  await page.getByRole("checkbox", { name: "wasm" }).waitFor();
  await button("Run").tap();
  expect(await outcome()).toBe("gfortran: OK.");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
  expect((await page.getByRole("figure").boundingBox()).y).toBeLessThan(viewport.height / 2);

  const red = () => page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]));
  expect(await red()).toBeLessThan(50);
  await button("Switch between light and dark").tap();
  expect(await red()).toBeGreaterThan(200);
});

it("says so when the browser refuses to save, and asks before leaving that work behind", async () => {
  const { page, editor, example, source } = await openPlayground();
  await page.evaluate(() => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await editor.pressSequentially("!1");
  expect(await page.getByRole("alert").textContent()).toBe("Not saved: the browser refused");
  const [question] = await Promise.all([
    page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message())),
    example("Hello"),
  ]);
  expect(question).toContain("could not save");
  expect(await source()).toMatch(/^!1! Draws/);
});
