// Figures as people read them. Times are Unix seconds.

const twoDigits = (number) => String(number).padStart(2, "0");

/** "14:05", in the browser's time zone. */
export function clockTime(unixS) {
  const date = new Date(unixS * 1000);
  return `${twoDigits(date.getHours())}:${twoDigits(date.getMinutes())}`;
}

/** "42:07" or "1:02:07". The sign is the caller's to word. */
export function countdown(seconds) {
  const whole = Math.floor(Math.abs(seconds));
  const [hours, mins, secs] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, twoDigits(whole % 60)];
  return hours ? `${hours}:${twoDigits(mins)}:${secs}` : `${mins}:${secs}`;
}

/** "<1 min", "12 min" or "1 h 05". */
export function minutes(count) {
  const whole = Math.round(count);
  if (whole < 1) return "<1 min";
  return whole < 60 ? `${whole} min` : `${Math.floor(whole / 60)} h ${twoDigits(whole % 60)}`;
}

/** "8 s", "40 min", "3 h" or "2 d". */
export function age(seconds) {
  if (seconds < 60) return `${Math.max(0, Math.floor(seconds))} s`;
  if (seconds < 7200) return `${Math.floor(seconds / 60)} min`;
  return seconds < 172800 ? `${Math.floor(seconds / 3600)} h` : `${Math.floor(seconds / 86400)} d`;
}

/** "350 m", "4.2 km" or "120 km". */
export function distance(km) {
  if (km < 0.995) return `${Math.round(km * 100) * 10} m`;
  return `${km.toFixed(km < 99.95 ? 1 : 0)} km`;
}

/** "007°". North is 360, as pilots say it. */
export function bearing(degrees) {
  return `${String(Math.round(degrees) % 360 || 360).padStart(3, "0")}°`;
}

export function compassPoint(degrees) {
  return ["N", "NE", "E", "SE", "S", "SW", "W", "NW"][Math.round(degrees / 45) % 8];
}

/** "en_route" as "En route". */
export function words(term) {
  return term.charAt(0).toUpperCase() + term.slice(1).replaceAll("_", " ");
}

export function count(number, one, many = `${one}s`) {
  return `${number} ${number === 1 ? one : many}`;
}
