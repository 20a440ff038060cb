from dataclasses import replace

import pytest

from benchmarks.arc_model import solve_arc_model
from goldenhour.dispatch.cpst.greedy import greedy
from goldenhour.dispatch.cpst.timing import timetable
from goldenhour_host.solver.solve import exact, search
from tests.support.incidents import incident
from tests.support.tiny_problems import along_a_road, casualty, plan_of, served, vehicle, written

AMPLE_S = 600


def test_search_improves_on_greedy_to_the_proved_optimum():
    problem = incident(9, 2, 1, 3, rural=True, seed=0)

    found, proved = search(problem, seconds=AMPLE_S), exact(problem, seconds=AMPLE_S)

    assert proved.optimal
    assert found.lower_bound < found.objective == pytest.approx(proved.objective)
    assert found.objective < 0.999 * timetable(problem, greedy(problem)).objective


@pytest.mark.parametrize("planner", [search, exact])
def test_with_no_time_the_better_of_start_and_greedy_is_returned(planner):
    problem = incident(9, 2, 1, 3, rural=True, seed=0)
    good = search(problem, seconds=AMPLE_S).plan

    assert planner(problem, seconds=0, start=good).plan == good
    assert planner(problem, seconds=0).plan == greedy(problem)


def test_a_start_that_cannot_be_bettered_is_not_reshuffled():
    problem = along_a_road([casualty("a"), casualty("b")], [vehicle("A"), vehicle("B")])

    for trips in ({"A": "a>H", "B": "b>H"}, {"A": "b>H", "B": "a>H"}):
        assert written(search(problem, seconds=AMPLE_S, start=plan_of(**trips)).plan) == trips


def test_a_stale_start_is_mended():
    problem = along_a_road([casualty("a"), casualty("b")])

    assert served(search(problem, seconds=AMPLE_S, start=plan_of(["b"], Gone="a x>Closed")).plan) == {"a", "b"}


def test_a_seed_repeats_when_there_is_time_to_finish():
    problem = incident(8, 4, 0, 2)

    assert search(problem, seconds=1e6, seed=7).plan == search(problem, seconds=1e6, seed=7).plan


def test_exact_gives_its_best_plan_and_a_bound_where_a_proof_is_out_of_reach():
    problem = incident(60, 4, 2, 3)

    solution = exact(problem, seconds=0.5)

    assert not solution.optimal
    assert 0 < solution.lower_bound < solution.objective <= timetable(problem, greedy(problem)).objective


@pytest.mark.parametrize("objective", ["stabilisation", "admission"])
def test_the_papers_arc_model_has_the_same_optimum(objective):
    problem = replace(incident(3, 1, 1, 2), objective=objective)

    plan, proved, _ = solve_arc_model(problem, AMPLE_S)

    assert proved
    assert timetable(problem, plan).objective == pytest.approx(exact(problem, seconds=AMPLE_S).objective)
