import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { describe, expect, it } from "vitest";
import { tarGz, zip } from "../support/archives.ts";
import { folderWith } from "../support/command.ts";
import { module, program } from "../support/fortran.ts";
import { ownService, service } from "../support/service.ts";

const tree = {
  "src/mé.f90": module("m", "integer :: k = 6"),
  "main.f90": program(
    "p",
    "use m",
    "character(3) :: a",
    "read *, n",
    "call get_command_argument(2, a)",
    "print '(i0, a)', k * n * SCALE, trim(a)",
  ),
};

async function send(body, { query = "", type = undefined, url = service.url } = {}) {
  const response = await fetch(`${url}/v1/jobs?wait=60${query}`, {
    method: "POST",
    body,
    headers: type ? { "content-type": type } : {},
  });
  const { result, ...rest } = await response.json();
  return { status: response.status, stdout: result?.runs[0]?.stdout, result, ...rest };
}

function form(...parts) {
  const body = new FormData();
  for (const [name, value, filename] of parts) {
    if (filename) body.append(name, new Blob([value]), filename);
    else body.append(name, value);
  }
  return body;
}

const options = { flags: ["-cpp", "-DSCALE=1"], stdin: "7", args: ["a", "b"] };

describe("a form", () => {
  const files = Object.entries(tree).map(([path, text]) => ["files", text, path]);

  it("takes files with their paths, and fields one by one", async () => {
    const fields = [
      ["flags", "-cpp"],
      ["flags", "-DSCALE=1"],
      ["stdin", "7", "input.txt"],
      ["args", "a"],
      ["args", "b"],
    ];
    expect((await send(form(...files, ...fields))).stdout).toBe("42b\n");
  });

  it("takes an archive, and the fields as JSON", async () => {
    const archive = await tarGz(Object.entries(tree));
    expect((await send(form(["archive", archive, "p.tgz"], ["request", JSON.stringify(options)]))).stdout).toBe(
      "42b\n",
    );
  });

  it("takes a part's name for its path", async () => {
    const { result } = await send(form(["src/bad.f90", "x = = 1\nend\n", "bad.f90"]));
    expect(result.diagnostics[0].file).toBe("src/bad.f90");
  });

  it.each([
    [[files[0], files[0]], /duplicate/],
    [[["files", "", "../a.f90"]], /outside the project/],
    [[...files, ["colour", "red"]], /colour: is an unknown field/],
    [[...files, ["action", "run"], ["request", '{"action": "test"}']], /given twice/],
    [[["archive", "not packed", "a.zip"]], /not a tar/],
  ])("is refused with its cause (%#)", async (parts, cause) => {
    expect(await send(form(...parts))).toMatchObject({ status: 400, detail: expect.stringMatching(cause) });
  });

  it.each([
    ["multipart/form-data", "x"],
    [
      "multipart/form-data; boundary=b",
      '--b\r\nContent-Disposition: form-data; name="files"; filename="a.f90"\r\n\r\nend',
    ],
  ])("that is malformed is refused (%#)", async (type, body) => {
    expect(await send(body, { type })).toMatchObject({ status: 400, detail: expect.stringContaining("malformed") });
  });
});

describe("an archive as the body", () => {
  const query = `&request=${encodeURIComponent(JSON.stringify(options))}&profile=release`;

  it("is a zip, with the fields in the query", async () => {
    expect((await send(await zip(Object.entries(tree)), { query, type: "application/zip" })).stdout).toBe("42b\n");
  });

  it.each(["gnu", "pax"])("is a tar.gz in tar's %s format", async (format) => {
    const folder = folderWith({ ...tree, [`${"long".repeat(40)}.txt`]: "" });
    const archive = execFileSync("tar", ["-cz", `--format=${format}`, "-C", folder, "."]);
    expect((await send(archive, { query, type: "application/octet-stream" })).stdout).toBe("42b\n");
  });
});

it("keeps executable bits from an archive, and takes them by name for loose files", async () => {
  const [Makefile, go] = ["test:\n\t@./go\n", "echo ran\n"];
  const packed = await zip(Object.entries({ Makefile, go: { program: go } }));
  const loose = [
    ["files", Makefile, "Makefile"],
    ["files", go, "go"],
    ["action", "test"],
    ["requireTests", "true"],
  ];
  expect((await send(packed, { query: "&action=test", type: "application/zip" })).stdout).toBe("ran\n");
  expect((await send(form(...loose, ["executables", "go"]))).stdout).toBe("ran\n");
  expect((await send(form(...loose))).result.verdict).toBe("test_failed");
  expect(await send(form(...loose, ["executables", "gone"]))).toMatchObject({
    status: 400,
    field: expect.stringContaining("executables"),
  });
});

it("refuses uploads past the limit, and goes on serving", async () => {
  const { url } = await ownService({ FORTYARD_MAX_PROJECT_MIB: "1" });
  const zeros = [["zeros", Buffer.alloc(30 * 2 ** 20)]];
  const type = "application/octet-stream";
  const replies = [
    await send(await tarGz(zeros), { url, type }),
    await send(await zip(zeros), { url, type }),
    await send(await tarGz([["noise", randomBytes(10 * 2 ** 20)]]), { url, type }),
    await send(form(["files", Buffer.alloc(2 * 2 ** 20), "big"]), { url }),
    await send(form(["archive", await tarGz(zeros), "a.tgz"]), { url }),
  ];
  expect(replies.map(({ status, detail }) => [status, detail.includes("1 MiB")])).toEqual(
    replies.map(() => [413, true]),
  );
  expect((await send(form(["files", "end\n", "a.f90"]), { url })).result.verdict).toBe("ok");
});
