// Each air base with its last METAR, as control reads it.

import { el } from "/shared/dom.js";
import { age } from "/shared/format.js";
import { t } from "/shared/language.js";
import { worded } from "/shared/sentences.js";
import { Remote, request, url } from "../api.js";
import { command, say } from "../messages.js";
import { mayDispatch, now } from "../state.js";
import { button, buttons, chip, emptyIfStill, input, muted, problem, section } from "../widgets.js";

/** By base: what has been pasted, and why control refused it. */
const drafts = new Map();
const bases = new Remote(3000);

export function weather() {
  const { value = [], error } = bases.ask(url`/weather`);
  return (value.length > 0 || error) && section(t("Weather"), problem(error), value.map(airBase));
}

function airBase({ id, name, dark, weather: report }) {
  if (!drafts.has(id)) drafts.set(id, { metar: "", error: "" });
  const draft = drafts.get(id);
  return el(
    "div",
    { "data-key": id, "data-base": id },
    el("p", null, el("b", null, name), " ", chip(dark ? t("Night") : t("Day")), " ", verdict(report)),
    report && [el("p", null, decoded(report), " ", worded(report.below_minima)), el("p", null, muted(report.metar))],
    mayDispatch() && pasting(id, name, draft, report),
    problem(draft.error),
  );
}

function verdict(report) {
  if (!report) return muted(t("No weather report"));
  const since = t("{age} ago", { age: age(Math.max(0, now() - report.observed_at)) });
  if (report.old) return chip(t("Old report, {ago}: it rules out no flight", { ago: since }), "warn");
  return [report.below_minima ? chip(t("Below minima"), "bad") : chip(t("Above minima")), " ", muted(since)];
}

function decoded({ visibility_m, ceiling_ft, wind_kt }) {
  const visibility = visibility_m >= 10_000 ? t("10 km or more") : t("{metres} m", { metres: visibility_m });
  const cloud = ceiling_ft === null ? t("no ceiling") : t("ceiling {feet} ft", { feet: ceiling_ft });
  const wind = wind_kt === null ? t("wind not given") : t("wind up to {knots} kt", { knots: wind_kt });
  return t("Visibility {visibility}, {cloud}, {wind}.", { visibility, cloud, wind });
}

function pasting(id, name, draft, report) {
  const address = url`/weather/${id}`;
  async function onsubmit(event) {
    event.preventDefault();
    const sent = { metar: draft.metar };
    try {
      await request("PUT", address, sent);
      emptyIfStill(draft, sent);
      draft.error = "";
      say("good", t("The weather for {name} is read.", { name }));
    } catch (error) {
      draft.error = error.message;
    }
    bases.refresh();
  }
  const remove = () => command("DELETE", address, null, t("The report is removed.")).then(() => bases.refresh());
  return el(
    "form",
    { onsubmit },
    buttons(
      input(draft, "metar", {
        placeholder: t("Paste a METAR"),
        "aria-label": t("METAR for {name}", { name }),
        required: true,
      }),
      el("button", null, t("Read it")),
      report && button(t("Remove"), remove),
    ),
  );
}
