from dataclasses import replace

import pytest

from goldenhour.dispatch.cpst.problem import Itinerary, Plan
from goldenhour.dispatch.cpst.timing import PlanError, TimedStop, timetable
from tests.support.tiny_problems import along_a_road, casualty, hospital, plan_of, vehicle

TWO = (casualty("a", 10, severity=3, priority=5, walk_min=4), casualty("b", 20, priority=1, walk_min=2))
FLEET = (vehicle("A", ready_min=1), vehicle("K", kind="helicopter", capacity=2, ready_min=5))


def test_the_next_trip_starts_at_the_hospital_and_an_ambulance_crew_does_not_walk():
    times = timetable(along_a_road(TWO, FLEET), plan_of(A="a>H, b>H"))

    first, second = times.trips["A"]
    assert (first.start_min, first.stops, first.admitted_min) == (1, (TimedStop("a", 11, 71, 71),), 81)
    assert (second.start_min, second.stops, second.admitted_min) == (81, (TimedStop("b", 101, 131, 131),), 151)
    assert times.trips["K"] == []
    assert (times.objective, times.stabilisation, times.admission) == (486, 5 * 71 + 131, 5 * 81 + 151)


def test_a_helicopter_crew_walks_there_and_back_and_all_aboard_are_admitted_together():
    times = timetable(along_a_road(TWO, FLEET, objective="admission"), plan_of(K="a b>H"))

    assert times.trips["K"][0].stops == (TimedStop("a", 14, 74, 78), TimedStop("b", 85, 115, 117))
    assert times.objective == times.admission == 6 * 127


def test_only_the_fetching_of_others_counts_as_waiting_aboard():
    problem = along_a_road(TWO, FLEET, max_wait_aboard_min=39)

    assert timetable(problem, plan_of(K="a b>H")).stabilisation == 5 * 74 + 115
    assert timetable(replace(problem, max_wait_aboard_min=0), plan_of(K="b a>H")).trips["K"]
    with pytest.raises(PlanError, match=r"a waits 39\.0 minutes aboard, over the limit of 38"):
        timetable(replace(problem, max_wait_aboard_min=38), plan_of(K="a b>H"))


@pytest.mark.parametrize(
    ("about_b", "plan", "complaint"),
    [
        ({}, plan_of(A="a b>H"), "A carries 2 on one trip"),
        ({}, plan_of(A="a>H, >H, b>H"), "A carries 0 on one trip"),
        ({}, plan_of(A="a>H"), "b is neither on a trip nor listed as unplaced"),
        ({}, plan_of(A="a>H, b>H", K="a>H"), "a is in the plan 2 times"),
        ({}, plan_of(A="a>H, b>H", unplaced="b"), "b is in the plan 2 times"),
        ({}, plan_of(A="a>H, x>H"), "there is no casualty x"),
        ({}, plan_of(X="a>H, b>H"), "there is no vehicle X"),
        ({}, plan_of(A="a>X, b>H"), "there is no hospital X"),
        ({}, plan_of(A="a>Small, b>H"), "Small gets 1 of severity 3, and has beds for 0"),
        ({}, plan_of(A="a>H, b>Small"), "A has no way from 20 to 30"),
        ({}, Plan((Itinerary("A", ()), Itinerary("A", ()))), "A has 2 itineraries"),
        ({"pinned_vehicle": "K"}, plan_of(A="a>H, b>H"), "b may not go with A"),
        ({"allowed_vehicles": ()}, plan_of(A="a>H, b>H"), "b may not go with A"),
        ({"pinned_hospital": "Small"}, plan_of(A="a>H, b>H"), "b is pinned to Small, not H"),
        ({"alone": True}, plan_of(K="a b>H"), "b must travel alone"),
    ],
)
def test_a_broken_rule_is_named(about_b, plan, complaint):
    hospitals = [hospital(), hospital("Small", 30, (1, 1, 0))]
    problem = along_a_road([TWO[0], casualty("b", 20, **about_b)], FLEET, hospitals, closed=[(20, 30)])

    with pytest.raises(PlanError, match=complaint):
        timetable(problem, plan)
