import csv
import json

import numpy as np
import pytest

from goldenhour_host.planning.staffing.scenario import example_path
from tests.support.sofia_paper import TABLE

SOFIA = ("staff", "--example", "sofia")
QUICK = ("--calls", 20_000, "--replications", 2)


@pytest.fixture
def scenario(write):
    def edited(old, new):
        text = example_path("sofia").read_text()
        assert old in text
        return write("edited.toml", text.replace(old, new))

    return edited


@pytest.mark.parametrize(("rate", "service", "crews", "busy", "no_wait"), TABLE)
def test_the_papers_table(answer, rate, service, crews, busy, no_wait):
    given = ("--rate-factor", rate, "--service-factor", service, "--crews", ",".join(map(str, crews)))
    found = answer(*SOFIA, *given, "--calls", 400_000)
    assert found["crews"] == crews
    assert found["busy"] == pytest.approx(busy, rel=0.015)
    assert found["no_wait"] == pytest.approx(no_wait, abs=0.005)


def test_the_search_finds_the_papers_base_case(answer):
    found = answer(*SOFIA)
    assert found["crews"] == [4, 4, 8, 4]
    assert [base["busy"] for base in found["bases"]] == pytest.approx([1.11, 1.27, 3.46, 1.31], rel=0.015)
    assert [base["no_wait"] for base in found["bases"]] == pytest.approx([0.972, 0.957, 0.974, 0.952], abs=0.005)
    assert list(found["response_within_min"].values()) == pytest.approx([0.710, 0.891, 0.955, 0.976], abs=0.005)
    assert (found["response_mean_min"], found["turnaround_mean_min"]) == pytest.approx((7.49, 44.65), rel=0.01)


def test_no_crew_can_be_spared_at_a_stricter_overall_level(answer):
    strict = (*SOFIA, *QUICK, "--level", 0.985, "--base-level", 0.5)
    found = answer(*strict)
    assert found["no_wait"] > 0.985
    for spared in np.eye(4, dtype=int):
        assert answer(*strict, "--crews", ",".join(map(str, found["crews"] - spared)))["no_wait"] <= 0.985


def test_the_line_of_crews_against_load(answer):
    line = answer(*SOFIA, "--calls", 50_000, "--replications", 2, "--sensitivity")["sensitivity"]
    assert len(line["variants"]) == 18
    assert line["intercept"] == pytest.approx(8.43, abs=0.8) and line["slope"] == pytest.approx(1.57, abs=0.1)


def test_a_copy_of_the_example_runs_and_is_never_overwritten(answer, refusal, tmp_path):
    answer(*SOFIA, "--copy", tmp_path / "mine.toml")
    assert answer("staff", tmp_path / "mine.toml", *QUICK) == answer(*SOFIA, *QUICK)
    assert "already exists" in refusal(*SOFIA, "--copy", tmp_path / "mine.toml")


def test_the_share_in_the_papers_text_gives_another_load(answer, scenario):
    found = answer("staff", scenario("crew_share = 0.79", "crew_share = 0.21"), *QUICK)
    assert found["busy"] == pytest.approx(1.9, abs=0.05)


def test_crews_follow_the_hours(answer, scenario):
    by_hour = answer("staff", scenario("# hourly = ", "hourly = "), *QUICK)["by_hour"]
    crews = np.sum(by_hour["crews"], axis=0)
    assert crews[3] + 5 < crews[11]
    assert min(by_hour["no_wait"]) > 0.95


def test_overloaded_crews_get_no_response_time(answer, cli):
    assert answer(*SOFIA, *QUICK, "--crews", "4,4,3,4")["response_mean_min"] is None
    assert "grows without end at DC3" in cli(*SOFIA, *QUICK, "--crews", "4,4,3,4").stdout


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[15, 25, 30]", "[15, 30, 25]", "treatment_min must be in the order least, most likely, most"),
        ("crew_share", "crewshare", "did you mean 'crew_share'"),
        ('{ name = "DC4" }', '{ name = "DC5" }', "districts[1].base: 'DC4' is not among the bases"),
        ('{ name = "DC4" }', '{ name = "DC4", crews = 3 }', "'DC1' has no crews, and other bases have"),
        ("0.213", "-1", "calls_per_min"),
        ("0.213", "900", "more than can be simulated"),
    ],
)
def test_a_faulty_scenario_is_refused(refusal, scenario, old, new, message):
    assert message in refusal("staff", scenario(old, new))


def test_options_that_do_not_fit(refusal):
    assert "each of the 4 bases" in refusal(*SOFIA, "--crews", "4,4")
    assert "--priority is for a call log" in refusal(*SOFIA, "--priority", "high")


def test_a_logs_trips_give_the_load(answer, write):
    trips = [("A", "08:00", "09:00"), ("A", "09:00", "09:30"), ("B", "11:30", "12:00")]
    rows = [f"{base},2024-03-01 {sent},{sent},{free}" for base, sent, free in trips]
    found = answer("staff", write("log.csv", "station,received,dispatched,available", *rows), *QUICK)
    assert found["fleet_load"] == {"trips": 3, "elapsed_min": 240, "busy": 0.5, "by_base": {"A": 0.375, "B": 0.125}}
    assert found["busy"] == pytest.approx(0.5, rel=0.05)
    assert found["by_hour"] is None


def test_calls_go_to_their_nearest_base_and_hours_come_from_the_log(answer, city_log, write, tmp_path):
    bases = write("bases.csv", "name,lat,lon", "=West,42.69,23.25", "East,42.69,23.40")
    outputs = ("-o", tmp_path / "crews.csv", "-o", tmp_path / "crews.geojson")
    found = answer("staff", city_log, "--existing", bases, *QUICK, *outputs)
    assert found["busy"] == pytest.approx(found["fleet_load"]["busy"], rel=0.05)
    rows = list(csv.DictReader((tmp_path / "crews.csv").read_text().splitlines()))
    assert [row["name"] for row in rows] == ["'=West", "East"]
    assert int(rows[1]["crews_12"]) == found["by_hour"]["crews"][1][12]
    assert len(json.loads((tmp_path / "crews.geojson").read_text())["features"]) == 2


def test_a_log_without_trips_takes_its_times_from_a_scenario(answer, scenario, write):
    log = write("log.csv", "date,calls", "2024-03-01,100", "2024-03-02,188")
    times = scenario("treated_on_scene_share = 0.768", "treated_on_scene_share = 1")
    found = answer("staff", log, "--times", times, *QUICK)
    assert found["busy"] == pytest.approx(0.1 * (5 * 3.05 / 3 + 70 / 3 + 5), rel=0.03)
    assert found["fleet_load"] is None
