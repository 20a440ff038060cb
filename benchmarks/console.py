"""The console in Chromium, with 1,000 units that each move every second and 200 casualties open.

The units' messages are handed straight to control: no broker or gateway takes part.
"""

import math
import random
import shutil
import tempfile
import threading
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import msgspec
from playwright.sync_api import sync_playwright
from support.measuring import percentile

from goldenhour.dispatch.geo import Point
from goldenhour.journal.events import Event, Position
from goldenhour.journal.facts import SignedOn
from goldenhour.link import messages
from goldenhour.link.topics import Topics
from goldenhour.web.config import Listen
from goldenhour.web.server import serving
from goldenhour_host.access.accounts import Accounts
from goldenhour_host.control.api.app import console_app
from goldenhour_host.control.config import ControlConfig, OrdersConfig
from goldenhour_host.control.desk.commands import Call, Desk
from goldenhour_host.control.service import Control
from goldenhour_host.control.views.feed import Feed

UNITS, CASUALTIES, SECONDS, STEPS_A_SECOND = 1000, 200, 15, 20
WATCH = """async (seconds) => {
  const { state } = await import("/page/state.js");
  const [gaps, delays, seen] = [[], [], new Map()];
  let last = await new Promise(requestAnimationFrame);
  for (const end = last + seconds * 1000; last < end; ) {
    const frame = await new Promise(requestAnimationFrame);
    gaps.push(frame - last);
    last = frame;
    for (const { id, position_at } of state.units.values()) {
      if (seen.has(id) && seen.get(id) !== position_at) delays.push(Date.now() - position_at * 1000);
      seen.set(id, position_at);
    }
  }
  return { gaps, delays };
}"""


def drive(control, stopping):
    topics, chance = Topics(control.region.id), random.Random(1)
    homes = [chance.choice(control.region.towns).point for _ in range(UNITS)]
    signing_on = Event(
        1, "on", time.time(), "signed_on", msgspec.Raw(msgspec.json.encode(SignedOn("ambulance", 1, "als")))
    )
    batch = messages.encode(messages.EventBatch("s", (signing_on,)))
    arrivals = [(topics.up(f"A{unit}", "events"), batch) for unit in range(UNITS)]
    began, step = time.monotonic(), 0
    while not stopping.wait(max(0, began + step / STEPS_A_SECOND - time.monotonic())):
        for unit in range(step % STEPS_A_SECOND, UNITS, STEPS_A_SECOND):
            turn = unit + step / 2000
            lat, lon = homes[unit].lat + 0.03 * math.cos(turn), homes[unit].lon + 0.04 * math.sin(turn)
            position = Position(0, time.time(), round(lat, 5), round(lon, 5), 60, round(math.degrees(turn) + 90) % 360)
            beacon = messages.Beacon("s", "boot", step, seq=1, confirmed=1, position=position)
            arrivals.append((topics.up(f"A{unit}", "beacon"), messages.encode(beacon)))
        with control.locked() as engine:
            engine.step([*arrivals, (topics.all("heartbeat"), b"")])
        arrivals, step = [], step + 1


def declare_incident(control):
    chance = random.Random(2)
    calls = [
        Call(Point(chance.gauss(42.14, 0.03), chance.gauss(24.75, 0.04)), chance.choice([1, 1, 1, 2, 2, 3]))
        for _ in range(CASUALTIES)
    ]
    with control.locked() as engine:
        desk = Desk(engine, "benchmark")
        desk.take_calls(calls, desk.declare_incident("Earthquake", Point(42.14, 24.75)).id)


@contextmanager
def busy_console():
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        control = Control(ControlConfig(database=folder / "control.db", orders=OrdersConfig(search_s=0)))
        accounts = stack.enter_context(Accounts(folder / "accounts.db"))
        url = stack.enter_context(serving(console_app(control, accounts), Listen()))
        stopping = threading.Event()
        driver = threading.Thread(target=drive, args=[control, stopping])
        driver.start()
        stack.callback(driver.join)
        stack.callback(stopping.set)
        chromium = stack.enter_context(sync_playwright()).chromium
        browser = chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-background-networking"])
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        page.goto(f"{url}#token={accounts.create_token('benchmark', 'dispatcher')}")
        page.get_by_text(f"{UNITS} of {UNITS} units free").wait_for()
        declare_incident(control)
        page.locator(".lane").first.wait_for()
        yield control, page


def watch(page):
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    seen = page.evaluate(WATCH, SECONDS)
    busy_s = next(m["value"] for m in tools.send("Performance.getMetrics")["metrics"] if m["name"] == "TaskDuration")
    tools.detach()
    return seen["gaps"], seen["delays"], busy_s


def main():
    print(f"{'measure':<52}{'figure':>9}  target")
    with busy_console() as (control, page):
        for view, key in (("plan", "1"), ("units", "2")):
            page.keyboard.press(key)
            gaps, delays, busy_s = watch(page)
            for measure, figure, target in (
                ("frames a second", len(gaps) / SECONDS, "50 or more"),
                ("time between frames, p99, ms", percentile(gaps, 0.99), "100"),
                ("fix to page, p99, ms", percentile(delays, 0.99), "1000"),
                ("page's main thread, % of a core", 100 * busy_s / SECONDS, "50"),
            ):
                print(f"{f'{view} view: {measure}':<52}{figure:>9.0f}  {target}")
        feed, began = Feed(control), time.thread_time()
        for _ in range(50):
            feed.state()
        print(f"{'building the whole state, CPU ms':<52}{(time.thread_time() - began) * 20:>9.1f}  25")


if __name__ == "__main__":
    main()
