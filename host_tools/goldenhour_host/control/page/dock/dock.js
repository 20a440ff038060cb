// The views under the map.

import { h } from "../patch.js";
import { change, ui } from "../store.js";
import { button } from "../widgets.js";
import { conditions } from "./conditions.js";
import { gantt } from "./gantt.js";
import { history } from "./history.js";
import { hospitals } from "./hospitals.js";
import { people } from "./people.js";
import { units } from "./units.js";

const TABS = {
  plan: ["Plan", gantt],
  units: ["Units", units],
  hospitals: ["Hospitals", hospitals],
  conditions: ["Roads, air", conditions],
  history: ["History", history],
  people: ["People", people],
};

export function dock() {
  const names = Object.keys(TABS).filter((name) => name !== "people" || ui.who.role === "administrator");
  const shown = names.includes(ui.tab) ? ui.tab : "plan";
  const tabs = names.map((tab, index) => {
    return button(TABS[tab][0], () => change({ tab }), {
      key: `${index + 1}`,
      role: "tab",
      "aria-selected": String(tab === shown),
    });
  });
  return h(
    "div",
    { class: "dock" },
    h(
      "div",
      { class: "tabs" },
      h("div", { role: "tablist" }, tabs),
      button(ui.tall ? "Shrink" : "Enlarge", () => change({ tall: !ui.tall }), { key: "E", class: "quiet small" }),
    ),
    h("div", { class: `view ${shown}`, role: "tabpanel", "data-key": shown }, TABS[shown][1]()),
  );
}
