import { type EditorState, RangeSet, StateEffect, StateField, type TransactionSpec } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, GutterMarker, gutterLineClass } from "@codemirror/view";
import type { Hits } from "../results/marks.ts";
import { count } from "../words.ts";
import { rangeOf } from "./places.ts";

class LineClass extends GutterMarker {
  constructor(override readonly elementClass: string) {
    super();
  }
}

const [REACHED, MISSED] = [new LineClass("reached"), new LineClass("missed")];

interface Marked {
  numbers: RangeSet<GutterMarker>;
  lines: DecorationSet;
}

const setMarked = StateEffect.define<Marked>();

/** A bar beside each executable line's number, and a tint on the lines that no run reached. An edited line loses both. */
export const coverageMarks = StateField.define<Marked>({
  create: () => ({ numbers: RangeSet.empty, lines: Decoration.none }),
  update(before, { effects, changes, docChanged, startState }) {
    const set = effects.find((effect) => effect.is(setMarked))?.value;
    if (set || !docChanged) return set ?? before;
    const filter = (from: number) => !changes.touchesRange(from, startState.doc.lineAt(from).to);
    return {
      numbers: before.numbers.update({ filter }).map(changes),
      lines: before.lines.update({ filter }).map(changes),
    };
  },
  provide: (field) => [
    gutterLineClass.from(field, ({ numbers }) => numbers),
    EditorView.decorations.from(field, ({ lines }) => lines),
  ],
});

function lineDecoration(times: number): Decoration {
  const title = times > 0 ? `Reached ${count(times, "time")}` : "Not reached";
  return Decoration.line({ class: times > 0 ? "line-reached" : "line-missed", attributes: { title } });
}

export function showHits(state: EditorState, hits: Hits): TransactionSpec {
  const placed = hits.flatMap(([line, times]) => {
    const { from, isEdited } = rangeOf(state, { line });
    return isEdited ? [] : { at: state.doc.lineAt(from).from, times };
  });
  const numbers = placed.map(({ at, times }) => (times > 0 ? REACHED : MISSED).range(at));
  const lines = placed.map(({ at, times }) => lineDecoration(times).range(at));
  return { effects: setMarked.of({ numbers: RangeSet.of(numbers, true), lines: Decoration.set(lines, true) }) };
}
