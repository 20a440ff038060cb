// The screen's words, and the questions that several parts ask of a view.

export const KEYS = {
  1: "Free",
  2: "At station",
  3: "En route",
  4: "On scene",
  5: "Call me",
  6: "Out of service",
  7: "Patient aboard",
  8: "At hospital",
  0: "Emergency",
};
export const KEY_OF_STATUS = {
  free: 1,
  at_station: 2,
  en_route: 3,
  on_scene: 4,
  out_of_service: 6,
  aboard: 7,
  at_hospital: 8,
};
export const SEVERITIES = { 1: "Minor", 2: "Serious", 3: "Life-threatening" };
export const LINK_STATES = { online: "Online", unconfirmed: "Unconfirmed", offline: "Offline" };
export const STALE_FIX_S = 15;

export function statusName({ status }) {
  return KEYS[KEY_OF_STATUS[status]];
}

/** The casualty whom the next key concerns; with everyone aboard, the gravest. */
export function casualtyInHand({ trip, target }) {
  const casualties = trip?.casualties ?? [];
  const aimedAt = target?.kind !== "hospital" && casualties.find(({ id }) => id === target?.id);
  return aimedAt || [...casualties].sort((one, other) => other.severity - one.severity)[0];
}

export function leftToCollect({ trip }) {
  return trip?.casualties.filter(({ status }) => status !== "aboard") ?? [];
}

export function leaseIsOver({ link, now }) {
  return link.lease_ends_at !== null && link.lease_ends_at <= now;
}

export function fixIsStale({ position, clock_speed }) {
  return !position || position.age_s > STALE_FIX_S * Math.max(1, clock_speed / 5);
}

export function ageInYears({ age }) {
  if (age === null) return null;
  return age < 1 ? "under 1 y" : `${Math.floor(age)} y`;
}

export function joined(...parts) {
  return parts.filter(Boolean).join(" · ");
}

export function roadConditions({ conditions: { road_factor = 1, closures = [], helicopters_grounded }, kind }) {
  if (kind === "helicopter") return helicopters_grounded ? ["Helicopters are grounded."] : [];
  return [
    road_factor !== 1 && `Roads run at ${Math.round(road_factor * 100)}% of normal speed.`,
    closures.length > 0 && `Closed: ${closures.map(({ name }) => name || "a road").join("; ")}.`,
  ].filter(Boolean);
}
