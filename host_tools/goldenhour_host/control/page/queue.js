// Open incidents, then who is waiting in order of priority, then who has a crew.

import { el, severityBadge } from "/shared/dom.js";
import { number, t, tc, tn } from "/shared/language.js";
import { noteOf, worded } from "/shared/sentences.js";
import { term } from "/shared/terms.js";
import { url } from "./api.js";
import { command } from "./messages.js";
import { show } from "./selection.js";
import { isShown, mayDispatch, state } from "./state.js";
import { awaitsConfirmation, casualtyStatus, dueIn, hourClock, matches } from "./terms.js";
import { button, chip, empty, input, kbd, muted, windowed } from "./widgets.js";

const ROW_PX = 50;
const search = { filter: "" };

export function queue() {
  const [waiting, underWay] = lists();
  const proposed = waiting.filter(awaitsConfirmation).map((casualty) => casualty.id);
  const confirmAll = () => command("POST", url`/plan/confirm`, { casualties: proposed }, t("The orders are sent."));
  return el(
    "nav",
    { class: "queue", "aria-label": t("Casualties") },
    el(
      "label",
      { class: "search" },
      input(search, "filter", { id: "filter", placeholder: t("Find a casualty") }),
      kbd("/"),
    ),
    el("div", { class: "incidents" }, [...state.incidents.values()].map(incidentRow)),
    list(
      "waiting",
      tc("queue", "Waiting"),
      waiting,
      t("Nobody is waiting."),
      mayDispatch() &&
        proposed.length > 0 &&
        button(t("Confirm all {total}", { total: proposed.length }), confirmAll, { class: "small" }),
    ),
    list("under_way", t("Under way"), underWay, t("No crew is out.")),
  );
}

export function stepThroughQueue(step) {
  const groups = lists();
  const all = groups.flat();
  const next = all[Math.max(0, all.findIndex((casualty) => isShown("casualty", casualty.id)) + step)];
  if (!next) return;
  show("casualty", next.id);
  const waits = groups[0].includes(next);
  const scroller = document.getElementById(waits ? "waiting" : "under_way");
  const top = groups[waits ? 0 : 1].indexOf(next) * ROW_PX;
  scroller.scrollTop = Math.min(top, Math.max(scroller.scrollTop, top + ROW_PX - scroller.clientHeight));
}

function lists() {
  const wanted = (c) =>
    !search.filter || matches(search.filter, c.id, c.incident, worded(c.place), c.name, noteOf(c), c.tag, c.unit);
  const queued = new Set(state.plan.queue);
  const underWay = [...state.casualties.values()].filter((casualty) => !queued.has(casualty.id));
  underWay.sort((one, other) => other.severity - one.severity || one.called_at - other.called_at);
  return [state.plan.queue.map((id) => state.casualties.get(id)).filter(wanted), underWay.filter(wanted)];
}

function list(id, title, casualties, ifEmpty, action) {
  return el(
    "section",
    { class: id, "aria-label": title },
    el("h2", null, title, el("span", { class: "count" }, casualties.length), action),
    casualties.length
      ? windowed(id, casualties, ROW_PX, row)
      : empty(search.filter ? t("None fits the search.") : ifEmpty),
  );
}

function incidentRow({ id, name, open_casualties }) {
  const props = { class: "incident", "data-key": id, "aria-current": isShown("incident", id) && "true" };
  return button(
    [chip(t("Incident"), "bad solid"), el("b", null, name), muted(tn("{count} open", "{count} open", open_casualties))],
    () => show("incident", id),
    props,
  );
}

function urgency({ mass, priority, flu, call_priority }) {
  if (mass) return t("Priority {priority}", { priority: number(priority, 1) });
  return flu?.urgent ? t("Urgent flu") : term(call_priority);
}

function row(casualty) {
  const { id, unit, status } = casualty;
  const due = status === "aboard" ? casualty.admitted_at : casualty.reaches_at;
  const team = casualty.units.map((each) => each.unit).join(" + ");
  const content = [
    severityBadge(casualty.severity),
    el(
      "b",
      null,
      casualty.hazard && [chip(t("Hazard"), "bad"), " "],
      casualty.tag && [chip(casualty.tag), " "],
      worded(casualty.place) || id,
    ),
    hourClock(casualty),
    el(
      "span",
      { class: "detail" },
      muted(`${id} · ${urgency(casualty)}`),
      el(
        "span",
        { class: "coming" },
        casualty.pin && muted(t("Pinned"), " "),
        team,
        unit && due && muted(` ${dueIn(due)}`),
      ),
      casualtyStatus(casualty),
    ),
  ];
  const props = { class: "casualty", "data-key": id, "aria-current": isShown("casualty", id) && "true" };
  return button(content, () => show("casualty", id), props);
}
