import { useMemo, useState } from "preact/hooks";
import { failedChecks, tallyChecks } from "../../fortran/checks/tally.ts";
import { Icon } from "../controls/icon.tsx";
import { time } from "../words.ts";
import type { RunSoFar } from "./attempt.ts";
import { RunReport } from "./run.tsx";
import { RunVerdict } from "./verdict.tsx";

const hasFailed = ({ verdict }: RunSoFar) => verdict !== undefined && verdict !== "ok";

function Test({ run, startsOpen }: { run: RunSoFar; startsOpen: boolean }) {
  const [chosen, choose] = useState<boolean | undefined>(undefined);
  const isOpen = chosen ?? startsOpen;
  // A job may have a thousand tests, and each event changes one.
  return useMemo(
    () => (
      <>
        {" "}
        <tr>
          <th scope="row">
            <button type="button" aria-expanded={isOpen} onClick={() => choose(!isOpen)}>
              <Icon name="chevron" />
              <bdi>{run.name}</bdi>
            </button>
            {run.checks && <p class="aside tally">Checks: {tallyChecks(run.checks)}</p>}
          </th>
          <td>
            <RunVerdict run={run} />
          </td>
          <td class="number">{run.wallMs !== undefined && time(run.wallMs)}</td>
        </tr>
        {isOpen && (
          <tr class="opened">
            <td colSpan={3}>
              <RunReport run={run} />
            </td>
          </tr>
        )}
      </>
    ),
    [run, isOpen],
  );
}

/** The first failure is open, and so is a test that is printing. */
export function Tests({ runs }: { runs: RunSoFar[] }) {
  const tally = {
    passed: runs.filter(({ verdict, skipped }) => verdict === "ok" && !skipped).length,
    failed: runs.filter(hasFailed).length,
    skipped: runs.filter(({ skipped }) => skipped).length,
  };
  const firstFailure = runs.find(hasFailed) ?? runs.find((run) => failedChecks(run).length > 0);
  return (
    <table class="tests">
      <caption>
        Tests:{" "}
        {Object.entries(tally)
          .flatMap(([word, number]) => (number > 0 || word === "passed" ? `${number} ${word}` : []))
          .join(", ")}
      </caption>
      <thead>
        <tr>
          <th scope="col">Test</th>
          <th scope="col">Verdict</th>
          <th scope="col" class="number">
            Time
          </th>
        </tr>
      </thead>
      <tbody>
        {runs.map((run, index) => (
          <Test key={index} run={run} startsOpen={run === firstFailure || (!run.verdict && run.stdout !== "")} />
        ))}
      </tbody>
    </table>
  );
}
