import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readConfig } from "../../core/config.ts";
import { withSettledGfortran } from "../../infra/built-images.ts";
import { GFORTRAN_LABEL, imageName } from "../../infra/images.ts";
import { toolchainNamed } from "../../infra/toolchains.ts";
import { conformance } from "../../workers/conformance.ts";
import { fortyard } from "../support/command.ts";
import { ownHome } from "../support/service.ts";
import { docker, imagesOf, removeImagesOf } from "./engine.ts";

describe("an operator's own toolchain", () => {
  function withToolchain(toolchain) {
    const home = ownHome({ FORTYARD_COMPILERS: "" });
    home.env.FORTYARD_TOOLCHAINS = join(home.folder, "toolchains.json");
    writeFileSync(
      home.env.FORTYARD_TOOLCHAINS,
      JSON.stringify([{ family: "gfortran", release: "trixie", ...toolchain }]),
    );
    return home;
  }

  it("is configuration, and is offered only if it proves itself", async () => {
    await removeImagesOf("test-own");
    const good = withToolchain({ id: "test-own", command: "f95" });
    expect(await fortyard(["images", "build", "test-own"], { env: good.env })).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("test-own"),
    });
    expect((await (await good.start("serve")).run("end\n", { compiler: "test-own" })).verdict).toBe("ok");

    const bad = withToolchain({ id: "test-own", command: "no-such-compiler" });
    const { post, output } = await bad.start("serve");
    await expect.poll(output, { timeout: 100_000 }).toContain("could not build and run a small program");
    expect((await post({ files: { "a.f90": "end\n" }, compiler: "test-own" })).status).toBe(422);
  });

  it("is built again after an upgrade without being asked, and only then may its old image be pruned", async () => {
    const [id, old] = ["test-upgraded", "fortyard/test-upgraded:000000000000"];
    const home = withToolchain({ id, command: "gfortran-14" });
    await removeImagesOf(id);
    await docker
      .getImage(imageName(toolchainNamed("gfortran-14", readConfig({}))))
      .tag({ repo: `fortyard/${id}`, tag: "000000000000" });
    const prune = async () => (await fortyard(["images", "prune", id], { env: home.env })).stdout;
    expect(await prune()).toMatch(/^kept .*images build test-upgraded/);

    const { client } = await home.start("serve");
    await expect
      .poll(async () => (await client.compilers()).find((each) => each.id === id)?.available, { timeout: 100_000 })
      .toBe(true);
    expect(await prune()).toBe(`removed  ${old}\n`);
    expect(await imagesOf(id)).toEqual([expect.not.stringContaining(old)]);
  });
});

describe("fortyard doctor --compiler", () => {
  it("runs the conformance suite, and a trial for each of its three libraries", async () => {
    const { code, stdout } = await fortyard(["doctor", "--compiler", "gfortran-14"], { env: ownHome().env });
    expect([code, stdout.match(/^ok +gfortran-14 .*as expected$/gm).length]).toEqual([0, conformance.length + 3]);
  });

  it("says how to get ifx where it is absent", async () => {
    const { code, stdout } = await fortyard(["doctor", "--compiler", "ifx"], { env: ownHome().env });
    expect([code, stdout]).toEqual([
      2,
      expect.stringMatching(/MISSING +ifx: .*not built.*\n.*fortyard images build ifx/),
    ]);
  });
});

describe("the compiler gfortran", () => {
  const id = "test-default";
  const settled = async (env = {}) => {
    const { commands, image } = toolchainNamed("gfortran", await withSettledGfortran(docker, readConfig(env), id));
    return [commands.fortran, image.release];
  };
  const leaveImage = (tag) =>
    docker.getImage(imageName(toolchainNamed(tag, readConfig({})))).tag({ repo: `fortyard/${id}`, tag });

  it("is Debian 13's on a new installation, unless the operator has a base image", async () => {
    await removeImagesOf(id);
    expect(await settled()).toEqual(["gfortran-14", "trixie"]);
    expect(await settled({ FORTYARD_BASE_IMAGE: "mine" })).toEqual(["gfortran", undefined]);
  });

  it("stays the base image's on an upgraded one, until one setting moves it for good", async () => {
    await removeImagesOf(id);
    await leaveImage("gfortran-14"); // it has no label, like an image of the first release
    expect(await settled()).toEqual(["gfortran", undefined]);
    expect(await settled({ FORTYARD_GFORTRAN: "16" })).toEqual(["gfortran-16", "forky"]);
    await removeImagesOf(id);
    await leaveImage("gfortran");
    expect((await docker.getImage(`fortyard/${id}:gfortran`).inspect()).Config.Labels[GFORTRAN_LABEL]).toBe("14");
    expect(await settled()).toEqual(["gfortran-14", "trixie"]);
  });
});
