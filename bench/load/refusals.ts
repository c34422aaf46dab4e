import { type Benchmark, check, memoryMiB, type Row } from "../rig.ts";
import { json, MIB, type Sending, statusOf, tarball, times } from "./sending.ts";
import { withSite } from "./site.ts";

const MOST_MS = 1000;
const AT_ONCE = 16;
const MOST_MIB = 1024;

const filler = Buffer.alloc(MIB, "x");
const job = (more: object) => json({ files: { "a.f90": "end" }, ...more });

function endless(headers: Sending["headers"], start: string): Sending {
  return { headers, body: () => [Buffer.from(start), ...times(640, () => filler)] };
}

const filled = (files: number, mebibytes: number) =>
  tarball(times(files, (file) => ({ name: `f${file}.f90`, blocks: times(mebibytes, () => filler) })));

/** Each is far past a default limit. */
async function oversizes(): Promise<Record<string, Sending>> {
  const [asJson, start] = [{ "content-type": "application/json" }, '{"files": {"a.f90": "'];
  const part = '--b\r\nContent-Disposition: form-data; name="files"; filename="a.f90"\r\n\r\n';
  return {
    "640 MiB of JSON": endless({ ...asJson, "content-length": 640 * MIB + start.length }, start),
    "640 MiB of JSON, its length not declared": endless(asJson, start),
    "a form of 640 MiB, its length not declared": endless({ "content-type": "multipart/form-data; boundary=b" }, part),
    "an archive that unpacks to 640 MiB": await filled(1, 640),
    "an archive of 100,000 files": await filled(100_000, 0),
    "100,000 files as JSON": json({ files: Object.fromEntries(times(100_000, (at) => [`src/f${at}.f90`, "end"])) }),
    "10,000 cases": job({ cases: times(10_000, () => ({ stdin: "1" })) }),
    "2,560 flags": job({ flags: times(2560, () => "-O2") }),
    "1 MB of arguments": job({ args: times(40_960, () => "x".repeat(24)) }),
    "a run of 1,200 s": job({ limits: { runSeconds: 1200 } }),
    "a post of 2.5 MiB": json({ post: "x = 1\n".repeat((2.5 * MIB) / 6) }, "/v1/answers"),
  };
}

/** How long the refusal took to arrive, from the first byte sent. */
async function refusalMs(url: string, key: string, sending: Sending): Promise<number> {
  const start = performance.now();
  const status = await statusOf(url, key, sending);
  check(status === 400 || status === 413, "an oversized request was not refused", status);
  return performance.now() - start;
}

export const refusals: Benchmark = () =>
  withSite({}, async (site) => {
    const { url, child } = await site.start("api");
    const [key, inputs, idle] = [await site.newKey(), await oversizes(), memoryMiB(child.pid)];
    const rows: Row[] = [];
    for (const [name, input] of Object.entries(inputs)) {
      const took = await refusalMs(url, key, input);
      rows.push({
        work: `refusing ${name}`,
        measured: `${took.toFixed(0)} ms`,
        target: `${MOST_MS} ms`,
        met: took <= MOST_MS,
      });
    }
    const keys = await Promise.all(times(AT_ONCE, site.newKey));
    for (const input of Object.values(inputs)) await Promise.all(keys.map((each) => refusalMs(url, each, input)));
    const peak = memoryMiB(child.pid, "VmHWM");
    const work = `the API's peak memory, with each of those sent by ${AT_ONCE} keys at once`;
    const measured = `${peak.toFixed(0)} MiB (${idle.toFixed(0)} idle)`;
    return [...rows, { work, measured, target: `${MOST_MIB} MiB`, met: peak <= MOST_MIB }];
  });
