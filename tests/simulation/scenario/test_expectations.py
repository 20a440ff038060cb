"""Every kind of expectation passes when it is true and fails when it is not."""

import pytest

from goldenhour_host.simulation.scenario.expectations import judge
from goldenhour_host.simulation.scenario.load import load_scenario
from goldenhour_host.simulation.scenario.run import run_scenario
from tests.support.scenarios import UNIT_A, UNIT_B, km, write_scenario

OUT_OF_REACH = f"""{UNIT_A}{UNIT_B}
    [[call]]
    id = "called"
    where = {km(7)}
    severity = 2
    [[report]]
    minute = 8
    id = "found"
    unit = "A"
    severity = 1
    [[outage]]
    minute = 2
    of = "link"
    unit = "A"
"""
STORIES = {"back": OUT_OF_REACH + "until_minute = 30\n", "never back": OUT_OF_REACH}
FOUND, CALLED, ANYONE = (f"[[expect.casualty]]\n{who}\n" for who in ('id = "found"', 'id = "called"', ""))


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scenario")
    outcomes = {name: run_scenario(load_scenario(write_scenario(folder, text))) for name, text in STORIES.items()}

    def failed_keys(story, expectation):
        scenario = load_scenario(write_scenario(folder, f"{STORIES[story]}[expect]\n{expectation}"))
        return [verdict.key for verdict in judge(scenario, outcomes[story]) if not verdict.passed]

    return failed_keys


@pytest.mark.parametrize(
    ("true", "false", "key"),
    [
        ("all_admitted = true", "all_admitted = false", "all_admitted"),
        ("by_minute = 50", "by_minute = 30", "by_minute"),
        ("nothing_lost = true", "nothing_lost = false", "nothing_lost"),
        ("offline_plans_at_least = 1", "offline_plans_at_least = 2", "offline_plans_at_least"),
        ("offline_plans_at_most = 1", "offline_plans_at_most = 0", "offline_plans_at_most"),
        ('alerts = ["silent"]', 'alerts = ["clash"]', "alerts"),
        ('no_alerts = ["clash"]', 'no_alerts = ["silent"]', "no_alerts"),
        (FOUND, FOUND + "admitted = false", "casualty[0].admitted"),
        (FOUND + 'unit = "A"', FOUND + 'unit = "B"', "casualty[0].unit"),
        (FOUND + 'kind = "ambulance"', FOUND + 'kind = "helicopter"', "casualty[0].kind"),
        (FOUND + 'hospital = "West Hospital"', FOUND + 'hospital = "EH"', "casualty[0].hospital"),
        (CALLED + "by_minute = 23", CALLED + "by_minute = 22", "casualty[0].by_minute"),
        (ANYONE + "by_minute = 23\nseverity = 2", ANYONE + "by_minute = 23", "casualty[0].by_minute"),
        (CALLED + 'reached_before = "found"', FOUND + 'reached_before = "called"', "casualty[0].reached_before"),
        (FOUND + "planned_offline = true", CALLED + "planned_offline = true", "casualty[0].planned_offline"),
        (CALLED + "planned_offline = false", FOUND + "planned_offline = false", "casualty[0].planned_offline"),
    ],
)
def test_an_expectation_can_fail(failures, true, false, key):
    assert failures("back", true) == []
    assert failures("back", false) == [f"expect.{key}"]


def test_a_file_that_says_nothing_expects_everyone_admitted_and_nothing_lost(failures):
    assert failures("never back", "") == ["expect.all_admitted", "expect.nothing_lost"]
    assert failures("never back", "all_admitted = false\nnothing_lost = false") == []


def test_setting_out_is_not_serving(failures):
    assert "expect.casualty[0].admitted" in failures("never back", CALLED + 'unit = "A"')
