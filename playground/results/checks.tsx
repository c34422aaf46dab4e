import { useContext, useState } from "preact/hooks";
import type { Check } from "../../core/job.ts";
import { checkTitle, failuresFirst } from "../../fortran/checks/tally.ts";
import { count } from "../words.ts";
import { Places } from "./marks.ts";
import { RunVerdict } from "./verdict.tsx";

const SHOWN_AT_FIRST = 12;

function CheckEntry({ check }: { check: Check }) {
  const go = useContext(Places)(check);
  return (
    <li>
      <RunVerdict run={check} /> <bdi class="name">{checkTitle(check)}</bdi>{" "}
      {go && (
        <button type="button" onClick={go}>
          <bdi>{[check.file, check.line].filter(Boolean).join(":")}</bdi>
        </button>
      )}
      {check.message && <p class="message">{check.message}</p>}
    </li>
  );
}

/** The tests inside one program, failures first. */
export function Checks({ checks }: { checks: Check[] }) {
  const [showsAll, showAll] = useState(false);
  const ordered = failuresFirst(checks);
  const shown = showsAll ? ordered : ordered.slice(0, SHOWN_AT_FIRST);
  return (
    <ul class="checks" aria-label="Checks">
      {shown.map((check, index) => (
        <CheckEntry key={index} check={check} />
      ))}
      {shown.length < checks.length && (
        <li>
          <button type="button" onClick={() => showAll(true)}>
            Show all {count(checks.length, "check")}
          </button>
        </li>
      )}
    </ul>
  );
}
