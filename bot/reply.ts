import type { Answer, AnswerDiagnostic, Fix, Outcome, Reproduction } from "../core/answer.ts";
import { familyOf } from "./compilers.ts";
import { STAND_IN_FILE } from "./gaps.ts";
import { code, fenced, link, type Room, sentence } from "./markdown.ts";

type Facts = Omit<Answer, "markdown">;

/** Discourse's limit, the lower of the forums', less room for the mark that names the question. */
const LONGEST_REPLY = 31_000;
const ROOMS: Room[] = [
  { lines: 150, columns: 200 },
  { lines: 40, columns: 140 },
  { lines: 8, columns: 100 },
];
const OUTPUT_LINES = 20;

const HAPPENS: Record<Outcome, string> = {
  compile_error: "does not compile",
  link_error: "compiles, but does not link",
  runtime_error: "builds, but fails when it runs",
  runs: "builds and runs",
  compiles: "compiles",
  incomplete: "does not finish",
  no_code: "is not there",
};

const nameOf = ({ compiler, version }: Reproduction) => sentence(`${familyOf(compiler)} ${version}`);
const UNCHECKED = "array bounds and unallocated arrays went unchecked";
const tokens = (text = "") => text.trim().split(/\s+/);

/** Compilers space and round list-directed output differently, which is no disagreement. */
function printsAlike(a: string | undefined, b: string | undefined): boolean {
  const [first, second] = [tokens(a), tokens(b)];
  const isClose = (x: number, y: number) => Math.abs(x - y) <= 1e-5 * Math.max(Math.abs(x), Math.abs(y));
  return (
    first.length === second.length &&
    first.every((token, index) => token === second[index] || isClose(Number(token), Number(second[index])))
  );
}

function output(lead: string, text: string | undefined, room: Room): string[] {
  return text?.trim() ? [lead, fenced(text, "text", { ...room, lines: Math.min(room.lines, OUTPUT_LINES) })] : [];
}

function quotation({ file = "", line, message }: AnswerDiagnostic, files: Facts["files"]): string {
  const source = line ? files[file]?.split("\n", line)[line - 1]?.trim() : undefined;
  return fenced(`${source ? `${file}:${line}: ${source}\n` : ""}${message}`, "text", { lines: 6, columns: 300 });
}

function finding(
  { outcome, diagnostics, files, matchesPost, reproductions: [lead], findings }: Facts,
  room: Room,
): string[] {
  const error = diagnostics.find(({ severity }) => severity === "error");
  const quoted = diagnostics.find((each) => each.quoted);
  const elsewhere = matchesPost
    ? " Another compiler gives the error that you quote."
    : ` I did not get the message that you quote${error ? "" : ", which may come from another compiler or version, or from code that the post leaves out"}.`;
  const match = quoted
    ? quoted === error
      ? " This is the error that you quote."
      : ""
    : matchesPost === undefined
      ? ""
      : elsewhere;
  const isMisleading = !error && findings.length > 0;
  const headline = `**Your code ${HAPPENS[outcome]}** with ${lead && nameOf(lead)}${isMisleading ? ", but it has a fault" : ""}.${lead?.erratic ? " On another run it crashed." : ""}${match}`;
  if (!error && lead?.unchecked && outcome === "runs") {
    const doubt = `**I cannot tell whether your code is right${isMisleading ? " in other ways, but it has a fault" : ""}.** It ended without an error with ${nameOf(lead)}, but there ${UNCHECKED}. Try it with ${code("gfortran -g -fcheck=all")}.`;
    return [doubt, ...output("It prints:", lead.stdout, room)];
  }
  if (!error) return [headline, ...output("It prints:", lead?.stdout, room)];
  const later =
    quoted && quoted !== error
      ? [
          quoted.hidden
            ? "Once that is mended, it gives the error that you quote:"
            : "It also gives the error that you quote:",
          quotation(quoted, files),
        ]
      : [];
  return [headline, quotation(error, files), ...later];
}

function disagreements({ reproductions: [lead, ...others] }: Facts, room: Room): string[] {
  return others.flatMap((other) => {
    const opening = `**Compilers disagree:** with ${nameOf(other)} it`;
    if (other.outcome !== lead?.outcome)
      return `${opening} ${HAPPENS[other.outcome]}${other.error ? `: ${code(other.error)}` : other.unchecked ? `, but there ${UNCHECKED}.` : "."}`;
    if (other.outcome !== "runs" || printsAlike(other.stdout, lead.stdout)) return [];
    return other.stdout?.trim()
      ? output(`${opening} prints:`, other.stdout, { ...room, lines: 6 })
      : `${opening} prints nothing.`;
  });
}

