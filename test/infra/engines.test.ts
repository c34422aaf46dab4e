import { createHash } from "node:crypto";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import Docker from "dockerode";
import { afterEach, describe, expect, it, vi } from "vitest";
import { readConfig } from "../../core/config.ts";
import { provideBaseImage } from "../../infra/base-image.ts";
import { findHostEngine, firewallOptions, provideEngine } from "../../infra/engine.ts";
import { currentContextSocket, namedContext } from "../../infra/engine-endpoint.ts";
import { ensureImage } from "../../infra/images.ts";
import { registryLogin } from "../../infra/registry-login.ts";
import { toolchainNamed } from "../../infra/toolchains.ts";
import { folderWith } from "../support/command.ts";
import { mockEngine } from "./engine-proxy.ts";

const setUp = { progress: { step() {}, detail() {} }, signal: new AbortController().signal };
const base64 = (text) => Buffer.from(text).toString("base64");
const decoded = (header) => JSON.parse(Buffer.from(header, "base64").toString());

afterEach(() => vi.unstubAllEnvs());

function script(name, body) {
  const folder = folderWith({ [name]: `#!/bin/sh\n${body}\n` });
  chmodSync(join(folder, name), 0o755);
  return { folder, path: join(folder, name) };
}

/** Settings whose Docker folder holds `settings`, and `contexts` as names with their addresses. */
function configWith(settings, { contexts = {}, files = {}, env = {} } = {}) {
  const metas = Object.entries(contexts).map(([Name, Host]) => [
    `contexts/meta/${digest(Name)}/meta.json`,
    JSON.stringify({ Name, Metadata: {}, Endpoints: { docker: { Host, SkipTLSVerify: false } } }),
  ]);
  const all = { "config.json": JSON.stringify(settings), ...Object.fromEntries(metas), ...files };
  return readConfig({ DOCKER_CONFIG: folderWith(all), ...env });
}
const digest = (name) => createHash("sha256").update(name).digest("hex");

describe("a private engine", () => {
  it.each([
    ["from 20.10", "--ip6tables --iptables", { iptables: false, ip6tables: false }],
    ["before 20.10", "--iptables", { iptables: false }],
    ["that gives no help", "", { iptables: false, ip6tables: false }],
  ])("%s is told to keep no firewall rules", async (_, help, rules) => {
    const options = await firewallOptions(script("dockerd", `echo "${help}"`).path);
    expect(options).toEqual({ ...rules, "ip-forward": false, "ip-masq": false });
  });
});

it("refuses Podman by name", async () => {
  const { address } = await mockEngine({ "/version": { Components: [{ Name: "Podman Engine" }] } });
  await expect(provideEngine(readConfig({ DOCKER_HOST: address }), setUp)).rejects.toThrow(/is Podman.*\n.*Docker/);
});

describe("Docker contexts", () => {
  it("give the engine: the current one, unless DOCKER_CONTEXT or DOCKER_HOST names another", async () => {
    const [desktop, named, host] = (await Promise.all([1, 2, 3].map(() => mockEngine()))).map(({ address }) => address);
    const found = async (env) =>
      (await findHostEngine(configWith({ currentContext: "desktop" }, { contexts: { desktop, named }, env }))).address;
    expect(await found({})).toBe(desktop);
    expect(await found({ DOCKER_CONTEXT: "named" })).toBe(named);
    expect(await found({ DOCKER_CONTEXT: "named", DOCKER_HOST: host })).toBe(host);
    await expect(found({ DOCKER_CONTEXT: "absent" })).rejects.toThrow(
      /DOCKER_CONTEXT is absent, but .* no such context/,
    );
  });

  it("lead to another machine only when DOCKER_CONTEXT names them", () => {
    const contexts = { far: "tcp://engine.example", shell: "ssh://me@engine.example:2222" };
    const files = Object.fromEntries(
      ["ca", "cert", "key"].map((name) => [`contexts/tls/${digest("far")}/docker/${name}.pem`, name]),
    );
    const config = (env) => configWith({ currentContext: "far" }, { contexts, files, env });
    expect([namedContext(config({})), currentContextSocket(config({}))]).toEqual([undefined, undefined]);
    const modemOf = (name) => new Docker(namedContext(config({ DOCKER_CONTEXT: name })).options).modem;
    expect(modemOf("far")).toMatchObject({ protocol: "https", host: "engine.example", key: Buffer.from("key") });
    expect(modemOf("shell")).toMatchObject({ protocol: "ssh", host: "engine.example", port: "2222", username: "me" });
  });
});

describe("building an image", () => {
  const BASE = "registry.example:5000/team/debian:12";
  const auths = { "https://registry.example:5000": { auth: base64("me:se:cret") }, "other.example": { auth: "eDp5" } };
  const login = { serveraddress: "registry.example:5000", username: "me", password: "se:cret" };

  async function build(replies) {
    const engine = await mockEngine({ "/build": { stream: "built" }, ...replies });
    const config = configWith({ auths });
    const gfortran = toolchainNamed("gfortran", config);
    const toolchain = { ...gfortran, image: { ...gfortran.image, base: BASE } };
    await ensureImage(new Docker({ socketPath: engine.path }), toolchain, config, setUp);
    return engine.asked("/build");
  }

  it.each([
    [["name=seccomp,profile=default"], "host"],
    [["name=seccomp,profile=default", "name=userns"], "default"],
  ])("on an engine with %j asks for the %s network", async (SecurityOptions, network) => {
    expect((await build({ "/info": { SecurityOptions } })).query.networkmode).toBe(network);
  });

  it.each([
    [{ errorDetail: { code: 100, message: "no room" } }, /Step 2\nno room/],
    [{ error: "no room" }, /Step 2\nno room/],
    [{ errorDetail: { code: 100 } }, /"code":100/],
  ])("fails when the stream ends with %j", async (last, reason) => {
    await expect(build({ "/build": [{ stream: "Step 2\n" }, last] })).rejects.toThrow(reason);
  });

  it("sends the login for its base's registry, and no other", async () => {
    expect(decoded((await build({})).headers["x-registry-config"])).toEqual({ [login.serveraddress]: login });
    const engine = await mockEngine({ "/images/create": { status: "pulled" } });
    const config = configWith({ auths }, { env: { FORTYARD_BASE_IMAGE: BASE } });
    expect(await provideBaseImage(new Docker({ socketPath: engine.path }), config, setUp)).toBe(BASE);
    expect(decoded(engine.asked("/images/create").headers["x-registry-auth"])).toEqual(login);
    expect(await registryLogin("debian:12", config, setUp)).toBeUndefined();
  });

  it("asks the credential store that Docker's settings name, and goes on without one that fails", async () => {
    const answer = `printf '{"Username":"%s","Secret":"%s for %s"}' "$STORED_USER" "$1" "$(cat)"`;
    vi.stubEnv("PATH", `${script("docker-credential-vault", answer).folder}:${process.env.PATH}`);
    const config = configWith({ credsStore: "vault", credHelpers: { "other.example": "not-installed" } });
    vi.stubEnv("STORED_USER", "me");
    for (const image of ["debian:12", "intel/oneapi", "docker.io/library/debian"])
      expect((await registryLogin(image, config, setUp)).password).toBe("get for https://index.docker.io/v1/");
    vi.stubEnv("STORED_USER", "<token>");
    expect((await registryLogin("localhost/base", config, setUp)).identitytoken).toBe("get for localhost");
    expect(await registryLogin("other.example/base", config, setUp)).toBeUndefined();
  });
});
