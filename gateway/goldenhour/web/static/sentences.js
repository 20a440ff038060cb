// What control and the gateway say, in the reader's language. `sentences/wording.py` does the same for the status head.

import { catalogue, filled, number, t, translation } from "./language.js";

const NUMBER = /^-?[0-9][0-9,]*(?:\.([0-9]+))?$/;
const BREAK = /(?<=[.?!]) |[,;:] | \(|\)/g;
// What a unit has added to a hazard, as in "Scene not safe (A1)".
const SIGNED = /(?<=^|\. )[^.()]+(?= \([\w-]+\))/g;
const MOST_STEPS = 3000;
const MOST_REMEMBERED = 20_000;

const { codes, kinds } = catalogue;
const known = catalogue.forms.sentence ?? {};
const fixedWords = (parts) => parts.filter((_, index) => index % 2 === 0).join("");
const shapes = Object.keys(known)
  .map((english) => ({ english, parts: english.split(/\{(\w+)\}/) }))
  .filter(({ parts }) => /[A-Za-z]/.test(fixedWords(parts)));
const read = new Map();
let steps = 0;

/** Takes English text, or anything that has `says` beside its `text`. What is not known stays English. */
export function worded(said) {
  if (!said) return said;
  const { says, text } = typeof said === "string" ? { text: said } : said;
  if (read.size > MOST_REMEMBERED) read.clear();
  steps = 0;
  if (says?.length && says.every(({ code }) => Object.hasOwn(codes, code))) {
    return says
      .map(({ code, args = {} }) => fill(codes[code], args).text)
      .join(" ")
      .trim();
  }
  return shapes.length && text ? best(text).text : text;
}

/** A person's own words stay as they are, unless they are set ones such as "Scene not safe". */
export function typed(text) {
  const set = (pieces) =>
    pieces.every((piece) => Object.hasOwn(known, piece)) ? pieces.map((piece) => known[piece][0]) : pieces;
  return set(text.split(", "))
    .join(", ")
    .replace(SIGNED, (words) => set([words])[0]);
}

/** An imported note begins with the tag, in English. */
export function noteOf({ note, tag }) {
  const opening = `Tag ${tag}.`;
  return tag && note.startsWith(opening) ? t("Tag {tag}.", { tag }) + typed(note.slice(opening.length)) : typed(note);
}

/** Control writes some messages by itself. */
export const messageText = ({ by, text }) => (by === "control" ? worded(text) : typed(text));

/** Text that is built to fit in very many ways is left partly in English. */
const mayGoOn = () => ++steps < MOST_STEPS;

function best(text) {
  if (read.has(text)) return read.get(text);
  let found = asOne(text);
  for (const { 0: gap, index } of text.matchAll(BREAK)) {
    if (!mayGoOn()) break;
    const [head, rest] = [asOne(text.slice(0, index)), best(text.slice(index + gap.length))];
    // A break costs a little, so that none falls within a name such as St. Anna.
    const score = head.score + rest.score - 1;
    if (score > found.score) found = { score, text: head.text + gap + rest.text };
  }
  read.set(text, found);
  return found;
}

function asOne(text) {
  let found = { score: 0, text };
  for (const { english, parts } of shapes) {
    if (!text.startsWith(parts[0].trimEnd()) || !text.endsWith(parts.at(-1))) continue;
    // A last argument may be empty, and the space before it is then gone.
    for (const args of argumentsIn(parts.at(-1) ? text : `${text} `, parts)) {
      const reading = fill(english, args);
      reading.score += 2 * fixedWords(parts).length;
      if (reading.score > found.score) found = reading;
    }
  }
  return found;
}

/** Each way in which the text fits. The parts are fixed words and names in turn. */
function* argumentsIn(whole, [fixed, name, ...later]) {
  if (!name && whole === fixed) yield {};
  if (!name || !whole.startsWith(fixed)) return;
  const [text, following] = [whole.slice(fixed.length), later[0]];
  let end = following ? text.indexOf(following, 1) : text.length;
  while (end >= 0 && mayGoOn()) {
    const value = text.slice(0, end).trim();
    if (kinds[name] === "number" ? NUMBER.test(value) : kinds[name] !== "id" || !value.includes(" "))
      for (const rest of argumentsIn(text.slice(end), later)) yield { [name]: value, ...rest };
    end = following ? text.indexOf(following, end + 1) : -1;
  }
}

function fill(english, args) {
  const inWords = {};
  let score = 0;
  for (const [name, given] of Object.entries(args)) {
    const [value, kind] = [`${given}`, kinds[name]];
    const figure = kind === "number" && value.match(NUMBER);
    const inner = kind === "sentence" ? best(value) : kind === "typed" && { score: value.length, text: typed(value) };
    score += inner ? inner.score : 0;
    inWords[name] = figure ? number(asNumber(value), Math.min(figure[1]?.length ?? 0, 10)) : inner ? inner.text : value;
  }
  return { score, text: filled(translation("sentence", english, asNumber(args.count ?? 1) || 0), inWords).trim() };
}

const asNumber = (figure) => Number(`${figure}`.replaceAll(",", ""));
