import pytest

from goldenhour.dispatch.priority import priority, stabilise_min
from goldenhour.dispatch.settings import PrioritySettings, Settings

DEFAULTS = Settings()
TABLE_A2 = [(1, 240, 0.43), (1, 475, 0.50), (1, 715, 0.58), (2, 105, 1.35), (2, 160, 1.74), (2, 245, 2.68), (3, 0, 5.1)]


@pytest.mark.parametrize(("severity", "waited_min", "printed"), TABLE_A2)
def test_the_papers_priorities(severity, waited_min, printed):
    assert priority(severity, waited_min, 30, DEFAULTS) == pytest.approx(printed, abs=0.01)


@pytest.mark.parametrize(
    ("severity", "waited_min", "now"),
    [(1, 2879, 0.895), (1, 2880 + 105, 1.35), (1, 3240, 5.105), (2, 360, 5.105), (3, 1e9, 5.105), (2, -5, 0.895)],
)
def test_waiting_turns_a_severity_into_the_next(severity, waited_min, now):
    assert priority(severity, waited_min, 30, DEFAULTS) == pytest.approx(now, abs=0.01)


def test_a_curve_stops_at_the_next_severitys_start_and_then_follows_it():
    assert priority(1, 2879, None, DEFAULTS) == priority(2, 0, None, DEFAULTS)
    assert priority(1, 2880 + 105, None, DEFAULTS) == priority(2, 105, None, DEFAULTS)


@pytest.mark.parametrize("settings", [DEFAULTS, Settings(priority=PrioritySettings(rate_per_min=(1e9, 1e9)))])
def test_priority_never_falls_with_waiting(settings):
    values = [priority(1, waited_min, 30, settings) for waited_min in range(-10, 4000, 10)]
    assert values == sorted(values)
    assert (values[0], values[-1]) == (0.372, 5.105)


def test_the_age_factor_gives_the_worked_examples_children():
    settings = Settings(priority=PrioritySettings(child_factor=(1, 2.12, 1.7)))
    assert [round(priority(severity, 0, 8, settings), 1) for severity in (2, 3)] == [1.9, 8.7]
    assert priority(3, 0, 15, settings) == priority(3, 0, 8, DEFAULTS) == 5.105


@pytest.mark.parametrize(
    ("ages", "minutes"),
    [((0, 14.9), [14.98, 42, 93.3]), ((15, 59.9, None), [15.04, 29.9, 62.14]), ((60, 99), [9.3, 27.6, 65])],
)
def test_stabilisation_times(ages, minutes):
    for age in ages:
        assert [stabilise_min(severity, age, DEFAULTS) for severity in (1, 2, 3)] == minutes
