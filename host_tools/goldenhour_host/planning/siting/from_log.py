"""Site bases for a call log, and judge them beside today's, if asked on calls that came later."""

from dataclasses import replace

import numpy as np

from goldenhour.dispatch.geo import Point
from goldenhour.errors import InputError
from goldenhour.region.model import Region
from goldenhour_host.planning.calls.log import Call, CallLog, period
from goldenhour_host.planning.location.problem import Budget
from goldenhour_host.planning.siting.choice import Chooser
from goldenhour_host.planning.siting.question import Method, Question
from goldenhour_host.planning.siting.study import Layout, SiteStudy

_USUAL_LIMIT_MIN = 8
_RIVALS: tuple[Method, ...] = ("mean", "median")


def site_log(
    chooser: Chooser,
    question: Question,
    budget: Budget,
    *,
    holdout: float | None = None,
    compare: bool = False,
    region: Region | None = None,
) -> SiteStudy:
    """`holdout` is the share of the calls, the latest, that is kept for judging."""
    log = chooser.log
    earlier, later = _split(log, holdout) if holdout else (log.calls, log.calls)
    choice = chooser.choose(earlier, question, budget.part(0.6) if compare and question.method != "median" else budget)
    budget.progress("judging the bases")
    places = chooser.places(later)

    def layout(label: str, bases: list[Point]) -> Layout:
        return Layout(label, len(bases), chooser.journeys.nearest(bases, places.points)[0], places.weight)

    rivals = [Question(method, len(choice.bases)) for method in _RIVALS if compare and method != question.method]
    rivals = [replace(rival, keep=question.keep) if rival.method == "median" else rival for rival in rivals]
    others = [layout(rival.title, chooser.choose(earlier, rival, budget).points) for rival in rivals]
    after = layout(question.title, choice.points)
    if stranded := places.weight[np.isinf(after.cost)].sum():
        log.notes.append(f"Calls that no road reaches from these bases, and that are not in the times: {stranded:,g}.")
    judged_on = f"Times are {chooser.journeys}, from the nearest base."
    if holdout:
        judged_on += (
            f" Bases are sited on {len(earlier):,} calls ({period(earlier)}) "
            f"and judged on {len(later):,} later ones ({period(later)})."
        )
    return SiteStudy(
        question,
        log.name,
        choice.bases,
        choice.objective,
        choice.solution,
        after,
        within=question.within or _USUAL_LIMIT_MIN,
        account=log.account(),
        notes=list(dict.fromkeys(log.notes)),
        before=layout("Today", [base.point for base in chooser.existing]) if chooser.existing else None,
        others=others,
        judged_on=judged_on,
        log=log,
        existing=chooser.existing,
        region=region,
    )


def recorded_responses(log: CallLog) -> Layout | None:
    """From call to scene as it really went, with call handling, traffic and busy units."""
    recorded = [(call.response_min, call.weight) for call in log.calls if call.response_min is not None]
    if not recorded:
        return None
    minutes, weight = np.array(recorded, dtype=float).T
    return Layout("As recorded", None, minutes, weight)


def _split(log: CallLog, holdout: float) -> tuple[list[Call], list[Call]]:
    """Calls at one time, as on one day in a log of days, fall on one side."""
    times = sorted(call.called_s or 0 for call in log.calls)
    cut = times[min(round(len(times) * (1 - holdout)), len(times) - 1)]
    if cut == times[0]:
        raise InputError(f"{log.name}: --holdout {holdout:g} leaves no earlier calls to site on")
    return [c for c in log.calls if (c.called_s or 0) < cut], [c for c in log.calls if (c.called_s or 0) >= cut]
