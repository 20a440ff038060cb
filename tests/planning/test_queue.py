import numpy as np
import pytest

from goldenhour_host.planning.staffing import erlang
from goldenhour_host.planning.staffing.figures import estimate, measure
from goldenhour_host.planning.staffing.queue import waits_min
from goldenhour_host.planning.staffing.service import Service, Station
from goldenhour_host.planning.staffing.simulation import Runs, draw_calls


def test_calls_are_served_in_order_by_the_first_crew_free():
    waits = waits_min(np.array([0.0, 1, 2, 3, 30]), np.array([10.0, 5, 10, 1, 1]), np.full(24, 2))
    assert waits.tolist() == [0, 0, 4, 7, 0]


def test_a_crew_comes_on_duty_on_the_hour_and_finishes_its_trip_after_its_shift():
    crews = np.array([1, 2, *[1] * 22])
    assert waits_min(np.array([0.0, 50, 125]), np.array([100.0, 70, 1]), crews).tolist() == [0, 10, 5]


def test_erlang_c_by_hand():
    assert erlang.no_wait(1, 0.3) == pytest.approx(0.7)
    assert erlang.no_wait(2, 1) == pytest.approx(2 / 3)
    assert erlang.no_wait(3, 3) == 0
    assert erlang.fewest_crews(1, 0.6) == 2


def test_the_simulation_meets_erlang_c_when_trips_are_exponential():
    busy_min = -30 * np.log((np.arange(5000) + 0.5) / 5000)
    service = Service("", (Station("", 0.1, np.ones(5000), np.zeros(5000), busy_min),))
    found = measure(service, draw_calls(service, Runs(300_000)), [5]).overall
    assert found.no_wait.mean == pytest.approx(erlang.no_wait(5, 3), abs=2 * found.no_wait.margin)
    assert found.no_wait.margin < 0.01


@pytest.mark.parametrize(("count", "student"), [(2, 12.706), (6, 2.571), (10, 2.262), (31, 2.042)])
def test_intervals_follow_students_t(count, student):
    values = np.arange(float(count))
    assert estimate(values).margin == pytest.approx(student * values.std(ddof=1) / count**0.5, rel=1e-3)
