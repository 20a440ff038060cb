// Tones, made on the spot. Each is a list of pitches in hertz, with 0 for a rest.

const TUNES = {
  order: [880, 1175, 1480, 0, 880, 1175, 1480],
  notice: [1320, 990, 0, 1320, 990],
  stored: [1480],
  refused: [330, 247],
};
const NOTE_S = 0.13;
const VOLUME = 0.5;

const audio = new AudioContext();
for (const gesture of ["pointerup", "keydown"]) addEventListener(gesture, () => audio.resume());

/** Browsers stay silent until the first touch, unless the kiosk is started with autoplay allowed. */
export function soundIsBlocked() {
  return audio.state !== "running" && !navigator.userActivation?.hasBeenActive;
}

export function sound(tune) {
  if (soundIsBlocked()) return;
  TUNES[tune].forEach((hertz, index) => hertz && play(hertz, audio.currentTime + index * NOTE_S));
}

function play(frequency, at) {
  const [tone, gain] = [new OscillatorNode(audio, { type: "triangle", frequency }), new GainNode(audio)];
  gain.gain.setValueAtTime(VOLUME, at).setTargetAtTime(0, at + NOTE_S * 0.7, NOTE_S / 15);
  tone.connect(gain).connect(audio.destination);
  tone.start(at);
  tone.stop(at + NOTE_S);
}
