// Overruling the plan for one casualty: another unit, or another hospital.

import { distance } from "/shared/format.js";
import { L } from "/shared/map.js";
import { url } from "../api.js";
import { ask, command } from "../messages.js";
import { h } from "../patch.js";
import { focusOn, redraw, state } from "../store.js";
import { button, buttons, chip, kbd, muted, section } from "../widgets.js";
import { Ranking } from "./ranking.js";

/** `{ id, ranking, reassign }` while a unit is being chosen, and `{ id }` while a hospital is. */
let choosing = null;

export function chooseUnit(id) {
  const { status, pin } = state.casualties.get(id);
  // As it stood when the dispatcher decided: if a colleague assigns it meanwhile, control refuses and says so.
  choosing = { id, ranking: new Ranking(), reassign: status !== "waiting" || Boolean(pin?.unit) };
  focusOn(".chooser");
}

export function chooseHospital(id) {
  choosing = { id };
  focusOn(".chooser button");
}

export function chooser(casualty) {
  if (choosing?.id !== casualty.id) return null;
  return h(
    "div",
    { class: "chooser", tabindex: -1, onkeydown },
    choosing.ranking ? units(casualty) : hospitals(casualty),
  );
}

export function bedsLeft(hospital, severity) {
  const promised = hospital.inbound.filter((id) => state.casualties.get(id)?.severity === severity);
  return hospital.free_beds[severity - 1] - promised.length;
}

function onkeydown(event) {
  const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
  if (event.key === "Escape") close();
  else if (choosing.ranking?.onKey(event)) return;
  else if (step) event.target[step]?.focus();
  else if (event.key === "Enter" && !event.target.matches("button"))
    event.currentTarget.querySelector(".primary")?.click();
  else return;
  event.preventDefault();
}

function close() {
  choosing = null;
  redraw();
}

async function assign(id, wish, done) {
  if (await command("POST", url`/casualties/${id}/assign`, wish, done)) close();
}

function units({ id }) {
  const list = choosing.ranking.view(url`/casualties/${id}/recommendations`);
  const unit = state.units.get(choosing.ranking.marked?.unit);
  const send = (when) => () =>
    assign(id, { unit: unit.id, when, reassign: choosing.reassign }, `${id} is pinned to ${unit.id}.`);
  const busy = unit?.trips[0]?.begun;
  return section(
    "Choose a unit",
    list,
    buttons(
      unit &&
        button([`${busy ? "Queue for" : "Send"} ${unit.id}`, kbd("Enter")], send(busy ? "queue" : "now"), {
          class: "primary",
        }),
      unit?.status === "en_route" && button("Divert it", send("divert")),
      button("Leave as it is", close),
    ),
  );
}

function hospitals(casualty) {
  const km = ({ lat, lon }) => L.latLng(lat, lon).distanceTo([casualty.lat, casualty.lon]) / 1000;
  const nearest = [...state.hospitals.values()].filter((hospital) => !hospital.closed).sort((a, b) => km(a) - km(b));
  const rows = nearest.map((hospital) => {
    const beds = bedsLeft(hospital, casualty.severity) + hospital.inbound.includes(casualty.id);
    const content = [
      h("b", null, hospital.name),
      muted(distance(km(hospital))),
      beds > 0 ? chip(`${beds} free`) : chip("Full", "bad"),
    ];
    return button(content, () => sendTo(casualty, hospital, beds <= 0), { class: "choice", "data-key": hospital.id });
  });
  return section(
    `Choose a hospital: severity ${casualty.severity} beds`,
    h("div", { class: "choices" }, rows),
    buttons(button("Leave as it is", close)),
  );
}

async function sendTo({ id, severity }, hospital, over_capacity) {
  const question = {
    title: `${hospital.name} has no severity ${severity} bed`,
    text: `Send ${id} there all the same?`,
  };
  if (over_capacity && (await ask({ ...question, yes: "Send over capacity" })) === null) return;
  assign(id, { hospital: hospital.id, over_capacity }, `${id} goes to ${hospital.name}.`);
}
