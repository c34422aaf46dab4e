import { expandTabForm } from "./fixed-form.ts";

const TAB_STOP = 8;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/u;

/** The bytes that some text takes in its file. */
export type ByteCount = (text: string) => number;

export const inUtf8: ByteCount = (text) => Buffer.byteLength(text);

function cellsOf(character: string, cellsBefore: number): number {
  if (character === "\t") return TAB_STOP - (cellsBefore % TAB_STOP);
  if (/\p{Mn}/u.test(character)) return 0;
  return WIDE.test(character) ? 2 : 1;
}

/** The byte column under a marker that stands in terminal cell `cell` of the line. Both count from 1. */
export function byteColumnOfCell(line: string, cell: number, bytesOf: ByteCount = inUtf8): number {
  let [cells, bytes] = [0, 0];
  for (const character of line) {
    cells += cellsOf(character, cells);
    if (cells >= cell) return bytes + 1;
    bytes += bytesOf(character);
  }
  return bytes + cell - cells;
}

/** Undoes a compiler's expansion of a tab-form line. */
export function columnBeforeTabForm(line: string, column: number): number {
  const added = expandTabForm(line).length - line.length;
  const tab = line.indexOf("\t") + 1;
  return column <= tab ? column : Math.max(tab, column - added);
}

/** Columns past the end of the line become the one just after it. */
export function characterColumn(line: string, byteColumn: number, bytesOf: ByteCount = inUtf8): number {
  let [column, bytes] = [1, 0];
  for (const character of line) {
    bytes += bytesOf(character);
    if (bytes >= byteColumn) break;
    column++;
  }
  return column;
}

/** The terminal cells that the start of a line takes. */
export function widthOf(text: string): number {
  return [...text].reduce((cells, character) => cells + cellsOf(character, cells), 0);
}
