// What the screen knows. Every part is drawn from this.

export const state = {
  view: null,
  viewedAt: 0,
  /** Null until the gateway has first answered or failed to. */
  connected: null,
  /** The open dialog, as a function from the view to its element. */
  sheet: null,
  message: null,
  /** A change of orders that the crew has yet to tap away. */
  news: null,
  holdingEmergency: false,
};

const MESSAGE_LASTS_MS = { good: 2500, bad: 12_000 };
let listener = () => {};

export function onChange(redraw) {
  listener = redraw;
}

export function change(changes = {}) {
  Object.assign(state, changes);
  listener();
}

export function say(tone, text) {
  change({ message: { tone, text, until: performance.now() + MESSAGE_LASTS_MS[tone] } });
}

/** The region's time, which in a simulation runs faster than the wall clock. */
export function now() {
  return state.view.now + ((performance.now() - state.viewedAt) / 1000) * state.view.clock_speed;
}
