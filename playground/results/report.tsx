import { Icon } from "../controls/icon.tsx";
import { Refusal } from "../controls/refusal.tsx";
import { count } from "../words.ts";
import { type Attempt, outcomeOf } from "./attempt.ts";
import { CoverageTable } from "./coverage.tsx";
import { Diagnostics } from "./diagnostics.tsx";
import { Output } from "./output.tsx";
import { RunReport } from "./run.tsx";
import { Share } from "./share.tsx";
import { Tests } from "./tests.tsx";
import { Timing } from "./timing.tsx";
import { Verdict } from "./verdict.tsx";

interface Props {
  attempt: Attempt;
  isTesting: boolean;
  longestMs: number;
  mayShare: boolean;
}

/** All that one compiler made of the project. */
export function Report({ attempt, isTesting, longestMs, mayShare }: Props) {
  const { compiler, job, failure, diagnostics, runs } = attempt;
  const result = job?.result;
  const [run] = runs;
  return (
    <article class="report" aria-label={`Result of ${compiler ?? "the job"}`}>
      <header>
        <h2>
          <Verdict {...outcomeOf(attempt)} />{" "}
          <small>
            {compiler} {result?.compiler.version}
            {result?.fallback && " (no worker has Docker)"}
          </small>
        </h2>
        {job && mayShare && <Share key={job.id} job={job} />}
      </header>
      {result && <Timing timing={result.timing} longestMs={longestMs} />}
      {attempt.activity && <div class="track waiting" />}
      {failure !== undefined && <Refusal error={failure} />}
      <Diagnostics diagnostics={diagnostics} />
      {run && (isTesting || runs.length > 1 ? <Tests runs={runs} /> : <RunReport run={run} />)}
      {result?.verdict === "ok" && !run && (
        <p class="aside">No errors in {count(result.build.compiled + result.build.cached, "source file")}.</p>
      )}
      {result?.coverage && <CoverageTable coverage={result.coverage} />}
      {result?.build.log && (
        <details>
          <summary>
            <Icon name="chevron" />
            Build log
          </summary>
          <Output label="Build log" text={result.build.log} />
        </details>
      )}
    </article>
  );
}
