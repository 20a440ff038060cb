"""A dispatcher who goes on typing while control's answer is still on its way."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from goldenhour_host.simulation.waiting import wait_for
from tests.support.console import served_console
from tests.support.console_page import describe_call, open_console, ranked, row


@pytest.fixture
def console(tmp_path):
    with served_console(tmp_path, mode="confirm") as running:
        yield running


@pytest.fixture
def desk(console, page):
    return open_console(page, console.url, console.tokens["dispatcher"])


@contextmanager
def answered_late(desk, address, key="Enter", refusal=None):
    """Presses the key. Control acts on the request at once, and its answer comes when the block ends."""
    held = []
    desk.route(address, lambda route: route.fallback() if held or route.request.method == "GET" else held.append(route))
    desk.keyboard.press(key)
    wait_for(lambda: desk.title() and held, "the request")
    answer = {"status": 409, "json": {"error": refusal}} if refusal else {"response": held[0].fetch()}
    yield
    held[0].fulfill(**answer)


def describe(desk, note):
    describe_call(desk, "Lovech", 2)
    desk.keyboard.type(note)
    expect(ranked(desk, "LOV1")).to_be_visible()


def test_the_next_call_is_typed_while_the_last_is_on_its_way(console, desk):
    describe(desk, "first")
    with answered_late(desk, "**/api/calls", "Shift+Enter"):
        describe_call(desk, "42.87, 25.32", 3)
        desk.keyboard.type("sec")
    expect(desk.locator(".toast")).to_contain_text("Lovech")
    desk.keyboard.type("ond")
    desk.keyboard.press("Shift+Enter")
    expect(desk.locator("button.casualty")).to_have_count(2)
    assert sorted(each["note"] for each in console.state()["casualties"]) == ["first", "second"]


def test_the_next_account_is_typed_while_the_last_is_on_its_way(console, page):
    desk = open_console(page, console.url, console.tokens["administrator"])
    desk.get_by_role("tab", name="People").click()
    form = desk.get_by_role("form", name="Add person")
    expect(desk.locator(".accounts li").first).to_be_visible()
    form.get_by_label("Name").fill("Night desk")
    form.get_by_label("Password").fill("correct horse")
    with answered_late(desk, "**/api/users"):
        form.get_by_label("Name").fill("Day desk")
    expect(form.get_by_label("Password")).to_have_value("")
    expect(form.get_by_label("Name")).to_have_value("Day desk")


def test_an_arrow_opens_the_new_casualty_before_its_call_is_answered(desk):
    describe(desk, "first")
    with answered_late(desk, "**/api/calls", "Shift+Enter"):
        expect(row(desk, "Lovech")).to_be_visible()
        desk.keyboard.press("ArrowDown")
        expect(desk.get_by_role("button", name="Correct", exact=True)).to_be_visible()


def test_a_refused_call_takes_the_keyboard_back(desk):
    describe(desk, "fir")
    with answered_late(desk, "**/api/calls", refusal="No."):
        pass
    expect(desk.locator(".call footer")).to_contain_text("No.")
    desk.keyboard.type("st")
    expect(desk.get_by_label("Note for the crew")).to_have_value("first")


def test_a_refusal_is_told_to_a_dispatcher_who_has_turned_to_another_casualty(console, desk):
    console.call(place="Earlier")
    describe(desk, "first")
    with answered_late(desk, "**/api/calls", refusal="No."):
        row(desk, "Earlier").click()
    expect(desk.locator(".toast")).to_contain_text("was not taken. No.")
    desk.keyboard.press("n")
    expect(desk.get_by_label("Note for the crew")).to_have_value("first")


def test_a_declared_incident_does_not_push_aside_the_call_begun_since(desk):
    desk.keyboard.press("i")
    desk.keyboard.type("Lovech\nCoach crash")
    with answered_late(desk, "**/api/incidents"):
        describe(desk, "fir")
    expect(desk.locator("nav")).to_contain_text("Coach crash")
    desk.keyboard.type("st")
    expect(desk.get_by_label("Note for the crew")).to_have_value("first")


@pytest.mark.parametrize(("key", "form", "address"), [("r", ".correcting", "*"), ("u", ".chooser", "*/assign")])
def test_a_late_answer_leaves_the_next_casualtys_form_open(console, desk, key, form, address):
    console.call(3, place="Arrest")
    console.call(1, place="Sprain", lat=42.87, lon=25.32)
    row(desk, "Arrest").click()
    desk.keyboard.press(key)
    if key == "r":
        desk.keyboard.type(", rear door")
    expect(desk.locator(f"{form} .primary")).to_be_visible()
    with answered_late(desk, f"**/api/casualties/{address}"):
        row(desk, "Sprain").click()
        desk.keyboard.press(key)
    expect(desk.locator(".toast.good")).to_be_visible()
    expect(desk.locator(form)).to_be_visible()


def test_a_reload_keeps_the_last_key_though_no_frame_was_drawn(desk):
    describe(desk, "firs")
    desk.evaluate("requestAnimationFrame = () => {}")
    desk.keyboard.press("t")
    desk.reload()
    expect(desk.get_by_label("Note for the crew")).to_have_value("first")
