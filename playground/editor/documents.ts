import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { nextDiagnostic } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Compartment, EditorState } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import type { Place } from "../../core/job.ts";
import { textOf } from "../project/content.ts";
import type { ProjectFile } from "../project/project.ts";
import type { Hits, Mark } from "../results/marks.ts";
import { coverageMarks, showHits } from "./coverage.ts";
import { highlighter, languageOf } from "./languages.ts";
import { marking, showMarks } from "./marks.ts";
import { rangeOf, submitted } from "./places.ts";

const naming = new Compartment();
const named = (path: string) => [
  languageOf(path),
  EditorView.contentAttributes.of({ "aria-label": `Source of ${path}` }),
];

/** Left to type over coloured text, Chromium tries to keep the colour in a style attribute, against the page's policy. */
const overtyping = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    if (inputType !== "insertText" || !data || view.state.selection.main.empty) return false;
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

const common = [
  overtyping,
  EditorView.cspNonce.of(document.querySelector<HTMLElement>("[nonce]")?.nonce ?? ""),
  marking,
  lineNumbers(),
  coverageMarks,
  highlightActiveLine(),
  highlightActiveLineGutter(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  drawSelection(),
  EditorState.allowMultipleSelections.of(true),
  history(),
  indentOnInput(),
  bracketMatching(),
  syntaxHighlighting(highlighter),
  // Tab is not bound, so that it leaves the editor.
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, { key: "F8", run: nextDiagnostic }]),
];

/** One view over a project's files, each of which keeps its own history, selection and scroll position. */
export class Documents {
  readonly view = new EditorView({ extensions: common });
  private readonly resting = new Map<
    string,
    { state: EditorState; scroll: ReturnType<EditorView["scrollSnapshot"]> }
  >();
  private shown?: ProjectFile;
  private marks: Mark[] = [];

  constructor(private readonly onEdit: (id: string, text: string) => void) {}

  show(file: ProjectFile, marks: Mark[]): void {
    const { view, shown } = this;
    const isOther = shown?.id !== file.id;
    if (isOther) {
      if (shown) this.resting.set(shown.id, { state: view.state, scroll: view.scrollSnapshot() });
      const { state = this.stateOf(file), scroll = EditorView.scrollIntoView(0) } = this.resting.get(file.id) ?? {};
      view.setState(state);
      view.dispatch({ effects: scroll });
    }
    if (shown?.path !== file.path) view.dispatch({ effects: naming.reconfigure(named(file.path)) });
    if (marks.length > 0 || this.marks.length > 0 || isOther) view.dispatch(...showMarks(view.state, marks));
    [this.shown, this.marks] = [file, marks];
  }

  /** Of the file that is shown. */
  showHits(hits: Hits): void {
    this.view.dispatch(showHits(this.view.state, hits));
  }

  /** From now on, places refer to the files as they are. */
  noteSubmission(): void {
    const effects = submitted.of(null);
    for (const document of this.resting.values()) document.state = document.state.update({ effects }).state;
    this.view.dispatch({ effects });
  }

  reveal(place: Place): void {
    const { from, to } = rangeOf(this.view.state, place);
    const selection = { anchor: from, head: place.column ? to : from };
    this.view.dispatch({ selection, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.view.focus();
  }

  private stateOf({ id, path, content }: ProjectFile): EditorState {
    const { text, lineBreak } = textOf(content) ?? {};
    const reporting = EditorView.updateListener.of(({ docChanged, state: { doc } }) => {
      if (docChanged) this.onEdit(id, doc.sliceString(0, doc.length, lineBreak));
    });
    return EditorState.create({ doc: text, extensions: [common, naming.of(named(path)), reporting] });
  }
}
