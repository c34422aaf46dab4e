/**
 * Measures work without a clock, so that a count is the same on every machine. It counts what regular expressions try,
 * and each item or character that a built-in method or an iterator goes over. A bare loop that calls none is not seen.
 */
import fc from "fast-check";
import { countMatching } from "./backtracking.ts";

/** `FUZZ_RUNS=2000 FUZZ_SEED=1 npm test -- test/fuzz` searches further. */
export const SEEDED = { seed: Number(process.env.FUZZ_SEED ?? 20261220), numRuns: Number(process.env.FUZZ_RUNS ?? 40) };

const iteratorOf = (iterable) => Object.getPrototypeOf(iterable[Symbol.iterator]());
const whole = (subject) => subject.length;
const asFarAsFound = (subject, found, from = 0) =>
  (found === -1 || found === false ? subject.length : +found) - from + 1;

/** The owner of some methods, their names, and what a call costs by its subject, its result and its second argument. */
const COSTS = [
  ...[[], "", new Set(), new Map()].map((each) => [iteratorOf(each), ["next"], () => 1]),
  [Array.prototype, ["map", "flatMap", "filter", "forEach", "reduce", "join", "sort", "toSorted", "toReversed"], whole],
  [Array.prototype, ["slice", "concat"], (_, made) => made.length],
  [Array.prototype, ["indexOf", "includes"], asFarAsFound],
  [String.prototype, ["indexOf", "includes"], asFarAsFound],
  [String.prototype, ["split", "toLowerCase", "normalize", "replaceAll"], whole],
  [String.prototype, ["trim", "trimEnd", "trimStart"], (subject, left) => subject.length - left.length],
];
const SEARCHES = ["find", "findIndex", "findLast", "findLastIndex", "some", "every"];

class Tally {
  steps = 0;
  isPaused = false;
  byPattern = new Map();

  constructor(private readonly most: number) {}

  add(steps) {
    this.steps += steps;
    if (this.steps <= this.most) return;
    this.isPaused = true;
    throw this;
  }
}

function standIns(tally) {
  const counted = (owner, name, around) => {
    const real = owner[name];
    const standIn = function (...args) {
      return tally.isPaused ? real.apply(this, args) : around(real, this, args);
    };
    return { owner, name, real, standIn };
  };
  const byCost = (cost) => (real, subject, args) => {
    const result = real.apply(subject, args);
    tally.add(Math.max(0, cost(subject, result, typeof args[1] === "number" ? args[1] : 0)));
    return result;
  };
  const byTest = (real, subject, args) =>
    real.call(subject, (item, index, all) => tally.add(1) ?? args[0](item, index, all));
  const byMatching = (real, pattern, args) => {
    const before = tally.steps;
    tally.isPaused = true;
    try {
      countMatching(pattern, String(args[0]), tally);
    } finally {
      tally.byPattern.set(pattern.source, (tally.byPattern.get(pattern.source) ?? 0) + tally.steps - before);
    }
    tally.isPaused = false;
    return real.apply(pattern, args);
  };
  return [
    ...COSTS.flatMap(([owner, names, cost]) => names.map((name) => counted(owner, name, byCost(cost)))),
    ...SEARCHES.map((name) => counted(Array.prototype, name, byTest)),
    counted(RegExp.prototype, "exec", byMatching),
  ];
}

/** The steps that `work` takes. Past `most` it is stopped, and the error names the pattern that took most of them. */
export function stepsOf(work, most) {
  const tally = new Tally(most);
  const methods = standIns(tally);
  tally.isPaused = true;
  for (const { owner, name, standIn } of methods) owner[name] = standIn;
  try {
    tally.isPaused = false;
    work();
  } catch (error) {
    if (tally.steps <= most) throw error;
  } finally {
    tally.isPaused = true;
    for (const { owner, name, real } of methods) owner[name] = real;
  }
  if (tally.steps <= most) return tally.steps;
  const [source, steps] = [...tally.byPattern].sort((a, b) => b[1] - a[1])[0] ?? [];
  throw new Error(`more than ${Math.round(most)} steps, ${steps ?? 0} of them in /${source ?? ""}/`);
}

const GROWTH = 4;
const SLACK = { factor: 1.5, steps: 5000, eachCharacter: 5000 };

/** Texts of any length, in which a few of `words` repeat between a few others. That is the shape that makes a parser go back. */
export function pumped(words) {
  const run = (minLength) =>
    fc.array(fc.constantFrom(...words), { minLength, maxLength: 3 }).map((all) => all.join(""));
  return fc.record({ start: run(0), unit: run(1), end: run(0) });
}

/**
 * Gives the steps of reading a text of `length`, over those of one a quarter as long. It throws if the steps grow by
 * more than the power `degree` of the length.
 */
export function growthOf(read, { start = "", unit, end = "" }, { length = 1200, degree = 1 } = {}) {
  const times = Math.max(2, Math.round(length / GROWTH / unit.length));
  const [short, long] = [times, GROWTH * times].map((count) => start + unit.repeat(count) + end);
  const few = stepsOf(() => read(short), SLACK.eachCharacter * short.length);
  return stepsOf(() => read(long), few * GROWTH ** degree * SLACK.factor + SLACK.steps) / few;
}

/** Nothing, or the first text found on which `read` throws or its work grows too fast. `known` are tried first. */
export function costlyInput(read, words, { known = [], asLines = false, ...terms } = {}) {
  const inLines = ({ start, unit, end }) => ({ start: `${start}${unit}\n`, unit: `${unit}${end}\n` });
  const property = fc.property(
    asLines ? pumped(words).map(inLines) : pumped(words),
    (shape) => void growthOf(read, shape, terms),
  );
  const examples = known.map((shape) => [shape]);
  const { counterexample, errorInstance } = fc.check(property, {
    ...SEEDED,
    numRuns: SEEDED.numRuns + known.length,
    examples,
    endOnFailure: true,
  });
  return counterexample ? `${JSON.stringify(counterexample[0])}: ${errorInstance}` : undefined;
}
