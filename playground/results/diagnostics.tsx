import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import type { Diagnostic, Fault, Place } from "../../core/job.ts";
import { Places } from "./marks.ts";

const where = ({ file, line, column }: Place) => [file, line, column].filter(Boolean).join(":");

/** A button, if the place is in the project. */
function Entry({ place, class: name, children }: { place: Place; class: string; children: ComponentChildren }) {
  const go = useContext(Places)(place);
  const content = (
    <>
      {children} {place.file && <bdi class="place">{where(place)}</bdi>}
    </>
  );
  return go ? (
    <button type="button" class={name} onClick={go}>
      {content}
    </button>
  ) : (
    <div class={name}>{content}</div>
  );
}

interface ProblemProps {
  severity: Diagnostic["severity"];
  label: string;
  problem: Pick<Diagnostic, keyof Place | "message" | "code" | "hint">;
  others: (Place & { message: string })[];
}

function Problem({ severity, label, problem, others }: ProblemProps) {
  return (
    <div class={`problem problem-${severity}`}>
      <Entry place={problem} class="headline">
        <span class="severity">{label}</span>{" "}
        <span class="message">
          {problem.message} {problem.code && <span class="tag">{problem.code}</span>}
        </span>
      </Entry>
      {problem.hint && <p class="hint">{problem.hint}</p>}
      {others.map((other, index) => (
        <Entry key={index} place={other} class="related">
          <span>{other.message}</span>
        </Entry>
      ))}
    </div>
  );
}

/** One cause can give many errors, and its cure is said once. */
function withHintsOnce(diagnostics: Diagnostic[]): Diagnostic[] {
  const hints = diagnostics.map(({ hint }) => hint);
  return diagnostics.map((each, index) => (hints.indexOf(each.hint) < index ? { ...each, hint: undefined } : each));
}

export function Diagnostics({ diagnostics }: { diagnostics: Diagnostic[] }) {
  if (diagnostics.length === 0) return null;
  return (
    <ul class="diagnostics" aria-label="Diagnostics">
      {withHintsOnce(diagnostics).map((each, index) => (
        <li key={index}>
          <Problem severity={each.severity} label={each.severity} problem={each} others={each.related ?? []} />
        </li>
      ))}
    </ul>
  );
}

export function RunFault({ fault }: { fault: Fault }) {
  const calls = fault.backtrace.map(({ procedure = "?", ...place }, depth) => ({
    ...place,
    message: `${depth === 0 ? "in" : "called from"} ${procedure}`,
  }));
  return <Problem severity="error" label="fault" problem={fault} others={calls} />;
}
