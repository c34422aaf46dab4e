import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { Client } from "../../cli/client.ts";
import { folderWith, fortyard, outcomeOf, startCommand } from "../support/command.ts";
import { program } from "../support/fortran.ts";
import { startProxy } from "../support/proxy.ts";
import { readJunit } from "../support/reports.ts";
import { ownHome, service } from "../support/service.ts";

const hello = { files: { "a.f90": program("a", "print '(a)', 'hello'") } };
const sleeper = () => folderWith({ "test/slow.f90": program("slow", "print '(a)', 'up'", "call sleep(99)") });
const verdictOf = async (id) => (await service.client.job(id)).result?.verdict;

describe("dropped connections", () => {
  it("make one job, and lose or repeat none of its output", async () => {
    const proxy = await startProxy(async ({ kind, nth, reply, forward, drop, loseReply }) => {
      if (kind === "post") return nth === 1 ? drop() : nth <= 3 && loseReply();
      if (nth > 5) return false;
      // One whole event gets through, and a part of the next.
      const response = await forward();
      const [chunk] = await once(response, "data");
      response.destroy();
      reply.writeHead(200, response.headers).write(chunk.subarray(0, chunk.indexOf("\n\n") + 20), drop);
      return true;
    });
    const cwd = folderWith({ "a.f90": program("a", "do i = 1, 3", "print '(i0)', i", "flush (6)", "end do") });
    expect(await fortyard(["run", ".", "--url", proxy.url], { cwd })).toMatchObject({ code: 0, stdout: "1\n2\n3\n" });
    expect(proxy.jobs).toEqual(Array(3).fill(proxy.jobs[0]));
    expect(proxy.seen.at(-1).headers["last-event-id"]).not.toBe("0");
  });

  it("are given up on in the end, also where each stream of events starts well", async () => {
    const { url } = await startProxy(({ reply }) =>
      reply.writeHead(200, { "content-type": "text/event-stream" }).end(),
    );
    await expect(new Client({ url, retrySeconds: 0.2 }).events("a").next()).rejects.toThrow(
      /does not answer .*broke off/,
    );
  });

  it("that never end give exit code 2, and the id of the job", async () => {
    const { url, jobs } = await startProxy(({ kind, drop }) => kind === "events" && drop());
    const { code, stderr } = await fortyard(["run", "examples/hello", "--url", url, "--retry-seconds", "0.2"]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(`${jobs[0]} may still run.\n.*does not answer`)]);
  });

  it("include a restart of the API in the middle of a job", async () => {
    const home = ownHome();
    await home.start("worker");
    const api = await home.start("api");
    const cwd = folderWith({ "a.f90": program("a", "print '(a)', 'before'", "call sleep(2)", "print '(a)', 'after'") });
    const child = startCommand(["run", ".", "--url", api.url, "--retry-seconds", "100"], { cwd });
    const outcome = outcomeOf(child);
    await once(child.stdout, "readable");
    await api.stop("SIGKILL");
    await home.start("api", { FORTYARD_PORT: new URL(api.url).port });
    expect(await outcome).toMatchObject({
      code: 0,
      stdout: "before\nafter\n",
      stderr: expect.stringContaining("waiting for the service"),
    });
  });
});

describe("a busy service", () => {
  it("is left alone for as long as it asks, in seconds or by a date", async () => {
    const { url, seen } = await startProxy(({ kind, nth, reply, refuse }) => {
      if (kind !== "post" || nth > 2) return false;
      const [date, later] = ["Tue, 01 Jan 2002 00:00:00 GMT", "Tue, 01 Jan 2002 00:00:01 GMT"];
      return nth === 1 ? refuse(429, 1) : reply.writeHead(503, { date, "retry-after": later }).end("<html>");
    });
    const retries = [];
    const job = await new Client({ url, onRetry: (retry) => retries.push(retry) }).run(hello);
    expect(job.result.runs[0].stdout).toBe("hello\n");
    expect(retries).toEqual([
      { reason: "Too busy.", pauseMs: 1000 },
      { reason: "status 503", pauseMs: 1000 },
    ]);
    expect(seen[2].at - seen[0].at).toBeGreaterThan(1900);
  });

  it("is not waited for beyond the bound", async () => {
    const { url, seen } = await startProxy(({ refuse }) => refuse(429, 3600));
    const { code, stderr } = await fortyard(["run", "examples/hello", "--url", url]);
    expect([code, stderr, seen.length]).toEqual([2, "fortyard: Too busy.\nWait.\n", 1]);
  });
});

