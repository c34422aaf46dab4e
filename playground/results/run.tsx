import { useContext } from "preact/hooks";
import type { Run } from "../../core/job.ts";
import { Icon } from "../controls/icon.tsx";
import { failure, Notify } from "../controls/notice.tsx";
import { api } from "../service/api.ts";
import { count, size, time } from "../words.ts";
import type { RunSoFar } from "./attempt.ts";
import { Checks } from "./checks.tsx";
import { RunFault } from "./diagnostics.tsx";
import { Output } from "./output.tsx";

/** A plain link could not send the key. */
async function download(url: string, path: string): Promise<void> {
  const href = URL.createObjectURL(await api.download(url));
  Object.assign(document.createElement("a"), { href, download: path.split("/").at(-1) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function WrittenFiles({ files }: { files: NonNullable<Run["files"]> }) {
  const notify = useContext(Notify);
  return (
    <ul class="written" aria-label="Written files">
      {files.map(({ path, size: bytes, url }) => (
        <li key={path}>
          <button
            type="button"
            class="button"
            disabled={!url}
            onClick={() => url && download(url, path).catch((error) => notify(failure(error)))}
          >
            <Icon name="file" />
            <bdi>{path}</bdi> <small>{url ? size(bytes) : "too large to keep"}</small>
          </button>
        </li>
      ))}
    </ul>
  );
}

function measures({ exitCode, signal, wallMs = 0, cpuMs = 0, peakMemoryKiB = 0, repeat }: RunSoFar): string {
  const ending = signal ?? (typeof exitCode === "number" ? `exit code ${exitCode}` : "stopped");
  const wall = repeat ? `median ${time(repeat.wallMs.median)} of ${count(repeat.count, "run")}` : time(wallMs);
  return `${ending} · ${wall} · CPU ${time(cpuMs)} · memory ${size(peakMemoryKiB * 1024)}`;
}

export function RunReport({ run }: { run: RunSoFar }) {
  const { stdout, stderr, fault, mismatch, truncated, files, verdict, cpuMs, checks } = run;
  return (
    <div class="run-report">
      {checks && <Checks checks={checks} />}
      {fault && <RunFault fault={fault} />}
      {mismatch && <p class="refusal">{mismatch.message}</p>}
      {stdout && <Output label="Standard output" text={stdout} isLive={!verdict} />}
      {stderr && (
        <details class="stderr" open={!fault}>
          <summary>
            <Icon name="chevron" />
            Standard error
          </summary>
          <Output label="Standard error" text={stderr} isLive={!verdict} />
        </details>
      )}
      {verdict === "ok" && !stdout && !stderr && <p class="aside">It printed nothing.</p>}
      {truncated && <p class="aside">The output is cut short at the service’s limit.</p>}
      {files && files.length > 0 && <WrittenFiles files={files} />}
      {cpuMs !== undefined && <p class="aside measures">{measures(run)}</p>}
    </div>
  );
}
