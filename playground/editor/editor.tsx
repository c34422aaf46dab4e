import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Place } from "../../core/job.ts";
import { Icon } from "../controls/icon.tsx";
import { sizeOf, textOf } from "../project/content.ts";
import type { ProjectFile } from "../project/project.ts";
import type { Hits, Mark } from "../results/marks.ts";
import { size } from "../words.ts";
import { Documents } from "./documents.ts";

interface Props {
  file: ProjectFile | undefined;
  marks: Mark[];
  hits: Hits;
  /** Changes when the files are submitted. */
  submission: object | undefined;
  /** Changes when the cursor is to go somewhere. */
  goal: Place | undefined;
  onEdit(id: string, text: string): void;
}

export function Editor({ file, marks, hits, submission, goal, onEdit }: Props) {
  const host = useRef<HTMLDivElement>(null);
  const [documents] = useState(() => new Documents(onEdit));
  const encoding = useMemo(() => file && textOf(file.content)?.encoding, [file?.id, typeof file?.content]);

  useLayoutEffect(() => {
    host.current?.append(documents.view.dom);
    return () => documents.view.destroy();
  }, []);
  useLayoutEffect(() => documents.noteSubmission(), [submission]);
  useLayoutEffect(() => file && documents.show(file, marks), [file, marks]);
  useLayoutEffect(() => documents.showHits(hits), [file?.id, hits]);
  useLayoutEffect(() => goal && documents.reveal(goal), [goal]);

  return (
    <div id="file" class="editor" role="tabpanel" aria-label={file?.path ?? "No file"}>
      <div ref={host} class="editor-host" hidden={!encoding} />
      {!encoding && (
        <div class="placeholder">
          <Icon name="file" />
          <p>
            {file
              ? `A binary file of ${size(sizeOf(file.content))}. It is sent as it is.`
              : "There are no files. Add one, or drop some here."}
          </p>
        </div>
      )}
      {encoding && encoding !== "utf-8" && (
        <p class="encoding">Read as {encoding.toUpperCase()}. It is sent as it is, or as UTF-8 once you edit it.</p>
      )}
    </div>
  );
}
