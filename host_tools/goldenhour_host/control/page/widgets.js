// Small parts that many views use.

import { el } from "/shared/dom.js";
import { chooseLanguage, chosenLanguage, language, languages, t } from "/shared/language.js";
import { redraw } from "./state.js";

const SPARE_ROWS = 4;

export const kbd = (key) => el("kbd", { "aria-hidden": "true" }, key);
export const chip = (text, tone = "") => el("span", { class: `chip ${tone}` }, text);
export const muted = (...text) => el("span", { class: "muted" }, text);
export const empty = (...text) => el("p", { class: "empty" }, text);
export const problem = (text) => text && el("p", { class: "notice bad", role: "alert" }, text);
export const buttons = (...children) => el("div", { class: "buttons" }, children);
export const section = (title, ...children) => el("section", null, el("h3", null, title), children);
export const field = (label, input) => el("label", { class: "field" }, el("span", null, label), input);
export const download = (label, href) => el("a", { class: "button", href, download: true }, label);

export function button(label, onclick, { key, ...props } = {}) {
  return el("button", { type: "button", onclick, "aria-keyshortcuts": key, ...props }, label, key && kbd(key));
}

export const zoomLink = (label, zoom) => button(label, zoom, { class: "link", title: t("Zoom the map to it") });

/** An input that edits `draft[name]`. */
export function input(draft, name, props) {
  return el("input", { name, value: draft[name], oninput: editing(draft, name), autocomplete: "off", ...props });
}

export function textarea(draft, name) {
  return el("textarea", { name, value: draft[name], oninput: editing(draft, name), maxlength: 2000, rows: 3 });
}

/** A list to choose `draft[name]` from. */
export function select(options, draft, name, props) {
  return dropdown(options, draft[name], (value) => edit(draft, name, value), props);
}

/** A list that shows `value`, and hands each new choice to `choose`. */
export function dropdown(options, value, choose, props) {
  const entries = Object.entries(options).map(([key, label]) => el("option", { value: key }, label));
  return el("select", { value, onchange: (event) => choose(event.target.value), ...props }, entries);
}

/** Shows only the language's code until it is opened. */
export function languageChoice() {
  const options = { "": t("Automatic"), ...languages };
  const list = dropdown(options, chosenLanguage, chooseLanguage, { "aria-label": t("Language") });
  return el("span", { class: "language" }, el("span", { "aria-hidden": "true" }, language.toUpperCase()), list);
}

function edit(draft, name, value) {
  draft[name] = value;
  redraw();
}

const editing = (draft, name) => (event) => edit(draft, name, event.target.value);

/** Pairs of a name and a value. Those with no value are left out. */
export function facts(...pairs) {
  const rows = pairs.map(([name, value]) => value && el("div", null, el("dt", null, name), el("dd", null, value)));
  return el("dl", { class: "facts" }, rows);
}

/** A scrolling list that builds only the rows in sight, which is what keeps a thousand of them smooth. */
export function windowed(id, items, rowPx, row) {
  const { scrollTop = 0, clientHeight = innerHeight } = document.getElementById(id) ?? {};
  const rows = Math.ceil(clientHeight / rowPx) + 2 * SPARE_ROWS;
  const first = Math.max(0, Math.min(Math.floor(scrollTop / rowPx) - SPARE_ROWS, items.length - rows));
  const style = { height: `${items.length * rowPx}px`, paddingTop: `${first * rowPx}px`, gridAutoRows: `${rowPx}px` };
  const shown = el("div", { class: "rows", style }, items.slice(first, first + rows).map(row));
  return el("div", { id, class: "scroller", "data-key": id, onscroll: redraw }, shown);
}

/** Empties each field that was sent, unless something else has been typed there since. */
export function emptyIfStill(draft, sent) {
  for (const [name, value] of Object.entries(sent)) if (draft[name] === value) draft[name] = "";
}
