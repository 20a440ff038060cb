"""Every screen in every language, at its smallest size. GOLDENHOUR_PICTURES names a folder to keep pictures in."""

import itertools
import time

import pytest
from msgspec.structs import replace
from playwright.sync_api import expect

from goldenhour.dispatch.sites import UnitSpec
from goldenhour.region.load import load_region
from goldenhour.sentences.catalogue import catalogue, languages
from goldenhour.sentences.wording import Wording
from goldenhour.vehicle import actions
from goldenhour_host.simulation.bench import BRISK, Bench
from goldenhour_host.simulation.waiting import wait_for
from tests.support.console_page import open_console
from tests.support.crew_screen import Screen, lone_vehicle
from tests.support.languages import LANGUAGES, Readers, label, sample_sentences

REGION = load_region(None)
NAMES = [
    *(site.name for site in (REGION, *REGION.hospitals, *REGION.centres, *REGION.towns, *REGION.landing_zones)),
    *languages().values(),
    "GeoNames Natural Earth km",  # The map's credit and scale.
    "goldenhour Enter Shift Esc mqtts csv severity age bench admin",
]
UNITS = [UnitSpec("A1", base="LOV"), UnitSpec("A2", base="LOV"), UnitSpec("H1", "helicopter", 2, base="LBSF")]
A_TOUCH_AWAY = (
    "#map-frame .leaflet-container, #onward span, #notice, #casualty .note, .casualty-row small, .choice-row small"
)
IN_THE_PANEL = (
    "#map, option, .bar, .alert .muted, .casualty > b, .casualty .muted, "
    ".table .link, [role=cell] > span:not([class]), .ranking .muted"
)


@pytest.fixture
def bench(tmp_path):
    with Bench(tmp_path, UNITS, timing=replace(BRISK, lease_s=600)) as running:
        wait_for(lambda: all(unit["reachable"] and unit["position_at"] for unit in running.state()["units"]))
        yield running


def take_call(bench, unit, north=0.03, **details):
    here = bench.vehicles["A2"].view().position
    call = {"lat": here.lat + north, "lon": here.lon, "severity": 3, "age": 54, **details}
    return bench.request("POST", "api/calls", call | {"assignment": {"unit": unit}})["id"]


def cab(bench, new_page, unit):
    pages = {each: Screen(new_page(800, 480, locale=each), bench.vehicles[unit].url).page for each in LANGUAGES}
    return Readers(unit, pages, A_TOUCH_AWAY, NAMES)


def look_at_sheet(crew, screen, at, *presses):
    for english in presses:
        crew.press(english, "body:has(#sheet:empty) #rail, #sheet:not(:empty)")
    crew.look(screen, at)
    crew.key("Escape")


def test_the_crew_screen(bench, new_page):
    crew, vehicle = cab(bench, new_page, "A1"), bench.vehicles["A1"]
    crew.look("standing by", ".idle")
    look_at_sheet(crew, "report", "#report", "Report")
    look_at_sheet(crew, "language", "#language", "More", "Language")
    casualty = take_call(bench, "A1")
    crew.look("new order", "#order .new")
    look_at_sheet(crew, "decline", "#decline", "Decline")
    vehicle.act(actions.Key(3))
    vehicle.act(actions.read_action(b'{"action": "backup"}'))
    crew.look("en route", '[data-key="4"][data-next]')
    crew.click('[data-key="4"]')
    look_at_sheet(crew, "question", "#question")
    look_at_sheet(crew, "more", "#more", "More")
    look_at_sheet(crew, "trips", "#trips", "Trips")
    look_at_sheet(crew, "casualty", "#details", "More", "Casualty and re-triage")
    look_at_sheet(crew, "close", "#close", "More", "Close the case")
    bench.request("PATCH", f"api/casualties/{casualty}", {"hazard": "Scene not safe", "call_priority": "high"})
    crew.look("hazard", "#hazard-sheet")
    crew.press("I have read it")
    crew.look("changed", "#notice")
    bench.request("POST", "api/units/A1/messages", {"text": "Police are on their way"})
    crew.look("message", "#unread")
    look_at_sheet(crew, "messages", "#messages", "More", "Messages")
    vehicle.act(actions.Key(7))
    crew.look("aboard", '[data-key="8"][data-next]')
    look_at_sheet(crew, "hospitals", ".choice-row", "Hospital")
    look_at_sheet(crew, "hand over", ".choice-row", "More", "Hand over")
    crew.click('[data-key="1"]')
    crew.look("refusal", "#message .bad")
    vehicle.set_link("cut")
    vehicle.act(actions.Key(0))
    crew.look("offline", "#link.warn")
    look_at_sheet(crew, "system", "#system", "More", "Link, GPS and roads")
    vehicle.process.kill()
    crew.look("no box", "#link.bad")

    pilot = cab(bench, new_page, "H1")
    take_call(bench, "H1", north=0.3)
    pilot.look("flight", "#order .new")
    look_at_sheet(pilot, "flight's reasons", "#trips", "Trips")
    assert not (faults := crew.faults | pilot.faults), "\n".join(faults.values())


