// A table of any length. Its columns are set in the style sheet.

import { h } from "../patch.js";
import { windowed } from "../widgets.js";

const ROW_PX = 32;

export function table(name, headings, records, cells) {
  const row = (record) => {
    return h(
      "div",
      { role: "row", "data-key": record.id },
      cells(record).map((cell) => h("div", { role: "cell" }, cell)),
    );
  };
  return h(
    "div",
    { class: "table", role: "table", "aria-label": name },
    h(
      "div",
      { role: "row" },
      headings.map((heading) => h("div", { role: "columnheader" }, heading)),
    ),
    windowed(`${name} table`, records, ROW_PX, row),
  );
}
