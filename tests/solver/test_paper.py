"""The worked example of the CPST paper (its Tables 1 to 3), and its findings."""

from dataclasses import replace

import numpy as np
import pytest

from goldenhour.dispatch.cpst.greedy import greedy
from goldenhour.dispatch.cpst.problem import Casualty, Vehicle
from goldenhour.dispatch.cpst.timing import timetable
from goldenhour.formats.cpst_file import read_problem
from goldenhour_host.solver.solve import exact, search

PLANNERS = {
    "greedy": greedy,
    "search": lambda problem: search(problem, seconds=600).plan,
    "exact": lambda problem: exact(problem, seconds=600).plan,
}
TABLE_3 = {
    "a": ("V3 V4 V2 V5 V1", [85.8, 193.2, 305.4, 424.2, 544.7], 7921.52),
    "b": ("V3 V2 V4 V1 V5", [116.9, 260.3, 372.5, 486.5, 609.9], 10773.72),
    "c": ("V4 V1 V3 V2 V5", [85.8, 199.7, 281.4, 350.5, 410.4], 2189.00),
    "d": ("V4 V1 V2 V3 V5", [116.9, 230.9, 329.5, 398.6, 450.0], 3359.72),
}
# MCC1, MCC2, MCC3, then the places of V1 and V5, of V2, and of V3 and V4.
FLIGHTS_MIN = [
    [0, 0, 0, 7.42, 7.1, 6.93],
    [0, 0, 0, 6.78, 6.47, 6.29],
    [0, 0, 0, 7.89, 7.51, 7.43],
    [7.42, 6.78, 7.89, 0, 5.46, 5.51],
    [7.1, 6.47, 7.51, 5.46, 0, 5.46],
    [6.93, 6.29, 7.43, 5.51, 5.46, 0],
]

pytestmark = pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)


def example(shared, case):
    return read_problem(shared / "cpst" / f"example-{case}.json")


def by_helicopter(problem, objective):
    helicopter = Vehicle("H1", "helicopter", "MCC1", 5, 3)
    return replace(
        problem, vehicles=(helicopter,), travel_min={"helicopter": np.array(FLIGHTS_MIN)}, objective=objective
    )


@pytest.mark.parametrize("case", TABLE_3)
def test_one_ambulance(shared, planner, case):
    problem = example(shared, case)
    order, minutes, objective = TABLE_3[case]
    alike = {
        casualty.id: (casualty.place, casualty.priority, casualty.stabilise_min) for casualty in problem.casualties
    }

    times = timetable(problem, planner(problem))

    stops = [stop for trip in times.trips["A1"] for stop in trip.stops]
    assert [alike[stop.casualty] for stop in stops] == [alike[name] for name in order.split()]
    assert [stop.stabilised_min for stop in stops] == pytest.approx(minutes, abs=0.06)
    assert times.objective == pytest.approx(objective, abs=0.011)


@pytest.mark.parametrize("case", TABLE_3)
@pytest.mark.parametrize(("objective", "loads"), [("stabilisation", [3, 2]), ("admission", [1, 1, 1, 1, 1])])
def test_stabilisation_fills_the_cabin_and_admission_flies_single_trips(shared, planner, case, objective, loads):
    plan = planner(by_helicopter(example(shared, case), objective))

    assert [len(trip.casualties) for trip in plan.vehicles[0].trips] == loads


def test_a_new_severity_3_displaces_waiting_severity_2(shared, planner):
    problem = example(shared, "c")
    waiting = tuple(casualty for casualty in problem.casualties if casualty.severity < 3)
    before = planner(replace(problem, casualties=waiting))

    after = planner(replace(problem, casualties=(*waiting, Casualty("new", "N15", 3, 5.1, 62.14))))

    assert before.vehicles[0].trips[0].casualties == ("V3",)
    assert after.vehicles[0].trips[0].casualties == ("new",)
