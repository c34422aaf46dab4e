import { randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { ownService, service } from "../support/service.ts";

const hello = { files: { "hello.f90": "print '(a)', 'hello'\nend\n" } };
const endless = {
  files: { "a.f90": "print '(a)', 'started'\ndo\ncall sleep(1)\nend do\nend\n" },
  limits: { runSeconds: 100 },
};

describe("submitting", () => {
  it("answers 200 with the whole result when the job ends within the wait", async () => {
    const response = await service.post(hello, { query: "?wait=60" });
    const job = await response.json();
    expect(response.status).toBe(200);
    expect(response.headers.get("location")).toBe(`/v1/jobs/${job.id}`);
    expect(job).toMatchObject({
      state: "done",
      result: {
        verdict: "ok",
        compiler: { id: "gfortran", version: expect.stringMatching(/^\d+\.\d+\.\d+$/) },
        sandbox: "docker",
        diagnostics: [],
        runs: [
          { name: "hello", verdict: "ok", exitCode: 0, signal: null, stdout: "hello\n", stderr: "", truncated: false },
        ],
      },
    });
    const { queueMs, buildMs, runMs, totalMs } = job.result.timing;
    expect(queueMs + buildMs + runMs).toBeCloseTo(totalMs, 0);
    expect(await service.client.job(job.id)).toEqual(job);
  });

  it("answers 202 with the job so far when the wait runs out", async () => {
    const response = await service.post(endless, { query: "?wait=0.05" });
    const job = await response.json();
    await service.client.cancel(job.id);
    expect(response.status).toBe(202);
    expect(job.result).toBeUndefined();
    expect(["queued", "running"]).toContain(job.state);
  });

  it("gives each of many jobs at once its own output", async () => {
    const source = "read *, n\nprint '(i0)', 2 * n\nend\n";
    const results = await Promise.all(Array.from({ length: 24 }, (_, n) => service.run(source, { stdin: `${n}\n` })));
    expect(results.map(({ run }) => run.stdout)).toEqual(results.map((_, n) => `${2 * n}\n`));
  });
});

describe("Idempotency-Key", () => {
  it("makes one job of requests that repeat it, even at once", async () => {
    const headers = { "idempotency-key": randomUUID() };
    const responses = await Promise.all([1, 2, 3, 4].map(() => service.post(hello, { headers, query: "?wait=60" })));
    const jobs = await Promise.all(responses.map((response) => response.json()));
    const later = await (await service.post(hello, { headers })).json();
    for (const job of jobs) expect(job).toEqual(later);
    expect(responses.filter((response) => response.headers.has("idempotent-replayed"))).toHaveLength(3);
  });

  it("is refused for a different request", async () => {
    const headers = { "idempotency-key": randomUUID() };
    await service.post(hello, { headers });
    const response = await service.post({ ...hello, stdin: "other" }, { headers });
    expect([response.status, (await response.json()).field]).toEqual([422, "Idempotency-Key"]);
  });
});

describe("cancelling", () => {
  it("ends a running job and keeps its output", async () => {
    const { id } = await service.client.submit(endless);
    await service.printed(id, "started");
    const { result } = await service.client.cancel(id);
    expect(result).toMatchObject({ verdict: "cancelled", runs: [{ verdict: "cancelled", stdout: "started\n" }] });
  });

  it("ends a queued job, which then never runs", async () => {
    const { client, printed, submit } = await ownService({ FORTYARD_CONCURRENCY: "1" });
    const blocker = await client.submit(endless);
    await printed(blocker.id, "started");
    const queued = await client.submit(hello);
    expect(queued.state).toBe("queued");
    const cancelled = await client.cancel(queued.id);
    expect(cancelled.result).toMatchObject({ verdict: "cancelled", runs: [] });
    await client.cancel(blocker.id);
    expect((await submit(hello)).build.compiled).toBe(1);
    expect(await client.job(queued.id)).toEqual(cancelled);
  });

  it("leaves a finished job as it is", async () => {
    const job = await service.client.submit(hello, { waitSeconds: 60 });
    expect(await service.client.cancel(job.id)).toEqual(job);
  });
});

describe("events", () => {
  async function read(id, headers = {}) {
    const response = await fetch(`${service.url}/v1/jobs/${id}/events`, { headers });
    const blocks = (await response.text()).split("\n\n").filter((block) => block.startsWith("id: "));
    const events = blocks.map((block) => block.match(/^id: (\d+)\nevent: (\w+)\ndata: (.*)$/));
    return { response, events: events.map(([, id, name, data]) => ({ ...JSON.parse(data), id, name })) };
  }

  it("tell the job from queue to result, and resume after any event", async () => {
    const forged = "print '(a)', '', 'event: done', 'data: {}', ''\nwrite (0, '(a)') 'é'\nend\n";
    const { id } = await service.client.submit({ files: { "a.f90": forged } });
    const { response, events } = await read(id);
    const textOf = (stream) =>
      events
        .filter((event) => event.stream === stream)
        .map(({ text }) => text)
        .join("");
    expect(response.headers.get("content-type")).toContain("text/event-stream");
    expect(events.filter(({ name }) => name === "state").map(({ state }) => state)).toEqual([
      "queued",
      "running",
      "done",
    ]);
    expect(events.filter(({ name }) => name === "progress").map(({ phase }) => phase)).toEqual([
      "compile",
      "link",
      "run",
    ]);
    expect([textOf("stdout"), textOf("stderr")]).toEqual(["\nevent: done\ndata: {}\n\n", "é\n"]);
    expect(events.at(-1)).toMatchObject({ name: "done", job: { id, result: { verdict: "ok" } } });
    expect((await read(id, { "last-event-id": events[2].id })).events).toEqual(events.slice(3));
    expect((await read(id, { "last-event-id": events.at(-1).id })).response.status).toBe(204);
  });

  it("never split a character, and add up to the result's output", async () => {
    const { id } = await service.client.submit({
      files: { "a.f90": "do i = 1, 20000\nprint '(a)', '€€€€€'\nend do\ncall sleep(1)\nend\n" },
    });
    const { events } = await read(id);
    const output = events.filter(({ name }) => name === "output");
    expect(output.some((event) => event.base64)).toBe(false);
    expect(output.map(({ text }) => text).join("")).toBe("€€€€€\n".repeat(20_000));
  });
});

describe("the service's own routes", () => {
  it("list the compiler that the worker has proved", async () => {
    const [compiler] = await service.client.compilers();
    expect(compiler).toEqual({
      id: "gfortran",
      version: expect.any(String),
      sandbox: "docker",
      available: true,
      libraries: ["blas", "lapack", "openmp"],
    });
  });

  it.each(["/healthz", "/readyz", "/docs", "/docs/static/swagger-ui-bundle.js"])("answer %s", async (path) => {
    expect((await fetch(service.url + path)).status).toBe(200);
  });

  it("describe every route, with no dangling reference", async () => {
    const text = await (await fetch(`${service.url}/openapi.json`)).text();
    const { paths, components } = JSON.parse(text);
    expect(Object.keys(paths)).toEqual(
      expect.arrayContaining(["/v1/jobs", "/v1/jobs/{id}", "/v1/jobs/{id}/events", "/v1/compilers"]),
    );
    const references = [...text.matchAll(/"\$ref":"#\/components\/schemas\/(\w+)"/g)].map(([, name]) => name);
    expect(references).toContain("Job");
    expect(Object.keys(components.schemas)).toEqual(expect.arrayContaining(references));
  });
});
