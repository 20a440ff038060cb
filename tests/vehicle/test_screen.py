"""The crew screen's HTTP routes, on a real gateway process."""

import json

import pytest

from goldenhour.errors import InputError
from goldenhour.vehicle.config import GatewayConfig, ScreenConfig
from goldenhour.vehicle.head_view import head_display
from goldenhour.vehicle.screen import screen_app
from goldenhour.vehicle.service import Gateway
from goldenhour_host.simulation.bench_vehicle import loopback_client
from tests.support.crew_screen import lone_vehicle
from tests.support.town import corner


@pytest.fixture(scope="module")
def vehicle(tmp_path_factory):
    with lone_vehicle(tmp_path_factory.mktemp("vehicle")) as running:
        yield running


@pytest.fixture
def http(vehicle):
    with loopback_client(vehicle.url) as client:
        yield client


def test_a_repeated_action_is_stored_once_and_reaches_both_displays(vehicle, http):
    action = {"action": "report", "id": "once", "severity": 3, "age": 67, **corner(7, 5.5)._asdict()}
    first, second = (http.post("api/actions", json=action).json() for _ in range(2))
    assert second["trip"]["order"] == first["trip"]["order"]
    assert (second["to_come"], second["link"]["unsent"]) == ([], first["link"]["unsent"])
    assert (second["next_key"], second["planned_by"], second["target"]["way"]) == (3, "vehicle", "road")
    display = head_display(vehicle.view())
    assert (display.title, display.next_key, display.unanswered) == ("Sev 3, age 67", 3, True)
    assert display.destination.startswith("Park Street")


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        (b"{", 400, "not an action"),
        (b"\xff\xfe", 400, "not an action"),
        (b'{"action": "key", "key": 9}', 400, "<= 8"),
        (b'{"action": "key", "key": 1, "extra": 1}', 400, "unknown field"),
        (b'{"action": "report", "severity": 2, "lat": 42.5}', 400, "both lat and lon"),
        (b'{"action": "report", "severity": 2, "lat": 25.02, "lon": 42.52}', 400, "swapped"),
        (b'{"action": "claim", "casualty": "nobody"}', 409, "no longer open"),
        (b'{"action": "undo"}', 409, "nothing to undo"),
        (b" " * 30_000, 413, "larger than"),
    ],
    ids=range(9),
)
def test_a_bad_action_gets_a_sentence_and_stores_nothing(http, body, status, words):
    before = http.get("api/view").json()["link"]["unsent"]
    response = http.post("api/actions", content=body)
    assert response.status_code == status
    assert words in response.json()["error"]
    assert http.get("api/view").json()["link"]["unsent"] == before


def test_the_live_stream_carries_the_view(http):
    with http.stream("GET", "api/live") as stream:
        event = next(line for line in stream.iter_lines() if line.startswith("data: "))
    assert json.loads(event.removeprefix("data: "))["unit"] == "A1"


def test_health_and_metrics_say_that_there_is_no_link(http):
    health = http.get("health").json()
    assert (health["status"], health["link"], health["problems"]["link"]) == (
        "degraded",
        "offline",
        "No broker is set.",
    )
    assert "online 0.0" in http.get("metrics").text


def test_the_map_needs_sound_bounds(http):
    assert http.get("map/features", params={"bounds": "42.5,25,42.54,25.06", "zoom": 14}).json()["lines"]
    assert http.get("map/features", params={"bounds": "nan,0,1,1", "zoom": 14}).status_code == 400


def test_a_screen_beyond_loopback_needs_a_key(tmp_path):
    gateway = Gateway(GatewayConfig("A1", database=tmp_path / "gateway.db", screen=ScreenConfig(host="0.0.0.0")))
    with gateway.running(), pytest.raises(InputError, match="key_file"):
        screen_app(gateway)
