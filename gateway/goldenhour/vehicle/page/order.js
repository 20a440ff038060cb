// The left half: where to go, how far, to whom, and where to afterwards.

import { el, severityBadge } from "/shared/dom.js";
import { bearing, clockTime, compassPoint, countdown, distance, minutes } from "/shared/format.js";
import { inASentence, t, tn } from "/shared/language.js";
import { noteOf, typed, worded } from "/shared/sentences.js";
import { SEVERITIES, term } from "/shared/terms.js";
import { icon } from "./icons.js";
import { casualtySheet } from "./sheets/casualty.js";
import { open } from "./sheets/frame.js";
import { hazardSheet, hazards } from "./sheets/hazard.js";
import { tripsSheet } from "./sheets/lists.js";
import { now } from "./state.js";
import { ageInYears, casualtyInHand, joined, leftToCollect, mate, positionDoubted } from "./terms.js";
import { button } from "./touch.js";

const WAYS = { road: t("by road"), air: t("direct"), straight_line: t("straight line"), no_way: t("straight line") };
const TRACK_ABOVE_KMH = 10;
const ARRIVED_KM = 0.1;
const HAZARD_PAGES = /\S.{0,43}(?=\s|$)|\S{1,30}/gsu;
const HAZARD_PAGE_MS = 3000;

export function orderPanel(view) {
  if (!view) return idle(t("Starting"), t("Waiting for the vehicle's box."));
  const { trip, target } = view;
  const casualty = casualtyInHand(view);
  if (!casualty) return [heading(view), standingBy(view)];
  const destination = worded(target?.name) ?? t("No hospital yet");
  return [
    heading(view),
    hazardStrip(view),
    el("h1", { id: "destination", class: destination.length > 44 && "long" }, destination),
    target ? figures(view) : el("p", { class: "figures" }, t("Ask control where to take the patient.")),
    casualtyCard(view, casualty),
    onward(view, trip, casualty),
  ];
}

function heading(view) {
  const { trip, planned_by } = view;
  const planner = planned_by === "control" ? t("Planned by control") : t("Planned on board");
  return el(
    "header",
    { class: trip && !trip.begun && "new" },
    el("b", { id: "task" }, task(view)),
    trip && el("span", { id: "planner", class: planned_by }, planner),
  );
}

const assists = (trip) => trip.casualties.some(({ role }) => role === "assists");

function task({ trip, target, status }) {
  if (!trip) return t("No order");
  if (!trip.begun) return assists(trip) ? t("Assist: press 3") : t("New order: press 3");
  if (assists(trip)) return status === "on_scene" ? t("Assisting") : t("To assist");
  if (status === "on_scene") return t("On scene");
  return { casualty: t("To the casualty"), landing_zone: t("To the landing zone") }[target?.kind] ?? t("To hospital");
}

/** A long one goes by a page at a time, so that no word of it is hidden. */
function hazardStrip(view) {
  const pages = hazards(view).join(" ").match(HAZARD_PAGES);
  if (!pages) return null;
  const shown = Math.floor(performance.now() / HAZARD_PAGE_MS) % pages.length;
  const number = pages.length > 1 && el("small", null, `${shown + 1}/${pages.length}`);
  return button({ id: "hazard", press: () => open(hazardSheet) }, icon("warning"), el("b", null, pages[shown]), number);
}

function idle(title, sentence) {
  return el("div", { class: "idle" }, el("h1", null, title), el("p", null, sentence));
}

function standingBy(view) {
  const { status, target, unplanned, link, unfit, posted } = view;
  if (status === "out_of_service") return idle(t("Out of service"), t("You get no orders. Press 1 when you are free."));
  if (unfit)
    return idle(t("No orders"), t("{reason}. Press 1 when you can take work again.", { reason: typed(unfit) }));
  if (status === "at_hospital") return idle(t("Handing over"), t("Press 1 when you are free again."));
  if (unplanned.length) {
    return idle(
      t("Standing by"),
      tn(
        "{count} casualty in no trip yet: see Trips.",
        "{count} casualties in no trip yet: see Trips.",
        unplanned.length,
      ),
    );
  }
  const alone = link.state !== "online";
  const sentence = alone
    ? t("No order can reach you. Report or claim a casualty to go on.")
    : t("A new order will sound.");
  const awayFromBase = target && view.position && target.distance_km > ARRIVED_KM;
  return [
    idle(t("Standing by"), sentence),
    awayFromBase && [
      el("p", { class: "base" }, posted ? t("Wait at:") : t("Base:"), " ", el("b", null, target.name)),
      figures(view),
    ],
  ];
}

