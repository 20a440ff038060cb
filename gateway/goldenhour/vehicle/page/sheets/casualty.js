// One casualty in full, and what the crew can do about them.

import { el, severityBadge } from "/shared/dom.js";
import { clockTime, distance } from "/shared/format.js";
import { inASentence, t } from "/shared/language.js";
import { noteOf, typed, worded } from "/shared/sentences.js";
import { KEYS, SEVERITIES, term } from "/shared/terms.js";
import { pressKey } from "../keypad.js";
import { ageInYears, joined, mate } from "../terms.js";
import { button } from "../touch.js";
import { closeSheet } from "./confirmations.js";
import { actAndClose, choice, close, frame, open, paged, row } from "./frame.js";

export const casualtySheet = (id) => (view) => {
  const own = [view.trip, ...view.to_come].flatMap((trip) => trip?.casualties ?? []).concat(view.unplanned);
  const casualty = [...own, ...view.nearby].find((other) => other.id === id);
  if (!casualty) return frame("gone", id, el("p", null, t("This casualty is no longer waiting for you.")));
  const title = [severityBadge(casualty.severity), joined(ageInYears(casualty), casualty.name || id)];
  const actions = own.includes(casualty) ? ownActions(view, casualty) : claim(casualty);
  return frame("details", title, [paged(details(casualty)), row(actions)]);
};

export function severityChoices(chosen, choose) {
  return [3, 2, 1].map((severity) =>
    choice(severity === chosen, () => choose(severity), severityBadge(severity), SEVERITIES[severity]),
  );
}

function details(casualty) {
  const { id, name, severity, call_priority, status, place, lat, lon, note, planned_for, hazard, caller, needs, team } =
    casualty;
  const waitingFor = status === "waiting" && planned_for && t("planned for {unit}", { unit: planned_for });
  return [
    el("p", null, el("b", null, worded(place))),
    hazard && el("p", { class: "words bad" }, el("b", null, t("Hazard:")), " ", typed(hazard)),
    note && el("p", { class: "words" }, noteOf(casualty)),
    el(
      "p",
      null,
      joined(
        caller && t("Caller {number}", { number: caller }),
        needs.length > 0 && t("Needs {services}", { services: needs.join(", ") }),
        ...team.map(mate),
      ),
    ),
    el(
      "p",
      { class: "aside" },
      joined(
        name,
        id,
        SEVERITIES[severity],
        t("priority {priority}", { priority: inASentence(term(call_priority)) }),
        term(status),
        waitingFor,
      ),
      el("br"),
      joined(
        `${lat.toFixed(5)}, ${lon.toFixed(5)}`,
        t("{distance} away", { distance: distance(casualty.distance_km) }),
        t("golden hour ends {time}", { time: clockTime(casualty.hour_ends_at) }),
      ),
    ),
  ];
}

function ownActions(view, casualty) {
  const key = (number, disabled) => {
    const press = () => {
      close();
      pressKey(view, number, casualty.id);
    };
    return button({ press, disabled }, `${number} ${KEYS[number]}`);
  };
  const aboard = casualty.status === "aboard";
  return [
    key(4, aboard || casualty.status === "on_scene"),
    key(7, aboard),
    button({ press: () => open(closeSheet(casualty)) }, t("Close the case")),
    retriage(casualty),
  ];
}

function claim({ id }) {
  const press = () => actAndClose(t("Claim of {casualty}", { casualty: id }), { action: "claim", casualty: id });
  return button({ class: "primary", press }, t("Claim for this unit"));
}

function retriage({ id, name, severity: present }) {
  const choose = (severity) =>
    severity === present ? close() : actAndClose(t("Re-triage"), { action: "retriage", casualty: id, severity });
  const choices = () => el("div", { class: "tiles severities" }, severityChoices(present, choose));
  return button(
    { press: () => open(() => frame("retriage", t("Re-triage {casualty}", { casualty: name || id }), choices())) },
    t("Re-triage"),
  );
}
