// A siren for as long as a crew's emergency is unacknowledged, and a chime for a new alert or critical casualty.

import { state } from "./store.js";

const SIREN = { hertz: [960, 720, 960, 720, 960, 720], noteS: 0.22, volume: 0.4, everyMs: 3000 };
const CHIME = { hertz: [660, 880], noteS: 0.14, volume: 0.15, everyMs: 2000 };

const audio = new AudioContext();
const playedMs = new Map();
for (const gesture of ["pointerup", "keydown"]) addEventListener(gesture, () => audio.resume());

/** Browsers keep a page silent until somebody has touched it. */
export const soundIsBlocked = () => audio.state !== "running" && !navigator.userActivation?.hasBeenActive;

/** Call before the update is applied. It runs on updates and not on frames, which stop in a hidden tab. */
export function announce(update) {
  const alerts = update.alerts ?? [];
  const isNew = (table) => (record) => state.loaded && !state[table].has(record.id);
  const critical = (update.casualties ?? []).filter((casualty) => casualty.severity === 3);
  if ([...alerts, ...state.alerts.values()].some((alert) => alert.kind === "emergency")) play(SIREN);
  else if (alerts.some(isNew("alerts")) || critical.some(isNew("casualties"))) play(CHIME);
}

function play(tune) {
  if (soundIsBlocked() || performance.now() - (playedMs.get(tune) ?? -Infinity) < tune.everyMs) return;
  playedMs.set(tune, performance.now());
  const [oscillator, start] = [new OscillatorNode(audio, { type: "triangle" }), audio.currentTime];
  const volume = new GainNode(audio, { gain: tune.volume });
  const end = start + tune.hertz.length * tune.noteS;
  tune.hertz.forEach((hertz, index) => oscillator.frequency.setValueAtTime(hertz, start + index * tune.noteS));
  volume.gain.setTargetAtTime(0, end - 0.05, 0.01);
  oscillator.connect(volume).connect(audio.destination);
  oscillator.start();
  oscillator.stop(end);
}
