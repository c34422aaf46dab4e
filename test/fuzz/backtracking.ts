/** Matches as a backtracking engine does, in order to count its steps. V8 has no way to tell its own. */

const TOKEN =
  /\(\?(?:<?[=!]|:|<\w+>)|\[(?:\\.|[^\]\\])*\]|\\(?:[pPu]\{[^}]*\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)|(?:[*+?]|\{\d+,?\d*\})\??|./gsu;
const QUANTIFIER = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})(\??)$/;
const WORD = /\w/;

/** A list of alternatives, each a list of nodes. */
function parse(tokens, state = { at: 0, groups: 0 }) {
  const alternatives = [[]];
  for (let token = tokens[state.at++]; token !== undefined && token !== ")"; token = tokens[state.at++]) {
    const nodes = alternatives.at(-1);
    const [, mark, least, comma, most, lazy] = token.match(QUANTIFIER) ?? [];
    if (token === "|") alternatives.push([]);
    else if (mark)
      nodes.push({ repeated: nodes.pop(), least: +(mark === "+"), most: mark === "?" ? 1 : Infinity, lazy });
    else if (least)
      nodes.push({ repeated: nodes.pop(), least: +least, most: comma ? Number(most || Infinity) : +least, lazy });
    else if (/^\(\?<?[=!]$/.test(token)) nodes.push({ look: token, inner: parse(tokens, state) });
    else if (token.startsWith("("))
      nodes.push({ group: token === "(?:" ? 0 : ++state.groups, inner: parse(tokens, state) });
    else nodes.push({ token });
  }
  return alternatives;
}

function assertion(token, multiline) {
  if (token === "^") return (text, at) => at === 0 || (multiline && text[at - 1] === "\n");
  if (token === "$") return (text, at) => at === text.length || (multiline && text[at] === "\n");
  const isWord = Array.from({ length: 128 }, (_, code) => WORD.test(String.fromCharCode(code)));
  const isEdge = (text, at) => !isWord[text.charCodeAt(at - 1)] !== !isWord[text.charCodeAt(at)];
  return token === "\\b" ? isEdge : token === "\\B" ? (text, at) => !isEdge(text, at) : undefined;
}

const [CHARACTER, ASSERTION, FORK, JUMP, MARK, PROGRESS, LOOK, ECHO, MATCH] = Array(9).keys();
const MARKS_OF_GROUPS = 200;

function compile(alternatives, flags, step = 1, code = []) {
  const emit = (op, value = undefined) => code[code.push({ op, value, step, to: 0 }) - 1];
  function either(choices) {
    const exits = choices.map((nodes, index) => {
      const fork = index < choices.length - 1 && emit(FORK);
      for (const each of step > 0 ? nodes : nodes.toReversed()) node(each);
      const exit = fork && emit(JUMP);
      if (fork) fork.to = code.length;
      return exit;
    });
    for (const exit of exits) if (exit) exit.to = code.length;
  }
  function repeat({ repeated, least, most, lazy }) {
    for (let time = 0; time < least; time++) node(repeated);
    const [start, forks] = [code.length, []];
    for (let time = least; time < (most === Infinity ? least + 1 : most); time++) {
      forks.push(emit(FORK, lazy));
      const mark = repeated.inner && emit(MARK, MARKS_OF_GROUPS + code.length);
      node(repeated);
      if (mark) emit(PROGRESS, mark.value);
    }
    if (most === Infinity) emit(JUMP).to = start;
    for (const fork of forks) fork.to = code.length;
  }
  function node(each) {
    const { token, look, group, inner } = each;
    if (each.repeated) repeat(each);
    else if (look) emit(LOOK, { wanted: look.endsWith("="), code: compile(inner, flags, look.includes("<") ? -1 : 1) });
    else if (inner) {
      if (group) emit(MARK, 2 * group);
      either(inner);
      if (group) emit(MARK, 2 * group + 1);
    } else if (/^\\[1-9]$/.test(token)) emit(ECHO, 2 * token[1]);
    else if (/^([$^]|\\[bB])$/.test(token)) emit(ASSERTION, assertion(token, flags.includes("m")));
    else emit(CHARACTER, { pattern: new RegExp(token, flags.replace(/[^isu]/g, "")), known: new Map() });
  }
  either(alternatives);
  emit(MATCH);
  return code;
}

function fits({ pattern, known }, character) {
  if (!known.has(character)) known.set(character, character !== undefined && pattern.test(character));
  return known.get(character);
}

function matchAt(code, text, start, tally, marks) {
  const untried = [];
  for (let next = 0, at = start; ; ) {
    const { op, value, step, to } = code[next++];
    let holds = true;
    if (op === MATCH) return true;
    if (op === CHARACTER || op === ASSERTION) tally.add(1);
    if (op === CHARACTER) {
      holds = fits(value, text[step > 0 ? at : at - 1]);
      at += step;
    } else if (op === ASSERTION) holds = value(text, at);
    else if (op === FORK) {
      untried.push(at, value ? next : to);
      if (value) next = to;
    } else if (op === JUMP) next = to;
    else if (op === MARK) {
      untried.push(marks.get(value), -value);
      marks.set(value, at);
    } else if (op === PROGRESS) holds = marks.get(value) !== at;
    else if (op === LOOK) holds = matchAt(value.code, text, at, tally, marks) === value.wanted;
    else {
      const echo = text.slice(marks.get(value) ?? 0, marks.get(value + 1) ?? 0);
      holds = text.startsWith(echo, at);
      at += echo.length;
    }
    while (!holds) {
      if (untried.length === 0) return false;
      next = untried.pop();
      holds = next >= 0;
      if (holds) at = untried.pop();
      else marks.set(-next, untried.pop());
    }
  }
}

const programs = new Map();

/** Adds to `tally` a step for each character that `pattern.exec(text)` would try. Returns where it would match, or -1. */
export function countMatching({ source, flags, lastIndex, sticky, global }, text, tally) {
  const name = `${flags}/${source}`;
  if (!programs.has(name)) {
    const alternatives = parse(source.match(TOKEN));
    const isAnchored = !flags.includes("m") && alternatives.every(([first]) => first?.token === "^");
    programs.set(name, { code: compile(alternatives, flags), isAnchored });
  }
  const { code, isAnchored } = programs.get(name);
  const [first, marks] = [sticky || global ? lastIndex : 0, new Map()];
  for (let start = first; start <= (sticky || isAnchored ? first : text.length); start++)
    if (matchAt(code, text, start, tally, marks)) return start;
  return -1;
}
