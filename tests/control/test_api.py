import pytest

from goldenhour.dispatch.geo import Point
from tests.support.console import LOVECH, served_console


@pytest.fixture
def console(tmp_path):
    with served_console(tmp_path) as running:
        yield running


@pytest.fixture(scope="module")
def untouched(tmp_path_factory):
    with served_console(tmp_path_factory.mktemp("console")) as running:
        yield running


def by_id(records):
    return {record["id"]: record for record in records}


def test_a_call_is_answered_with_its_unit_and_followed_to_admission(console):
    called = console.call(note="Chest pain", request_id="phone-7")
    assert (called["unit"], called["hospital"], called["order"]) == ("LOV1", "LOV-H", "sent")
    assert "LOV1" in called["reason"]
    assert console.call(note="Chest pain", request_id="phone-7")["id"] == called["id"]
    assert [casualty["order"] for casualty in console.state()["casualties"]] == ["delivered"]

    console.press("LOV1", 3)
    state = console.state()
    [trip] = by_id(state["units"])["LOV1"]["trips"]
    assert trip["begun"] and trip["starts_at"] <= trip["reaches_at"] + 1 < trip["ends_at"]
    assert {hospital["id"]: hospital["inbound"] for hospital in state["hospitals"] if hospital["inbound"]} == {
        "LOV-H": [called["id"]]
    }

    console.press("LOV1", 4, 7, 8)
    assert console.state()["casualties"] == []
    assert console.ok("GET", f"/api/casualties/{called['id']}")["status"] == "admitted"
    assert console.send("POST", f"/api/casualties/{called['id']}/cancel").status_code == 409


@pytest.mark.parametrize(
    ("body", "sentence"),
    [
        ('{"lat": 43, "lon": 24, "severity": 3, "severty": 2}', "There is no field severty."),
        ('{"lat": 43, "lon": 24}', "severity is missing."),
        ('{"lat": NaN, "lon": 24, "severity": 3}', "lat should be a finite number."),
        ('{"lat": 43, "lon": 24, "severity": 3, "age": 1e999}', "age should be a finite number."),
        ('{"lat": 43, "lon": 24, "severity": true}', "severity should be a valid integer."),
        ('{"lat": 43, "lon": 24, "severity": 4}', "severity should be less than or equal to 3."),
        ('{"lat": 43, "severity": 3}', "Give either lat and lon, or where."),
        ('{"lat": 43, "lon": 24, "where": "Lovech", "severity": 3}', "Give either lat and lon, or where."),
        ('{"lat": 24.7, "lon": 43.1, "severity": 3}', "Are latitude and longitude swapped?"),
        ('{"where": "Atlantis", "severity": 3}', "Bulgaria has no place called 'Atlantis'"),
        ('{"where": "Kar", "severity": 3}', "fits more than one place"),
        ('{"where": "42,23", "severity": 3}', "looks like one number"),
        ('{"where": "Lovech", "severity": 3, "flu": {"symptoms": ["gout"]}}', "'gout' is not a symptom"),
        ('{"where": "Lovech", "severity": 3, "note": "\\ud800"}', "note should be a valid string"),
        ('{"where": "Lovech", "severity": 3, "\\ud800": 1}', "valid string"),
        ("{", "The body is not JSON"),
        ("[]", "must be a JSON object"),
        ("", "must be a JSON object"),
        pytest.param("[" * 100_000, "body", id="deep"),
    ],
)
def test_a_bad_call_is_refused_in_a_sentence_and_stores_nothing(untouched, body, sentence):
    before = untouched.events()
    response = untouched.send("POST", "/api/calls", content=body, headers={"content-type": "application/json"})
    assert response.status_code == 400
    assert sentence in response.json()["error"]
    assert untouched.events() == before


@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("GET", "/api/casualties/C-0", None),
        ("POST", "/api/casualties/C-0/assign", {"unit": "LOV1"}),
        ("POST", "/api/incidents/M-0/casualties", {"casualties": [{**LOVECH, "severity": 1}]}),
        ("POST", "/api/incidents/M-0/import", None),
        ("GET", "/api/incidents/M-0/timeline", None),
        ("PATCH", "/api/hospitals/node/1", {"free_beds": [1, 1, 1]}),
        ("POST", "/api/alerts/a:b/settle", None),
        ("DELETE", "/api/conditions/closures/X-0", None),
        ("GET", "/api/units/A0/track", None),
    ],
)
def test_what_does_not_exist_is_named(untouched, method, path, body):
    response = untouched.send(method, path, body)
    assert (response.status_code, response.json()["error"][:12]) == (404, "There is no ")


