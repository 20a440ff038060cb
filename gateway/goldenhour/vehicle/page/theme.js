// Day and night: by the crew's choice, or else by the sun where the vehicle is.

import { recall, remember } from "./memory.js";
import { now, state } from "./state.js";

const DUSK_DEG = -3;
const radians = (degrees) => (degrees * Math.PI) / 180;

export const chosenTheme = () => recall("theme", "auto");
export const chooseTheme = (theme) => remember("theme", theme);

export function applyTheme() {
  const theme = chosenTheme() === "auto" ? themeBySun() : chosenTheme();
  const { dataset } = document.documentElement;
  if (theme && dataset.theme !== theme) dataset.theme = theme;
}

function themeBySun() {
  if (!state.view) return null;
  const here = state.view.position ?? state.view.target;
  return here && sunElevationSine(here, now()) < Math.sin(radians(DUSK_DEG)) ? "night" : "day";
}

/** Good to about a quarter of an hour, as it leaves out the equation of time. */
function sunElevationSine({ lat, lon }, unixS) {
  const days = unixS / 86400;
  const declination = radians(-23.44 * Math.cos((2 * Math.PI * (days + 10)) / 365.2422));
  const hourAngle = radians((days % 1) * 360 - 180 + lon);
  const latitude = radians(lat);
  return Math.sin(latitude) * Math.sin(declination) + Math.cos(latitude) * Math.cos(declination) * Math.cos(hourAngle);
}
