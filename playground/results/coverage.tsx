import { useContext, useState } from "preact/hooks";
import type { Coverage, FileCoverage } from "../../core/job.ts";
import { byLeastCovered, percentCovered } from "../../fortran/coverage/share.ts";
import { count } from "../words.ts";
import { Places } from "./marks.ts";

const SHOWN_AT_FIRST = 10;

function FileRow({ coverage }: { coverage: FileCoverage }) {
  const { file, lines, covered, hits } = coverage;
  const firstMissed = hits.find(([, times]) => times === 0)?.[0];
  const go = useContext(Places)({ file, line: firstMissed });
  return (
    <tr>
      <th scope="row">
        <button type="button" disabled={!go} onClick={go}>
          <bdi>{file}</bdi>
        </button>
      </th>
      <td>
        <div class="track">
          <span style={{ width: percentCovered(coverage) }} />
        </div>
      </td>
      <td class="number">{percentCovered(coverage)}</td>
      <td class="number">
        {covered} of {lines}
      </td>
    </tr>
  );
}

/** The least covered files come first, and each leads to its first line that no run reached. */
export function CoverageTable({ coverage }: { coverage: Coverage }) {
  const [showsAll, showAll] = useState(false);
  const files = byLeastCovered(coverage.files).slice(0, showsAll ? undefined : SHOWN_AT_FIRST);
  return (
    <>
      <table class="tests coverage">
        <caption>
          Coverage: {percentCovered(coverage)} of {count(coverage.lines, "line")}
        </caption>
        <thead>
          <tr>
            <th scope="col">File</th>
            <td class="share" />
            <th scope="col" class="number">
              Share
            </th>
            <th scope="col" class="number lines">
              Lines
            </th>
          </tr>
        </thead>
        <tbody>
          {files.map((each) => (
            <FileRow key={each.file} coverage={each} />
          ))}
        </tbody>
      </table>
      {files.length < coverage.files.length && (
        <button type="button" class="aside" onClick={() => showAll(true)}>
          Show all {count(coverage.files.length, "file")}
        </button>
      )}
    </>
  );
}
