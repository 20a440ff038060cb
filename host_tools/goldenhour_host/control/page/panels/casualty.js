// One casualty: who is coming and why, and all that a dispatcher can change about that.

import { el, severityBadge } from "/shared/dom.js";
import { clockTime } from "/shared/format.js";
import { inASentence, number, t, tn } from "/shared/language.js";
import { noteOf, typed, worded } from "/shared/sentences.js";
import { SEVERITIES, term } from "/shared/terms.js";
import { Remote, url } from "../api.js";
import { zoomToCasualty } from "../map/viewport.js";
import { ask, command } from "../messages.js";
import { casualtyLink, link } from "../selection.js";
import { mayDispatch, state, ui } from "../state.js";
import {
  actor,
  assignmentStatus,
  assistants,
  awaitsConfirmation,
  casualtyStatus,
  dueIn,
  hospitalName,
  hourClock,
  position,
} from "../terms.js";
import { button, buttons, facts, muted, problem, section, zoomLink } from "../widgets.js";
import { chooseHospital, chooser, chooseUnit } from "./assigning.js";
import { correct, corrector } from "./correcting.js";
import { cancel, closeCase, erase, merge, reopen } from "./ending.js";
import { body, exports, timeline, title } from "./frame.js";

const closedCasualties = new Remote(1000);

export function casualtyPanel(id) {
  const open = state.casualties.get(id);
  const { value: casualty = open, error } = open ? {} : closedCasualties.ask(url`/casualties/${id}`);
  if (!casualty) return [title(id), body(problem(error))];
  return [
    title(severityBadge(casualty.severity), id, casualtyStatus(casualty)),
    body(
      el("div", { class: "headline" }, el("b", null, worded(casualty.place)), open && hourClock(casualty)),
      casualty.hazard && el("p", { class: "notice bad" }, t("Hazard:"), " ", typed(casualty.hazard)),
      casualty.on_hold && hold(casualty),
      casualty.note && el("p", { class: "note" }, noteOf(casualty)),
      errand(casualty, open),
      mayDispatch() && (corrector(casualty) ?? (open ? actions : afterwards)(casualty)),
      open && mayDispatch() && chooser(casualty),
      details(casualty, open),
      timeline(id),
      exports(id),
    ),
  ];
}

function errand(casualty, open) {
  const { unit, hospital, reaches_at, admitted_at, reason, pin, behind, needs } = casualty;
  const due = (at) => at && [" ", muted(t("in {span}, at {time}", { span: dueIn(at), time: clockTime(at) }))];
  const pinned =
    pin &&
    [pin.unit, ...pin.also, hospitalName(pin.hospital), pin.over_capacity && t("a bed over capacity")].filter(Boolean);
  return el(
    "div",
    { class: "errand" },
    facts(
      [t("Unit"), unit ? [link("unit", unit), due(reaches_at)] : t("None")],
      [t("Now"), worded(casualty.now_at)],
      [t("Merged into"), casualty.merged_into && link("casualty", casualty.merged_into)],
      [t("Backup"), open && casualty.backup_asked && t("Asked for")],
      [t("After"), behind && (behind === "handover" ? t("Its handover") : link("casualty", behind))],
      ...assistants(casualty).map((each) => [
        t("Assisting"),
        [link("unit", each.unit), ` ${inASentence(assignmentStatus(each))}`, due(each.reaches_at)],
      ]),
      [t("Needs"), needs.join(", ")],
      [t("Hospital"), hospital && [link("hospital", hospital, hospitalName(hospital)), due(admitted_at)]],
      [t("Pinned to"), open && pinned && t("{pins}, by {person}", { pins: pinned.join(", "), person: actor(pin.by) })],
    ),
    reason && el("p", null, worded(reason)),
  );
}