describe("an interrupt", () => {
  it("cancels every job, though it comes twice, and the report says so", async () => {
    const proxy = await startProxy(() => false);
    const cwd = sleeper();
    const child = startCommand(["test", ".", "-c", "gfortran,gfortran-14", "--junit", "j.xml", "--url", proxy.url], {
      cwd,
    });
    const outcome = outcomeOf(child);
    await expect.poll(() => proxy.jobs).toHaveLength(2);
    await service.printed(proxy.jobs[0], "up");
    child.kill("SIGINT");
    child.kill("SIGTERM");
    expect(await outcome).toMatchObject({ code: 2, stdout: expect.not.stringContaining("The compilers") });
    expect(await Promise.all(proxy.jobs.map(verdictOf))).toEqual(["cancelled", "cancelled"]);
    expect(await readJunit(readFileSync(join(cwd, "j.xml"), "utf8"))).toMatchObject({ errors: 2, failures: 0 });
  });

  it.each(["SIGINT", "SIGTERM"])("by %s cancels a job whose submission is never answered", async (signal) => {
    const proxy = await startProxy(async ({ kind, nth, forward, drop }) => {
      if (kind !== "post" || nth > 1) return false;
      (await forward()).resume();
      child.kill(signal);
      await sleep(100);
      return drop();
    });
    const child = startCommand(["test", ".", "--url", proxy.url], { cwd: sleeper() });
    expect((await outcomeOf(child)).code).toBe(2);
    expect(await Promise.all([...new Set(proxy.jobs)].map(verdictOf))).toEqual(["cancelled"]);
  });

  it("ends the wait for a busy service, and submits nothing more", async () => {
    const { url, seen } = await startProxy(({ refuse }) => refuse(503, 50));
    const child = startCommand(["test", ".", "--url", url], { cwd: sleeper() });
    const outcome = outcomeOf(child);
    await once(child.stderr, "readable");
    child.kill("SIGINT");
    expect(await outcome).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/waiting .* Too busy.\n.*Interrupted/),
    });
    expect(seen).toHaveLength(1);
  });

  it("that is repeated ends the command, which names the job that it could not cancel", async () => {
    const proxy = await startProxy(({ kind }) => kind === "delete");
    const child = startCommand(["test", ".", "--url", proxy.url], { cwd: sleeper() });
    const outcome = outcomeOf(child);
    await expect.poll(() => proxy.seen).toHaveLength(2);
    const repeating = setInterval(() => child.kill("SIGINT"), 100);
    const { code, stderr } = await outcome.finally(() => clearInterval(repeating));
    await service.client.cancel(proxy.jobs[0]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`${proxy.jobs[0]} may still run`)]);
  });
});

it("cancels the other jobs when one is refused", async () => {
  const { url, jobs } = await startProxy(async ({ kind, nth, refuse }) => {
    if (kind !== "post" || nth === 1) return false;
    await expect.poll(() => jobs).toHaveLength(1);
    return refuse(429, 3600);
  });
  const { code, stderr } = await fortyard(["test", ".", "-c", "gfortran,flang", "--url", url], { cwd: sleeper() });
  expect([code, stderr, await verdictOf(jobs[0])]).toEqual([2, expect.stringContaining("Too busy."), "cancelled"]);
});
