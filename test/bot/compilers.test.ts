import { expect, it } from "vitest";
import { usualCompilers } from "../../bot/compilers.ts";

it.each([
  ["gfortran gfortran-12 gfortran-16 flang lfortran wasm", "gfortran flang"],
  ["gfortran-15 gfortran-16", "gfortran-15"],
  ["lfortran wasm", "wasm"],
])("of %s, the bot uses %s", (offered, used) => {
  expect(usualCompilers(offered.split(" ")).join(" ")).toBe(used);
});
