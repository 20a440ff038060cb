// Small parts that many views use.

import { h } from "./patch.js";
import { redraw } from "./store.js";

const SPARE_ROWS = 4;

export const kbd = (key) => h("kbd", { "aria-hidden": "true" }, key);
export const chip = (text, tone = "") => h("span", { class: `chip ${tone}` }, text);
export const muted = (...text) => h("span", { class: "muted" }, text);
export const empty = (...text) => h("p", { class: "empty" }, text);
export const problem = (text) => text && h("p", { class: "notice bad", role: "alert" }, text);
export const buttons = (...children) => h("div", { class: "buttons" }, children);
export const section = (title, ...children) => h("section", null, h("h3", null, title), children);
export const field = (label, input) => h("label", { class: "field" }, h("span", null, label), input);
export const download = (label, href) => h("a", { class: "button", href, download: true }, label);

export function button(label, onclick, { key, ...props } = {}) {
  return h("button", { type: "button", onclick, "aria-keyshortcuts": key, ...props }, label, key && kbd(key));
}

/** An input that edits `draft[name]`. */
export function input(draft, name, props) {
  function oninput(event) {
    draft[name] = event.target.value;
    redraw();
  }
  return h("input", { name, value: draft[name], oninput, autocomplete: "off", ...props });
}

export function select(options, value, choose, props) {
  const entries = Object.entries(options).map(([key, label]) => h("option", { value: key }, label));
  return h("select", { value, onchange: (event) => (choose(event.target.value), redraw()), ...props }, entries);
}

/** Pairs of a name and a value. Those with no value are left out. */
export function facts(...pairs) {
  const rows = pairs.map(([name, value]) => value && h("div", null, h("dt", null, name), h("dd", null, value)));
  return h("dl", { class: "facts" }, rows);
}

/** A scrolling list that builds only the rows in sight, which is what keeps a thousand of them smooth. */
export function windowed(id, items, rowPx, row) {
  const { scrollTop = 0, clientHeight = innerHeight } = document.getElementById(id) ?? {};
  const rows = Math.ceil(clientHeight / rowPx) + 2 * SPARE_ROWS;
  const first = Math.max(0, Math.min(Math.floor(scrollTop / rowPx) - SPARE_ROWS, items.length - rows));
  const style = { height: `${items.length * rowPx}px`, paddingTop: `${first * rowPx}px`, gridAutoRows: `${rowPx}px` };
  const shown = h("div", { class: "rows", style }, items.slice(first, first + rows).map(row));
  return h("div", { id, class: "scroller", "data-key": id, onscroll: redraw }, shown);
}
