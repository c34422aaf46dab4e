import { randomBytes } from "node:crypto";
import { json, MIB, type Sending, tarball, times, whole } from "./sending.ts";

const repeated = (unit: string) => whole("application/json", Buffer.alloc(90 * MIB, unit));
const deep = (at: number) => `${"folder-of-depth/".repeat(60)}f${at}.f90`;

/** A job is waited for, so that the worker's part of it is done while the key sends, and not after. */
const awaited = (sending: Sending): Sending => ({ ...sending, path: "/v1/jobs?wait=60" });
const job = (files: object) => awaited(json({ files, limits: { buildSeconds: 5 } }));

/** Each level includes the next twice, and the padding raises what the scan may read. */
function explosive(): Sending {
  const levels = times(40, (level) => [`i${level}`, `include 'i${level + 1}'\n`.repeat(2)]);
  return job({ "a.f90": "include 'i0'\nend\n", padding: "x".repeat(20e6), ...Object.fromEntries(levels) });
}

function form(parts: number): Sending {
  const part = (at: number) =>
    `--b\r\nContent-Disposition: form-data; name="files"; filename="${deep(at)}"\r\n\r\n\r\n`;
  return whole("multipart/form-data; boundary=b", Buffer.from(`${times(parts, part).join("")}--b--\r\n`));
}

/** The costliest that the default limits let in. Those that are valid have no program, so no compiler takes the cores. */
export async function largeBodies(): Promise<Sending[]> {
  const links = times(5000, (at) => ({ name: `link${at}`, linkname: `link${at + 1}` }));
  return [
    repeated("[]"),
    job({ data: { base64: randomBytes(63 * MIB).toString("base64") } }),
    repeated('"'),
    awaited(await tarball([{ name: "data", blocks: times(63, () => Buffer.alloc(MIB, "\x01")) }])),
    json({ files: { "a.f90": "end" }, args: times(100_000, () => 0) }),
    explosive(),
    form(10_001),
    job({ data: '"\n'.repeat(22 * MIB) }),
    awaited(await tarball([...times(5000, (at) => ({ name: `f${at}` })), ...links])),
    json({ files: Object.fromEntries(times(10_000, (at) => [`${deep(at)}${at === 0 ? "/.." : ""}`, ""])) }),
  ];
}

/** Just short enough to be read on the event loop, with a fault in every value. */
export const BRIEF_BODY = json({ files: { "a.f90": "end" }, args: times(16_000, () => 0) });

/** It promises more than it sends. */
export function stalled(type: string, promised: number, sent: number): Sending {
  return { headers: { "content-type": type, "content-length": promised }, body: () => [Buffer.alloc(sent, "PK")] };
}