function remedy({ title, diff, files, stdout, compilers }: Fix, { reproductions }: Facts, room: Room): string[] {
  const names = (passed: boolean) =>
    reproductions
      .filter(({ compiler }) => compilers.includes(compiler) === passed)
      .map(nameOf)
      .join(", ");
  const isChecked = reproductions.some(({ compiler, unchecked }) => compilers.includes(compiler) && !unchecked);
  const result = stdout === undefined ? "compiles" : isChecked ? "builds and runs cleanly" : "builds and runs";
  const doubt = stdout === undefined || isChecked ? "" : ` There ${UNCHECKED}.`;
  const proof = `With this change it ${result} with ${names(true)}${names(false) && `, though not with ${names(false)}`}.${doubt}`;
  return [
    `**Fix:** ${sentence(title)}.`,
    fenced(diff, "diff", room),
    proof,
    ...(STAND_IN_FILE in files
      ? ["The stand-ins do nothing, so use your own procedures in their place."]
      : output("It then prints:", stdout, room)),
  ];
}

function links({ reproductions: [lead], fixes: [fix] }: Facts): string[] {
  const both = [lead?.url && link("what I built", lead.url), fix?.url && link("the fixed version", fix.url)];
  return both.some(Boolean) ? [`Edit and run ${both.filter(Boolean).join(" or ")} in the playground.`] : [];
}

function details({ reproductions, changes, files, outcome }: Facts, room: Room): string[] {
  const compilers = reproductions.map((each) => {
    const checks = each.compiler.startsWith("gfortran") ? ["-g", "-fcheck=all"] : [];
    const flags = [...checks, ...each.flags].join(" ");
    return `- ${nameOf(each)}, debug profile${flags && `, ${code(flags)}`}${outcome === "incomplete" ? "" : `: ${HAPPENS[each.outcome]}`}`;
  });
  const sources = Object.entries(files)
    .slice(0, 4)
    .flatMap(([name, text]) => [code(name), fenced(text, "fortran", room)]);
  const built =
    changes.length > 0
      ? [
          `To build the post, I:\n\n${changes.map((change) => `- ${sentence(change)}`).join("\n")}`,
          "Line numbers refer to the result:",
          ...sources,
        ]
      : [];
  const summary =
    changes.length > 0
      ? `Compilers, flags and ${changes.length === 1 ? "one change" : `${changes.length} changes`} that I made to build it`
      : "Compilers and flags";
  return [`<details><summary>${summary}</summary>`, compilers.join("\n"), ...built, "</details>"];
}

function paragraphs(facts: Facts, room: Room): string[] {
  if (facts.outcome === "no_code")
    return [
      "I found no Fortran code in this post. Put a small, complete program in a code block, and I will build and run it.",
    ];
  if (facts.outcome === "incomplete") {
    return [
      `**I could not reproduce this**, because the post lacks ${sentence(facts.missing.join(" and "))}. With a small, complete example I can build and run it.`,
      ...links(facts),
      ...details(facts, room),
    ];
  }
  const causes = facts.findings.map(
    ({ file, line, message }) =>
      `**Line ${line}${Object.keys(facts.files).length > 1 ? ` of ${code(file)}` : ""}:** ${sentence(message)}`,
  );
  return [
    ...finding(facts, room),
    ...causes,
    ...(facts.tooLong ? ["The code is too long for me to explain or fix. With a smaller example I can try both."] : []),
    ...disagreements(facts, room),
    ...facts.fixes.flatMap((fix) => remedy(fix, facts, room)),
    ...links(facts),
    ...details(facts, room),
  ];
}

/** Listings shrink until the reply fits, so that no fence is ever cut open. */
export function writeReply(facts: Facts): string {
  const replies = ROOMS.map((room) => `${paragraphs(facts, room).join("\n\n")}\n`);
  return (
    replies.find((reply) => reply.length <= LONGEST_REPLY) ??
    `${finding(facts, { lines: 8, columns: 100 }).join("\n\n")}\n`
  );
}