function hold({ id, on_hold }) {
  const release = () =>
    command("POST", url`/casualties/${id}/release`, {}, t("{casualty} is released.", { casualty: id }));
  const why = on_hold === "hazard" ? t("The scene is not safe.") : t("It is from before a restore, and may be over.");
  return el(
    "div",
    { class: "notice warn near" },
    `${why} ${t("Nobody is sent until it is released.")}`,
    mayDispatch() && button(t("Release"), release, { class: "small primary" }),
  );
}

function actions(casualty) {
  const { id, status, unit } = casualty;
  const confirm = () => command("POST", url`/plan/confirm`, { casualties: [id] }, t("{unit} has the order.", { unit }));
  return buttons(
    awaitsConfirmation(casualty) && button(t("Confirm {unit}", { unit }), confirm, { key: "C", class: "primary" }),
    status !== "aboard" && button(unit ? t("Replace unit") : t("Assign"), () => chooseUnit(id), { key: "U" }),
    unit && button(t("Add a unit"), () => chooseUnit(id, { add: true }), { key: "+" }),
    button(t("Hospital"), () => chooseHospital(id), { key: "H" }),
    button(t("Correct"), () => correct(casualty), { key: "R" }),
    button(t("Add a note"), () => addNote(casualty), { key: "T" }),
    casualty.pin && button(t("Unpin"), () => command("POST", url`/casualties/${id}/unpin`)),
    state.casualties.size > 1 && button(t("Merge"), () => merge(casualty)),
    button(t("Close the case"), () => closeCase(casualty)),
    status !== "aboard" && button(t("Cancel"), () => cancel(casualty), { key: "X", class: "danger" }),
  );
}

function afterwards(casualty) {
  return buttons(
    button(t("Reopen"), () => reopen(casualty)),
    button(t("Correct"), () => correct(casualty), { key: "R" }),
    ui.who.role === "administrator" && button(t("Erase identity"), () => erase(casualty), { class: "danger" }),
  );
}

function details(casualty, open) {
  const incident = state.incidents.get(casualty.incident);
  const regrade = (severity) => command("POST", url`/casualties/${casualty.id}/retriage`, { severity });
  const grades = [1, 2, 3].map((severity) => {
    const current = severity === casualty.severity;
    const props = {
      class: "small",
      "aria-pressed": String(current),
      "aria-label": t("Re-triage as severity {severity}", { severity }),
    };
    return button([severityBadge(severity), SEVERITIES[severity]], () => current || regrade(severity), props);
  });
  const sameCall = [...state.casualties.values()].filter(
    ({ id, incident }) => incident === casualty.incident && id !== casualty.id,
  );
  const patient = [casualty.name, casualty.age !== null && ageOf(casualty)].filter(Boolean).join(", ");
  return section(
    t("Details"),
    facts(
      [t("Severity"), open && mayDispatch() ? buttons(grades) : SEVERITIES[casualty.severity]],
      [t("Priority"), casualty.mass ? casualty.priority && number(casualty.priority, 2) : term(casualty.call_priority)],
      [t("Patient"), patient],
      [t("Caller"), casualty.caller],
      [
        t("Same call"),
        open && !casualty.mass && sameCall.length > 0 && buttons(sameCall.map(({ id }) => casualtyLink(id))),
      ],
      [t("Flu risk"), worded(casualty.flu?.reason)],
      [t("Called"), clockTime(casualty.called_at)],
      [t("Position"), zoomLink(position(casualty), () => zoomToCasualty(casualty))],
      [t("Incident"), casualty.mass && link("incident", casualty.incident, incident?.name)],
    ),
  );
}

function ageOf({ age }) {
  return age < 1 ? tn("{count} month", "{count} months", Math.round(age * 12)) : t("age {age}", { age });
}

async function addNote({ id }) {
  const add_note = await ask({
    title: t("Add a note to {casualty}", { casualty: id }),
    field: { label: t("Note for the crew") },
    yes: t("Add"),
  });
  if (add_note?.trim()) command("PATCH", url`/casualties/${id}`, { add_note }, t("The note is added."));
}
