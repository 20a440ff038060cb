// What control has told the page, and what the dispatcher is looking at.

const TABLES = ["units", "casualties", "hospitals", "incidents", "alerts"];
const UPDATES_APART_MS = 150;

export const state = { ...Object.fromEntries(TABLES.map((table) => [table, new Map()])), loaded: false };

export const ui = {
  who: null,
  region: "",
  connected: true,
  /** `{ kind, id }`, where the kind is casualty, unit, hospital, incident or declare. Null shows the call form. */
  panel: null,
  tab: "plan",
  tall: false,
  /** Takes the next click on the map: `{ hint, pick(point) }`. */
  picking: null,
};

let receivedMs = 0;
let draw = () => {};
let scheduled = false;
let drawnMs = 0;
let updateTimer = null;

export function apply(update) {
  const isNews = Object.keys(update).length > 1 || Math.floor(update.now) !== Math.floor(state.now);
  for (const table of TABLES) {
    if (update.whole) state[table].clear();
    for (const record of update[table] ?? []) state[table].set(record.id, record);
    for (const id of update.gone?.[table] ?? []) state[table].delete(id);
  }
  for (const part of ["now", "speed", "conditions", "plan", "problems"]) state[part] = update[part] ?? state[part];
  state.loaded = true;
  receivedMs = performance.now();
  if (!isNews) return;
  // A busy control sends many updates a second, and the dispatcher's keys come first.
  updateTimer ??= setTimeout(() => ((updateTimer = null), redraw()), drawnMs + UPDATES_APART_MS - receivedMs);
}

export const secondsSinceUpdate = () => (performance.now() - receivedMs) / 1000;

/** Control's time, which the browser's own clock may not match. */
export const now = () => state.now + secondsSinceUpdate() * state.speed;

export const mayDispatch = () => ui.who.role !== "viewer";

export const isShown = (kind, id) => ui.panel?.kind === kind && ui.panel.id === id;

export function change(changes) {
  Object.assign(ui, changes);
  redraw();
}

export function drawWith(drawing) {
  draw = drawing;
}

export function redraw() {
  if (scheduled) return;
  scheduled = true;
  requestAnimationFrame(drawPending);
}

/** A key must act on what the last click or key has made of the page, even before the next frame. */
export function drawPending() {
  if (!scheduled) return;
  [scheduled, drawnMs] = [false, performance.now()];
  draw();
}

/** Draws at once, since the next key may arrive before the next frame. */
export function focusOn(selector) {
  draw();
  document.querySelector(selector)?.focus();
}
