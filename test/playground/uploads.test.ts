import { truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { zip } from "../support/archives.ts";
import { openPlayground } from "../support/browser.ts";
import { folderWith } from "../support/command.ts";
import { git } from "../support/git.ts";
import { base64 } from "../support/service.ts";

const BYTES = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const LATIN = Buffer.from("! Größe\r\nprogram p\r\nprint '(a)', 'été'\r\nend\r\n", "latin1");
const FILES = { "data/grid.bin": BYTES, "src/main.f90": LATIN, "notes.txt": "\uFEFFone\r\ntwo" };
const AS_SENT = { ...FILES, "data/grid.bin": base64(BYTES), "src/main.f90": base64(LATIN) };

async function filesSent({ page, run }) {
  const [request] = await Promise.all([page.waitForRequest("**/v1/jobs"), run()]);
  return request.postDataJSON().files;
}

/** As a file manager does it. */
async function drop(page, path) {
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await browser.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  }
}

it("opens a dropped folder without what git ignores, and changes no byte of it", async () => {
  const playground = await openPlayground();
  const ignored = { ".git/HEAD": "", "build/old.f90": "broken", ".DS_Store": "" };
  await drop(playground.page, folderWith({ ...FILES, ...ignored, ".gitignore": "build/\r\n" }));
  await playground.page.getByText("Opened 4 files, without 1 that .gitignore lists.").waitFor();
  await playground.saved();
  await playground.page.reload();
  await expect.poll(playground.source).toContain("! Größe\nprogram p");
  expect(await filesSent(playground)).toEqual({ ...AS_SENT, ".gitignore": "build/\r\n" });
  expect(await playground.stdout()).toBe("été\n");

  await playground.write("! ü\nend");
  expect((await filesSent(playground))["src/main.f90"]).toBe("! ü\r\nend");
});

it("keeps what git tracks in a dropped folder, with its executable bits", async () => {
  const folder = folderWith({ Makefile: "all:\n", "run.dat": "", "junk.dat": "", ".gitignore": "*.dat\n" });
  git(folder, "init");
  git(folder, "add", "--force", "--chmod=+x", "run.dat");
  const { page, run, saved, source } = await openPlayground();
  await drop(page, folder);
  await page.getByText("Opened 3 files, without 1 that .gitignore lists.").waitFor();
  await saved();
  await page.reload();
  await expect.poll(source).toContain("*.dat");
  const [request] = await Promise.all([page.waitForRequest("**/v1/jobs"), run()]);
  expect(request.postDataJSON().executables).toEqual(["run.dat"]);
});

it("opens an archive, and changes no byte of it", async () => {
  const playground = await openPlayground();
  await playground.choose({
    "solver.zip": await zip(Object.entries(FILES).map(([path, bytes]) => [`v1/${path}`, bytes])),
  });
  await playground.page.getByRole("tab", { name: "data/grid.bin" }).click();
  expect(await playground.page.getByRole("tabpanel", { name: "data/grid.bin" }).textContent()).toContain(
    "A binary file of 256 bytes",
  );
  expect(await filesSent(playground)).toEqual(AS_SENT);
});

it("refuses a damaged archive and a folder that is too large, and keeps the work through every upload", async () => {
  const { page, button, choose, write, source } = await openPlayground();
  const alert = () => page.getByRole("alert").textContent();
  await write("! mine");
  await choose({ "cut.zip": (await zip([["a.f90", "end"]])).subarray(0, 40) });
  expect(await alert()).toContain("The archive is damaged or cut short");

  const folder = folderWith({ "huge.dat": "" });
  truncateSync(join(folder, "huge.dat"), 300 * 2 ** 20);
  await drop(page, folder);
  await expect.poll(alert).toBe("That is more than 256 MiB. Leave out what the build does not need.");
  expect(await source()).toBe("! mine");

  await choose({ "mandelbrot.f90": "! theirs" });
  await expect.poll(source).toBe("! theirs");
  await button(/^Open a project/).click();
  await button(/^Mandelbrot 1 file/)
    .last()
    .click();
  await expect.poll(source).toBe("! mine");
});
