import { Welcome } from "../controls/welcome.tsx";
import { count, RUN_KEYS } from "../words.ts";
import { type Attempt, outcomeOf } from "./attempt.ts";
import { Comparison } from "./comparison.tsx";
import { Report } from "./report.tsx";

/** Only the start and the end are announced: progress and output would drown a listener. */
function announcement(attempts: Attempt[]): string {
  if (attempts.some(({ activity }) => activity)) return "Working.";
  const said = attempts.map((attempt) => {
    const errors = attempt.diagnostics.filter(({ severity }) => severity === "error").length;
    return `${attempt.compiler ?? "The job"}: ${outcomeOf(attempt).words}${errors > 0 ? `, ${count(errors, "error")}` : ""}.`;
  });
  return said.join(" ");
}

export function Results({ attempts, ...shown }: { attempts: Attempt[]; isTesting: boolean; mayShare: boolean }) {
  const results = attempts.flatMap(({ job }) => job?.result ?? []);
  const longestMs = Math.max(1, ...results.map(({ timing }) => timing.totalMs));
  const areComparable = results.length === attempts.length && results.every(({ verdict }) => verdict !== "cancelled");
  return (
    <section id="results" class="pane results" aria-label="Results">
      <p role="status" class="unseen">
        {announcement(attempts)}
      </p>
      {attempts.length === 0 && (
        <Welcome title="Fortran, built and run in a sandbox" punched="PRINT *, 'HELLO, FORTYARD'">
          Press Run, or <kbd>{RUN_KEYS}</kbd>. Choose several compilers to see them side by side, or drop in a whole
          fpm, CMake, Meson or Make project.
        </Welcome>
      )}
      {results.length > 1 && areComparable && <Comparison results={results} />}
      <div class="reports">
        {attempts.map((attempt, index) => (
          <Report key={index} attempt={attempt} longestMs={longestMs} {...shown} />
        ))}
      </div>
    </section>
  );
}