function figures(view) {
  const { target, position, kind } = view;
  const flying = kind === "helicopter";
  const steering = flying && position?.speed_kmh > TRACK_ABOVE_KMH && position.course_deg !== null;
  const from = positionDoubted(view) && (position ? t("from old fix") : t("no GPS: a guess"));
  const walk = target.walk_min >= 0.5 && t("+ {time} walk", { time: minutes(target.walk_min) });
  const straight = ["straight_line", "no_way"].includes(target.way);
  const arrival =
    from && straight ? WAYS[target.way] : t("arrive {time}", { time: clockTime(view.now + target.eta_min * 60) });
  const direction = figure(
    "bearing",
    [steering && icon("arrow", target.bearing_deg - position.course_deg), bearing(target.bearing_deg)],
    steering
      ? t("track {degrees}", { degrees: bearing(position.course_deg) })
      : t("bearing {point}", { point: compassPoint(target.bearing_deg) }),
  );
  const far = figure("distance", distance(target.route_km), from || WAYS[target.way], from);
  const eta = figure("eta", minutes(target.eta_min), walk || arrival);
  return el("div", { class: "figures" }, flying ? [direction, far, eta] : [far, eta, direction]);
}

function figure(id, value, caption, doubted = false) {
  return el("div", { id, class: doubted && "doubted" }, el("b", null, value), el("small", null, caption));
}

function casualtyCard(view, casualty) {
  const total = view.trip.casualties.length;
  const aboard = total - leftToCollect(view).length;
  const who = joined(ageInYears(casualty), typed(casualty.name) || casualty.id);
  const progress =
    total > 1 &&
    (aboard < total ? t("{number} of {total}", { number: aboard + 1, total }) : t("{total} aboard", { total }));
  return button(
    { id: "casualty", press: () => open(casualtySheet(casualty.id)) },
    severityBadge(casualty.severity),
    el("span", { class: "who" }, el("b", null, SEVERITIES[casualty.severity]), el("span", null, who)),
    hourClock(view),
    el(
      "span",
      { class: "note" },
      progress && el("b", { id: "progress" }, progress),
      joined(view.target?.kind === "landing_zone" && worded(casualty.place), noteOf(casualty)) ||
        t("Priority: {priority}", { priority: inASentence(term(casualty.call_priority)) }),
    ),
  );
}

/** The hour that ends first, of all on the trip. */
function hourClock({ trip, admission_in_min }) {
  const leftS = Math.min(...trip.casualties.map((casualty) => casualty.hour_ends_at)) - now();
  const closing = trip.casualties.some((casualty) => now() > casualty.hour_warns_at);
  const willMiss = admission_in_min !== null && admission_in_min * 60 > leftS;
  const tone = leftS < 0 ? "bad" : willMiss || closing ? "warn" : "";
  return el(
    "span",
    { id: "hour", class: tone },
    el("b", null, `${leftS < 0 ? "+" : ""}${countdown(leftS)}`),
    el("small", null, leftS < 0 ? t("hour is over") : willMiss ? t("hour at risk") : t("golden hour")),
  );
}

/** A note or a hazard has the room, and the planner's reason is then a touch away. A pilot keeps the flight's part. */
function onward(view, trip, { note, backup_asked }) {
  const { target } = view;
  const { hospital, reason, says, casualties } = trip;
  const team = casualties.flatMap((casualty) => casualty.team);
  const mates = team.length ? team.map((each) => `${mate(each)}.`) : backup_asked ? [t("Backup is asked for.")] : [];
  const brief = Boolean(note) || hazards(view).length > 0;
  const carrier = team.find(({ role }) => role === "carries");
  const carries = carrier ? t("{unit} carries", carrier) : t("Another unit carries");
  const then = assists(trip)
    ? carries
    : hospital
      ? t("Then {hospital}", { hospital: hospital.name })
      : t("No hospital yet");
  const title = target?.kind === "hospital" ? brief && t("Trips and reasons") : then;
  const ofFlight = says.filter(({ code }) => /^(landing|flight)\./.test(code));
  const forPilot = view.kind === "helicopter" ? [worded({ says: ofFlight, text: reason })] : [];
  const lines = brief ? [...forPilot, ...mates] : [...mates, worded({ says, text: reason })];
  return button(
    { id: "onward", class: brief ? "brief" : !title && "why-only", press: () => open(tripsSheet) },
    title && el("b", null, title),
    el("span", null, lines.join(" ")),
  );
}
