import { useContext, useMemo, useState } from "preact/hooks";
import type { Place } from "../core/job.ts";
import { bringIntoView } from "./controls/narrow.ts";
import { failure, Notify } from "./controls/notice.tsx";
import { useRunKeys } from "./controls/use-run-keys.ts";
import { Editor } from "./editor/editor.tsx";
import { FileBar } from "./editor/file-bar.tsx";
import { Inputs } from "./project/inputs.tsx";
import { mainFile, type Settings, withChangedFile } from "./project/project.ts";
import { Toolbar } from "./project/toolbar.tsx";
import type { useWork } from "./project/work.ts";
import { type Hits, hitsOf, type Mark, marksOf, Places } from "./results/marks.ts";
import { Results } from "./results/results.tsx";
import type { useJobs } from "./results/use-jobs.ts";
import type { Compilers } from "./service/use-compilers.ts";

const NO_MARKS: Mark[] = [];
const NO_HITS: Hits = [];

interface Props {
  isShown: boolean;
  work: ReturnType<typeof useWork>;
  jobs: ReturnType<typeof useJobs>;
  compilers: Compilers;
  mayShare: boolean;
  onOpen(): void;
}

/** The editor, and what came of running it. */
export function Workbench({ isShown, work, jobs, compilers, mayShare, onOpen }: Props) {
  const { project, slot, saving, change } = work;
  const { attempts, submission } = jobs;
  const notify = useContext(Notify);
  const [selected, select] = useState<string | undefined>(undefined);
  const [goal, setGoal] = useState<{ place: Place; of: typeof submission } | undefined>(undefined);
  const marks = useMemo(() => marksOf(attempts, submission?.fileIds), [attempts]);
  const hits = useMemo(() => hitsOf(attempts, submission?.fileIds), [attempts]);
  const fileWith = (id: string | undefined) => project.files.find((each) => each.id === id);
  const first = useMemo(() => mainFile(project)?.id, [slot]);
  const file = fileWith(selected) ?? fileWith(first) ?? project.files[0];

  function run(): void {
    jobs.run(work.latest().project, compilers.chosen);
    bringIntoView("results");
  }

  function wayTo(place: Place): (() => void) | undefined {
    const id = fileWith(submission?.fileIds.get(place.file ?? ""))?.id;
    if (!id) return undefined;
    return () => {
      select(id);
      setGoal({ place: { ...place }, of: submission });
      bringIntoView("source");
    };
  }

  // Typing leaves the results alone, however long they are.
  const results = useMemo(
    () => (
      <Places.Provider value={wayTo}>
        <Results attempts={attempts} isTesting={submission?.action === "test"} mayShare={mayShare} />
      </Places.Provider>
    ),
    [submission, attempts, mayShare, project.files.length],
  );

  const setSettings = (changed: Partial<Settings>) =>
    change((now) => ({ ...now, settings: { ...now.settings, ...changed } }));
  useRunKeys(isShown, run);

  return (
    <div class="view" hidden={!isShown}>
      <Toolbar
        project={project}
        compilers={compilers}
        isBusy={jobs.isBusy}
        onSettings={setSettings}
        onOpen={onOpen}
        onRun={run}
        onCancel={() => jobs.cancel().catch((error) => notify(failure(error)))}
      />
      <div class={attempts.length > 1 ? "panes comparing" : "panes"}>
        <section key={slot} id="source" class="pane source" aria-label="Source">
          <FileBar files={project.files} file={file} marks={marks} onSelect={select} onChange={change} />
          <Editor
            file={file}
            marks={marks.get(file?.id ?? "") ?? NO_MARKS}
            hits={hits.get(file?.id ?? "") ?? NO_HITS}
            submission={submission}
            goal={goal?.of === submission ? goal?.place : undefined}
            onEdit={(id, content) => change((now) => withChangedFile(now, id, { content }))}
          />
          <Inputs settings={project.settings} saving={saving} onChange={setSettings} />
        </section>
        {results}
      </div>
    </div>
  );
}
