import pytest

from goldenhour.dispatch.cpst.explanation import trip_reasons
from goldenhour.dispatch.cpst.timing import timetable
from tests.support.tiny_problems import along_a_road, casualty, hospital, plan_of, vehicle


@pytest.mark.parametrize(
    ("about_a", "trips", "reason"),
    [
        ({}, "a>H, b>East", "Serves 1.20 priority an hour, the next trip 0.75; H is the nearest hospital with beds"),
        ({}, "a>East, b>East", "East is better placed than the nearest for going on to b."),
        ({}, "b>East, a>East", "Could also come after the next trip; "),
        ({}, "a>East, b>H", "East is the nearest hospital whose beds are not all needed for others."),
        ({"pinned_vehicle": "A", "pinned_hospital": "H"}, "a>H, b>East", "Pinned to A; H is the pinned hospital."),
        ({"allowed_vehicles": ("A",)}, "a>H, b>East", "Only A can go; "),
    ],
)
def test_a_trip_says_why_it_comes_now_and_goes_there(about_a, trips, reason):
    casualties = [casualty("a", 10, priority=1, **about_a), casualty("b", 40, priority=1)]
    hospitals = [hospital(beds=(0, 1, 0)), hospital("East", 30)]
    problem = along_a_road(casualties, [vehicle("A"), vehicle("B")], hospitals)

    assert reason in trip_reasons(problem, timetable(problem, plan_of(A=trips)))["A"][0]
