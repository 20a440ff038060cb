// Starts the console: logs in, follows control, and draws.

import { follow } from "/shared/live.js";
import { alerts, emergencies } from "./alerts.js";
import { dock } from "./dock/dock.js";
import { header, restoreTheme, troubles } from "./header.js";
import { listenToKeyboard } from "./keyboard.js";
import { checkLogin, loginScreen, logInFromLink } from "./login.js";
import { mapView, paintMap, startMap } from "./map/chart.js";
import { toast } from "./messages.js";
import { sidePanel } from "./panels/side.js";
import { h, patch } from "./patch.js";
import { queue } from "./queue.js";
import { announce } from "./sound.js";
import { apply, change, drawWith, redraw, state, ui } from "./store.js";

const root = document.body.appendChild(h("div"));
const entrance = document.body.appendChild(h("div"));
let stopFollowing = null;

function desk() {
  return h(
    "div",
    { class: `desk ${ui.connected ? "" : "stale"} ${ui.tall ? "tall" : ""}` },
    header(),
    troubles(),
    h("div", { class: "left" }, queue(), alerts()),
    h("main", null, mapView(emergencies(), toast()), dock()),
    sidePanel(),
  );
}

function draw() {
  followWhileLoggedIn();
  // The desk is only hidden when a login runs out, so that a half-taken call is still there afterwards.
  if (!ui.who) root.querySelector(".desk")?.setAttribute("hidden", "");
  patch(entrance, !ui.who && loginScreen());
  if (!ui.who || !state.loaded) return;
  patch(root, desk());
  startMap();
  paintMap();
}

function onUpdate(update) {
  announce(update);
  apply(update);
}

function onConnection(connected) {
  change({ connected });
  if (!connected) checkLogin();
}

function followWhileLoggedIn() {
  if (ui.who) {
    stopFollowing ??= follow("/api/live", onUpdate, onConnection);
  } else {
    stopFollowing?.();
    stopFollowing = null;
  }
}

restoreTheme();
await logInFromLink();
await checkLogin();
addEventListener("hashchange", logInFromLink);
addEventListener("resize", redraw);
listenToKeyboard();
drawWith(draw);
draw();
setInterval(() => ui.who && !ui.connected && (checkLogin(), redraw()), 1000);
