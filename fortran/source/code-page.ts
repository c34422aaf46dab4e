/** Which legacy code page some bytes are in. It is a guess, so it is used only to show text, never to build it. */

export const WESTERN = "windows-1252";

const RUSSIAN = /[оеаинтсрвлкмдпуяы]/gi;

/** Each with the commonest letters of a language that uses it. Of two that fit alike, the earlier is taken. */
const CODE_PAGES: [name: string, common: RegExp][] = [
  ["windows-1251", RUSSIAN],
  ["koi8-r", RUSSIAN],
  ["ibm866", RUSSIAN],
  ["windows-1253", /[αοιετσνηυρπκμλάέίό]/gi],
  ["shift_jis", /[ぁ-んァ-ヶー計算結果数値入力出行列時間]/g],
  ["euc-jp", /[ぁ-んァ-ヶー計算結果数値入力出行列時間]/g],
  ["gbk", /[的一是不了在有个为中大和时数值计算结果输入出程序文件函量方法度矩阵变子初始求解点次请，。：]/g],
  ["euc-kr", /[이다는의에을를하가고지기한로사수자시리정계산결과값입력출]/g],
];
const SAMPLE_BYTES = 4096;
const LEAST_FIT = 0.4;

/** The lines that are not plain ASCII, up to the sample's size. */
function sampleOf(raw: string): string {
  let sample = "";
  for (const line of raw.split("\n")) {
    if (/[\x80-\xff]/.test(line)) sample += `${line.slice(0, SAMPLE_BYTES)}\n`;
    if (sample.length >= SAMPLE_BYTES) break;
  }
  return sample;
}

const lengthOf = (parts: string[] | null) => parts?.join("").length ?? 0;

/** Takes one character for each byte. */
export function guessCodePage(raw: string): string {
  const sample = sampleOf(raw);
  // Western languages have an accent here and there. Other scripts have whole words beyond ASCII.
  const inWords = lengthOf(sample.match(/(?:[\x80-\xff]{2}|[\x81-\x9f][@-~])[\x80-\xff]+/g));
  if (inWords * 2 <= lengthOf(sample.match(/[\x80-\xff]/g))) return WESTERN;
  const bytes = Uint8Array.from(sample, (character) => character.charCodeAt(0));
  const fits = CODE_PAGES.map(([name, common]) => {
    const letters = new TextDecoder(name).decode(bytes).replace(/[\0-\x7f]/g, "");
    const found = letters.match(common);
    if (new Set(found).size < (letters.length < inWords ? 2 : 3)) return { name, fit: 0 };
    // Prose is mostly in lower case, and one Cyrillic page read as another swaps the cases.
    const fit = (lengthOf(found) + lengthOf(letters.match(/\p{Ll}/gu)) / 100) / letters.length;
    // Any bytes give some common letters in a page of single bytes, and few do in a page of pairs.
    return { name, fit: letters.length < inWords ? 2 * fit : fit };
  });
  const [best] = fits.sort((a, b) => b.fit - a.fit);
  return best && best.fit >= LEAST_FIT ? best.name : WESTERN;
}
