import { execFileSync } from "node:child_process";

const SETTINGS = [
  "user.name=Test",
  "user.email=test@example.invalid",
  "commit.gpgsign=false",
  "protocol.file.allow=always",
  "init.defaultBranch=main",
];

export const git = (cwd, ...args) =>
  execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  }).trim();
