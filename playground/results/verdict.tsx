import { Icon } from "../controls/icon.tsx";
import { type Tone, VERDICTS } from "../words.ts";
import type { RunSoFar } from "./attempt.ts";

/** With no tone, it is still going on. */
export function Verdict({ words, tone }: { words: string; tone?: Tone }) {
  return (
    <span class={`verdict ${tone ?? "busy"}`}>
      <span class="disc">{tone && <Icon name={tone} />}</span>
      <span>{words}</span>
    </span>
  );
}

export function RunVerdict({ run: { verdict, skipped } }: { run: Pick<RunSoFar, "verdict" | "skipped"> }) {
  if (skipped) return <Verdict words="Skipped" tone="quiet" />;
  return verdict ? <Verdict {...VERDICTS[verdict]} /> : <Verdict words="Running" />;
}
