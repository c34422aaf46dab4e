/** Where the ranks of a parallel program failed, or were when its time ran out. images/probe/ranks.c writes the records. */
import type { Fault, Frame } from "../../core/job.ts";
import type { RawFault } from "../../fortran/faults/raw.ts";
import { listOf } from "../../fortran/plan/plan.ts";
import type { Executable, JobContext } from "../job-context.ts";
import { type Outcome, signalName } from "../sandbox.ts";
import { describeFailure, locateFault } from "./fault.ts";

export const RANKS_FILE = "../ranks";
const RECORD = /^(rank|image)\t(\d+)\t([\w ]+)\t(\/[^\t\0]+)\t((?: 0x[\da-f]+)*)$/;
/** Each needs a call of addr2line. */
const MOST_PLACES = 8;

interface RankRecord {
  noun: string;
  rank: number;
  event: string;
  path: string;
  addresses: string[];
}

async function readRecords({ stage }: JobContext): Promise<RankRecord[]> {
  const text = String((await stage.workspace.read(RANKS_FILE, 1 << 20)) ?? "");
  return text.split("\n").flatMap((line) => {
    const [, noun = "", rank, event = "", path = "", addresses = ""] = line.match(RECORD) ?? [];
    return rank ? { noun, rank: Number(rank), event, path, addresses: addresses.split(" ").slice(1) } : [];
  });
}

const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** The outcome that the rank would have had as a program by itself. */
function outcomeOf({ event, addresses }: RankRecord, launcher: Outcome): Outcome {
  const [kind, detail = ""] = event.split(" ");
  const ending =
    kind === "signal"
      ? { signal: signalName(Number(detail)), exitCode: null }
      : { signal: null, exitCode: Number(detail) };
  return { ...launcher, ...ending, addresses, stackOverflow: kind === "overflow" };
}

const locate = (job: JobContext, { sources }: Executable, record: RankRecord, launcher: Outcome) =>
  locateFault(job, { path: record.path, sources }, outcomeOf(record, launcher), undefined);

async function describeWaiting(
  job: JobContext,
  executable: Executable,
  records: RankRecord[],
  launcher: Outcome,
  stop: string,
): Promise<Fault> {
  const byStack = new Map<string, RankRecord[]>();
  for (const record of records.toSorted((a, b) => a.rank - b.rank)) {
    const key = `${record.path} ${record.addresses}`;
    byStack.set(key, [...(byStack.get(key) ?? []), record]);
  }
  const byPlace = new Map<string, { ranks: number[]; backtrace: Frame[] }>();
  for (const alike of [...byStack.values()].slice(0, MOST_PLACES)) {
    const { file, line, backtrace } = await locate(job, executable, alike[0] as RankRecord, launcher);
    const place = file ? `${file}:${line}` : "a place with no line";
    const ranks = [...(byPlace.get(place)?.ranks ?? []), ...alike.map(({ rank }) => rank)].sort((a, b) => a - b);
    byPlace.set(place, { ranks, backtrace: byPlace.get(place)?.backtrace ?? backtrace });
  }
  const noun = records[0]?.noun ?? "rank";
  const sentences = [...byPlace].map(
    ([place, { ranks }]) =>
      `${capital(noun)}${ranks.length > 1 ? "s" : ""} ${listOf(ranks.map(String))} ${ranks.length > 1 ? "were" : "was"} at ${place}.`,
  );
  const waiting = [...byPlace.values()].map(({ ranks, backtrace: [frame] }) => ({ ranks, ...frame }));
  const [{ backtrace } = { backtrace: [] }] = byPlace.values();
  return {
    message: [stop, ...sentences].join(" "),
    file: backtrace[0]?.file,
    line: backtrace[0]?.line,
    backtrace,
    waiting,
  };
}

/** MPICH gives the reason for an abort, such as a wrong argument, on the last line of its stack of errors. */
function describeAbort(stderr: string, { noun, rank }: RankRecord): string | undefined {
  const [, code, node, rest = ""] =
    stderr.match(/^Abort\((-?\d+)\) on node (\d+)[^:\n]*: (.*(?:\n[\w()]+\)\.*: .*)*)/m) ?? [];
  if (Number(node) !== (noun === "image" ? rank - 1 : rank)) return undefined;
  const reason = rest
    .split("\n")
    .at(-1)
    ?.replace(/^[\w()]+\)\.*: /, "");
  return rest.startsWith("Fatal error") ? `MPI error: ${reason}` : `MPI_Abort with the code ${code}`;
}

/** Nothing, unless a rank has left word. `stop` is the message of a limit that ended the run. */
export async function faultOfRanks(
  job: JobContext,
  executable: Executable,
  launcher: Outcome,
  printed: RawFault | undefined,
  stop?: string,
): Promise<Fault | undefined> {
  const records = await readRecords(job);
  const waiting = records.filter(({ event }) => event === "waiting");
  if (stop) return waiting.length > 0 ? describeWaiting(job, executable, waiting, launcher, stop) : undefined;
  const [first] = records;
  if (!first) return undefined;
  const outcome = outcomeOf(first, launcher);
  // A signal is known from the record alone: several ranks may print at once, and one may crash after an abort.
  const own = outcome.signal || /^SIG[A-Z]+: /.test(printed?.message ?? "") ? undefined : printed;
  const aborted = own ? undefined : describeAbort(launcher.stderr.toString(), first);
  const cause = aborted ?? (first.event === "abort" && !own ? "MPI_Abort" : describeFailure(outcome, own));
  const place = await locate(job, executable, first, launcher);
  return { ...place, rank: first.rank, message: `${capital(first.noun)} ${first.rank}: ${cause}` };
}
