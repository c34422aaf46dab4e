import { basename } from "node:path";
import { expect, it } from "vitest";
import { hostDebianMirror, hostSourceFiles } from "../../infra/apt.ts";
import { folderWith } from "../support/command.ts";

const mirror = "Types: deb\nURIs: http://mirror.example/debian\nSuites: bookworm\nComponents: main\n";
const others = {
  "sources.list": "# deb http://old.example/debian bookworm main\n",
  "sources.list.d/vendor.list": "deb http://vendor.example/apt nodistro main\n",
  "sources.list.d/old.sources.disabled": mirror,
};

it.each(["debian.sources", "0000-mirror.sources"])("finds the host's mirror in %s, and no third party's", (name) => {
  const apt = folderWith({ ...others, [`sources.list.d/${name}`]: mirror });
  expect(hostSourceFiles(apt, "bookworm").map((path) => basename(path))).toEqual([name]);
});

it.each([
  [
    `Types: deb\nURIs: http://safe.example\nSuites: bookworm-security\n\n# old\n${mirror}`,
    "http://mirror.example/debian",
  ],
  ["deb [arch=amd64] http://one.example/debian bookworm main\n", "http://one.example/debian"],
  ["deb http://one.example/ubuntu bookworm main\n", undefined],
])("finds the mirror that serves Debian's other releases (%#)", (text, address) => {
  expect(hostDebianMirror([`${folderWith({ sources: text })}/sources`], "bookworm")).toBe(address);
});