def test_ranking_and_flu_scoring_store_nothing(untouched):
    before = untouched.events()
    ranked = untouched.ok("POST", "/api/recommendations", {"where": "Tryavna", "severity": 3}, "viewer")
    assert [candidate["unit"] for candidate in ranked] == ["GAB1", "LOV1"]
    assert ranked[0]["eta_min"] < ranked[1]["eta_min"]
    assert untouched.ok("POST", "/api/flu-risk", {"age": 70, "temperature": 40, "conditions": ["asthma"]})["urgent"]
    assert not untouched.ok("POST", "/api/flu-risk", {"age": 30, "temperature": 37})["urgent"]
    assert untouched.events() == before


def test_a_house_number_stays_with_the_place(untouched):
    assert untouched.ok("GET", "/api/places?q=Troyan 12")[0]["name"] == "Troyan 12"


def test_a_request_id_used_again_for_another_call_loses_neither(console):
    assert console.call(3, request_id="1")["id"] != console.call(2, request_id="1")["id"]


def test_a_call_whose_unit_cannot_go_is_not_stored(console):
    first = console.call(assignment={"unit": "GAB1"})
    refused = console.send("POST", "/api/calls", {**LOVECH, "severity": 2, "assignment": {"unit": "GAB1"}})
    assert (refused.status_code, first["id"] in refused.json()["error"]) == (409, True)
    assert [casualty["unit"] for casualty in console.state()["casualties"]] == ["GAB1"]


def test_the_queue_follows_retriage_and_a_pin_can_be_lifted(console):
    minor, serious = console.call(1)["id"], console.call(2)["id"]
    assert console.state()["plan"]["queue"] == [serious, minor]
    console.ok("POST", f"/api/casualties/{minor}/retriage", {"severity": 3})
    console.ok("POST", f"/api/casualties/{serious}/cancel", {"reason": "Hoax"})
    assert console.state()["plan"]["queue"] == [minor]

    pinned = console.ok("POST", f"/api/casualties/{minor}/assign", {"unit": "GAB1", "hospital": "PVN-H"})
    assert (pinned["unit"], pinned["hospital"], pinned["pin"]["by"]) == ("GAB1", "PVN-H", "the dispatcher")
    unpinned = console.ok("POST", f"/api/casualties/{minor}/unpin")
    assert (unpinned["unit"], unpinned["pin"]) == ("LOV1", None)


def test_in_confirm_mode_no_order_goes_before_it_is_confirmed(tmp_path):
    with served_console(tmp_path, mode="confirm") as console:
        called = console.call()
        assert (called["order"], console.table.vehicles["LOV1"].view().trip) == ("proposed", None)
        assert console.ok("POST", "/api/plan/confirm") == {"casualties": [called["id"]]}
        assert console.table.vehicles["LOV1"].view().trip.casualties[0].id == called["id"]


def test_conditions_change_one_at_a_time_and_reach_the_vehicle(console):
    console.ok("PUT", "/api/conditions", {"road_factor": 0.5})
    console.ok("PATCH", "/api/conditions", {"helicopters_grounded": True})
    [closure] = console.ok("POST", "/api/conditions/closures", LOVECH)["closures"]
    on_board = console.table.vehicles["GAB1"].view().conditions
    assert (on_board.road_factor, on_board.helicopters_grounded) == (0.5, True)
    assert [(site.name, site.point) for site in on_board.closures] == [("Lovech", Point(**LOVECH))]
    console.ok("DELETE", f"/api/conditions/closures/{closure['id']}")
    assert console.state()["conditions"] == {"road_factor": 0.5, "closures": [], "helicopters_grounded": True}


def test_one_bed_count_changes_alone(console):
    assert console.ok("PATCH", "/api/hospitals/LOV-H", {"free_beds": [None, 0, None]})["free_beds"] == [20, 0, 5]


def test_a_silent_unit_keeps_its_casualty_and_raises_an_alert(console):
    console.call()
    console.table.cut("LOV1")
    console.advance(30)
    state = console.state()
    assert (state["casualties"][0]["unit"], state["casualties"][0]["order"]) == ("LOV1", "held")
    assert not by_id(state["units"])["LOV1"]["reachable"]
    [silent] = [alert for alert in state["alerts"] if alert["kind"] == "silent"]
    console.ok("POST", f"/api/alerts/{silent['id']}/settle")
    assert silent["id"] not in by_id(console.state()["alerts"])