def test_the_console(bench, new_page):
    pages = {each: new_page(1280, 720, locale=each) for each in LANGUAGES}
    desk = Readers("console", pages, IN_THE_PANEL, NAMES)
    for page in pages.values():
        page.goto(bench.console_url)
    desk.look("login", ".login")
    for page in pages.values():
        open_console(page, bench.console_url, bench.token)
    first, second = take_call(bench, "A1", waited_min=50), take_call(bench, "A2", 0.1)
    wait_for(lambda: bench.vehicles["A1"].view().trip and bench.vehicles["A2"].view().trip, "the orders")
    for action in (actions.Key(3), actions.Key(5), actions.Key(0)):
        bench.vehicles["A1"].act(action)
    bench.vehicles["A2"].act(actions.Decline("Scene not safe"))
    bench.request("PATCH", "api/conditions", {"road_factor": 0.8})
    metar = f"LBSF {time.strftime('%d%H%M', time.gmtime(time.time() - 120))}Z 27008KT 0800 FG OVC002 04/04 Q1021"
    bench.request("PUT", "api/weather/LBSF", {"metar": metar})
    incident = bench.request("POST", "api/incidents", {"where": "Pleven", "name": "Катастрофа"})["id"]
    bench.request("POST", f"api/incidents/{incident}/casualties", {"casualties": [{"where": "Pleven", "severity": 2}]})
    desk.look("alerts", '[data-kind="on_hold"]')

    for page in pages.values():
        page.keyboard.press("n")
        page.keyboard.type("Lovech")
    desk.look("places", ".place li")
    desk.key("Enter")
    desk.key("3")
    desk.look("call", ".ranking li")
    desk.click(".flu input")
    desk.look("flu call", ".flu .notice")
    desk.click(f'button.casualty[data-key="{first}"]')
    desk.look("casualty", ".timeline li")
    for screen, key, at in (
        ("add a unit", "+", ".ranking li"),
        ("hospital", "h", ".choice"),
        ("correct", "r", ".correcting"),
    ):
        desk.key(key)
        desk.look(screen, at)
        desk.key("Escape")
    desk.click(f'button.casualty[data-key="{second}"]')
    desk.look("held", ".notice.near")
    desk.press("Close the case", "aside")
    desk.look("closing", "dialog")
    desk.key("Escape")
    desk.key("?")
    desk.look("keys", "dialog")
    desk.key("Escape")
    desk.key("i")
    desk.look("declare", ".declare")
    desk.click("button.incident")
    desk.look("incident", ".tally")
    for name, content in (("list", "severity,age\n3,40\n2,9\n"), ("wrong list", "severity,age\n3,400\n")):
        for page in pages.values():
            page.locator("[type=file]").set_input_files(
                {"name": "1.csv", "mimeType": "text/csv", "buffer": content.encode()}
            )
        desk.look(name, ".graded" if name == "list" else ".importing .notice.bad")
    tabs = ("[role=cell]", "input.beds", "[data-base]", "[role=cell]", ":is(ol, .empty)", ".tally", ".accounts")
    for number, at in enumerate(tabs, 2):
        desk.click(f"[role=tab]:nth-child({number})")
        desk.look(f"tab {number}", f'.dock:has([role=tab]:nth-child({number})[aria-selected="true"]) {at}')
        if number in (2, 3):
            desk.click(".dock .link")
            desk.look(f"panel {number}", "aside .facts")
    assert not desk.faults, "\n".join(desk.faults.values())


def test_an_imported_tag_is_named_in_the_readers_language_and_a_typed_note_is_not_touched(bench, new_page):
    page = new_page(1280, 720, locale="de")
    desk = open_console(page, bench.console_url, bench.token)
    typed = take_call(bench, "A2", note="Tag 3. Fieber")
    incident = bench.request("POST", "api/incidents", {"where": "Lovech", "name": "Bus"})["id"]
    desk.click(f'button.incident[data-key="{incident}"]')
    listed = {"name": "1.csv", "mimeType": "text/csv", "buffer": b"tag,severity,note\nK17,2,Bein\n"}
    desk.locator("[type=file]").set_input_files(listed)
    desk.click(".importing button.primary")

    desk.locator("button.casualty", has_text="K17").click()
    expect(desk.locator("aside .note")).to_have_text("Anhängekarte K17. Bein")
    crew = Screen(new_page(800, 480, locale="de"), bench.vehicles["A1"].url).page
    expect(crew.locator("#casualty .note")).to_have_text("Anhängekarte K17. Bein")
    desk.click(f'button.casualty[data-key="{typed}"]')
    expect(desk.locator("aside .note")).to_have_text("Tag 3. Fieber")


def test_a_person_outranks_the_setting_and_the_setting_the_browser_with_no_link(tmp_path, new_page):
    with lone_vehicle(tmp_path, language="bg") as vehicle:
        one, two = (Screen(new_page(800, 480, locale="es-MX"), vehicle.url) for _ in range(2))
        one.shows("#status", label("bg", "Free"))
        two.touch(label("bg", "More"), label("bg", "Language"), "Deutsch")
        expect(two.page.locator("html")).to_have_attribute("lang", "de")
        here = vehicle.view().position
        vehicle.act(actions.Report(3, lat=here.lat + 0.01, lon=here.lon, note="Road is closed."))
        km = f"{vehicle.view().target.route_km:.1f}".replace(".", ",")
        for screen, language in ((one, "bg"), (two, "de")):
            screen.shows("#distance", km)
            screen.shows("#casualty", "Road is closed.")
            screen.key(8).click()
            screen.shows("#message", label(language, "No patient aboard: press 7 first.", "sentence"))


def test_a_page_reads_english_back_as_the_status_head_does(tmp_path, new_page):
    with lone_vehicle(tmp_path, gps=False) as vehicle:
        page = Screen(new_page(800, 480, locale="de"), vehicle.url).page
        samples = [english for english, _ in sample_sentences("de")]
        texts = [*samples, *map(" ".join, itertools.pairwise(samples[::3])), "Alert: " * 5, "Dog. Burns (A1)"]
        script = "async (texts) => texts.map((await import('/shared/sentences.js')).worded)"
        assert page.evaluate(script, texts) == list(map(Wording(catalogue("de"), ",").of, texts))
        assert all(page.evaluate(script, [piece * 200 for piece in ("Alert: ", "Took a, ", " (", "a. ")]))
