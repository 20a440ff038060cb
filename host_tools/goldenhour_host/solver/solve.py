"""The host's planners. Each returns a plan no worse than the on-board planner's, or than the one it starts from.

A plan is better if it serves more casualties, then if it serves those with the stronger claims, and only then if its
objective is lower. A lower bound holds for the plans that serve the same casualties.
"""

import time
from contextlib import nullcontext, suppress
from functools import cache

import numpy as np
from msgspec.structs import replace
from numba.core.event import install_listener

from goldenhour.dispatch.cpst.draft import Draft
from goldenhour.dispatch.cpst.exchange import rehome
from goldenhour.dispatch.cpst.greedy import greedy, repair
from goldenhour.dispatch.cpst.problem import Casualty, Hospital, Plan, Problem, Solution, Vehicle
from goldenhour.dispatch.cpst.routes import longest_wait_first, served_by, to_plan, to_routes
from goldenhour.dispatch.cpst.tables import Route, Tables
from goldenhour.dispatch.cpst.timing import PlanError, timetable
from goldenhour_host.solver.annealing.restarts import improve
from goldenhour_host.solver.compiled import CompileNotice
from goldenhour_host.solver.proof.bound import lower_bound
from goldenhour_host.solver.proof.optimum import prove, within_reach

_BOUND_SHARE = 0.1
_SEARCH_SHARE_BEFORE_PROOF = 0.1
_PROVED = 1e-7


def search(
    problem: Problem, *, seconds: float, seed: int = 0, start: Plan | None = None, with_bound: bool = True
) -> Solution:
    """The best plan that annealing finds in `seconds`. A small problem takes less."""
    warm_up()
    attempt = _Attempt(problem, seconds, start)
    attempt.anneal(1, seed, with_bound=with_bound)
    return attempt.solution()


def exact(problem: Problem, *, seconds: float, seed: int = 0, start: Plan | None = None) -> Solution:
    """The proved optimum of a small incident; otherwise the best plan and bound that `seconds` allow."""
    warm_up()
    attempt = _Attempt(problem, seconds, start)
    provable = within_reach(attempt.tables, len(problem.casualties) - len(attempt.best.plan.unplaced))
    attempt.anneal(_SEARCH_SHARE_BEFORE_PROOF if provable else 1, seed, with_bound=True)
    if provable:
        attempt.prove()
        if not attempt.solution().optimal:
            attempt.anneal(1, seed + 1, with_bound=False)
    return attempt.solution()


def warm_up(*, quietly: bool = False) -> None:
    """Compile the kernels, or load them from the cache, so that no time limit pays for it."""
    with nullcontext() if quietly else install_listener("numba:compile", CompileNotice()):
        _run_every_kernel()


@cache
def _run_every_kernel() -> None:
    casualties = tuple(Casualty(name, "here", 1, 1, 1) for name in "ab")
    vehicles = (Vehicle("v", "ambulance", "here", 0, 1),)
    problem = Problem(
        ("here",), (Hospital("h", "here", (2, 0, 0)),), vehicles, casualties, {"ambulance": np.ones((1, 1))}
    )
    attempt = _Attempt(problem, 3600, None)
    attempt.anneal(1, 0, with_bound=True)
    attempt.prove()


class _Attempt:
    def __init__(self, problem: Problem, seconds: float, start: Plan | None) -> None:
        self._began = time.monotonic()
        # Leave time to check the plan and put it into words.
        self._deadline = self._began + 0.99 * seconds - 0.02 - 1e-4 * len(problem.casualties)
        self._bound: float | None = None
        self.tables = Tables(problem)
        self.best = self._timed(greedy(problem) if start is None else repair(problem, start))
        if start is not None:
            with suppress(PlanError):
                self._offer(start)
            self._offer(greedy(problem))

    def _timed(self, plan: Plan) -> Solution:
        return Solution(plan, timetable(self.tables.problem, plan).objective)

    def _shortfall(self, plan: Plan) -> tuple[int, int]:
        return self.tables.shortfall(served_by(to_routes(self.tables, plan)))

    def _offer(self, plan: Plan) -> None:
        rival, best = self._timed(plan), self.best
        if (self._shortfall(plan), rival.objective) < (self._shortfall(best.plan), best.objective * (1 - 1e-12)):
            self.best = rival

    def _offer_routes(self, routes: list[Route]) -> None:
        draft = Draft(self.tables)
        draft.set_routes(dict(enumerate(routes)))
        rehome(draft)
        self._offer(to_plan(self.tables, longest_wait_first(self.tables, draft.routes)))

    def anneal(self, share: float, seed: int, *, with_bound: bool) -> None:
        routes, cost, now = to_routes(self.tables, self.best.plan), self.best.objective, time.monotonic()
        seconds = share * (self._deadline - now)

        def bound() -> None:
            if with_bound:
                self._bound = lower_bound(self.tables, served_by(routes), cost, now + _BOUND_SHARE * seconds)

        if cost > 0 and seconds > 0:
            self._offer_routes(improve(self.tables, routes, cost, now + seconds, seed, meanwhile=bound))
        else:
            bound()

    def prove(self) -> None:
        left_out = set(self.best.plan.unplaced)
        routes, bound = prove(self.tables, to_routes(self.tables, self.best.plan), self._deadline)
        self._offer_routes(routes)
        same_casualties = {unplaced.id for unplaced in left_out} == {
            unplaced.id for unplaced in self.best.plan.unplaced
        }
        self._bound = max(bound, (self._bound or 0) if same_casualties else 0)

    def solution(self) -> Solution:
        solution = replace(self.best, solve_seconds=time.monotonic() - self._began)
        if self._bound is None:
            return solution
        optimal = self._bound >= solution.objective * (1 - _PROVED) - 1e-5
        return replace(solution, lower_bound=solution.objective if optimal else self._bound, optimal=optimal)
