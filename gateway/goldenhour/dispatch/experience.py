"""What a service has learnt from its own record: how long crews stay, and where and when calls come."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from goldenhour.dispatch.geo import KM_PER_DEGREE, Point
from goldenhour.dispatch.settings import Settings

_LONGEST_MIN = 360
_GUESS_WEIGHT = 20
_GUESS_SPREAD = 0.6
_OVERDUE_SHARE = 0.98
# Once there are so many, all count half, so that a service's present ways outweigh its past.
_HALVED_AT = 20_000
_RECOUNT_AFTER_GROWTH = 1.05
_CELL_DRIVE_MIN = 1
_MOST_CELLS = 200
_LONGEST_LULL_S = 6 * 3600
_ENOUGH_CALLS = 200


class Remaining(NamedTuple):
    mean_min: float
    spread_min: float


class Stay:
    """How long crews stay at one kind of place."""

    def __init__(self, guess_min: float) -> None:
        self._minutes = np.arange(_LONGEST_MIN) + 0.5
        shape = np.exp(-((np.log(self._minutes / guess_min) / _GUESS_SPREAD + _GUESS_SPREAD / 2) ** 2) / 2)
        guess = shape / self._minutes + 1e-9
        self._counts = _GUESS_WEIGHT * guess / guess.sum()
        self._total = float(_GUESS_WEIGHT)
        self._recount()

    def add(self, minutes: float) -> None:
        """A longer stay is a key that nobody pressed."""
        if 0 <= minutes < _LONGEST_MIN:
            self._counts[int(minutes)] += 1
            self._total += 1
            if self._total > min(self._counted * _RECOUNT_AFTER_GROWTH, _HALVED_AT):
                self._recount()

    def remaining(self, spent_min: float) -> Remaining:
        """What is left of a stay that has already lasted so long. It is never nothing."""
        return self._remaining[min(max(int(spent_min), 0), _LONGEST_MIN * 2 // 3)]

    def _recount(self) -> None:
        if self._total > _HALVED_AT:
            self._counts, self._total = self._counts / 2, self._total / 2
        self._counted = self._total
        longer, first, second = ((self._counts * self._minutes**power)[::-1].cumsum()[::-1] for power in range(3))
        mean, spread = first / longer, np.sqrt(np.maximum(second / longer - (first / longer) ** 2, 0))
        self._remaining = list(map(Remaining, (mean - self._minutes + 0.5).tolist(), spread.tolist()))
        self.overdue_min = float(np.searchsorted(-longer, -(1 - _OVERDUE_SHARE) * longer[0]))


class Outlook(NamedTuple):
    """Where the next call will be, and how soon."""

    points: list[Point]
    shares: NDArray[np.float64]
    """By hour of the day in UTC, then by point."""
    calls_a_minute: NDArray[np.float64] | None
    """By hour. None with too little history."""


class Demand:
    def __init__(self, settings: Settings, towns: Sequence[Point]) -> None:
        """The towns, most important first, stand in until there are calls enough."""
        self._cell_deg = settings.travel.ambulance_kmh / 60 * _CELL_DRIVE_MIN / KM_PER_DEGREE
        self._towns = list(towns)
        self._cells: dict[tuple[int, int], NDArray[np.float64]] = {}
        self._calls = self._counted = self._watched_s = 0.0
        self._last_at: float | None = None
        self._outlook: Outlook | None = None

    def add(self, point: Point, time: float) -> None:
        """In order of time, as far as possible."""
        key = round(point.lat / self._cell_deg), round(point.lon / self._cell_deg)
        if key not in self._cells:
            self._cells[key] = np.zeros(24)
        self._cells[key][hour_of(time)] += 1
        self._watched_s += min(max(0.0, time - (self._last_at or time)), _LONGEST_LULL_S)
        self._calls, self._last_at = self._calls + 1, time
        if self._calls > _HALVED_AT:
            self._cells = {key: counts / 2 for key, counts in self._cells.items() if counts.sum() > 0.5}
            self._calls, self._watched_s, self._counted = self._calls / 2, self._watched_s / 2, 0
        if self._calls > max(self._counted * _RECOUNT_AFTER_GROWTH, self._counted + 20):
            self._outlook = None

    def outlook(self) -> Outlook:
        """The same object until there is enough that is new."""
        if self._outlook is None:
            self._outlook, self._counted = self._recount(), self._calls
        return self._outlook

    def _recount(self) -> Outlook:
        places = np.array(list(self._cells), float).reshape(-1, 2) * self._cell_deg
        counts = np.array(list(self._cells.values())).reshape(-1, 24)
        if self._towns and self._calls < _ENOUGH_CALLS:
            sizes = 1 / np.arange(1, len(self._towns) + 1)
            guess = np.outer(sizes / sizes.sum(), np.full(24, (_ENOUGH_CALLS - self._calls) / 24))
            places, counts = np.concatenate([places, self._towns]), np.concatenate([counts, guess])
        if not len(places):
            return Outlook([], np.zeros((24, 0)), None)
        places, counts = _gathered(places, counts, self._cell_deg)
        around = np.sum([np.roll(counts, hours, axis=1) * (3 - abs(hours)) / 9 for hours in range(-2, 3)], axis=0)
        # A few calls in a cell say little about its hours, so half the weight goes to the whole day's pattern.
        by_hour = around + np.outer(counts.sum(axis=1), around.sum(axis=0) + 1e-3) / counts.sum()
        known = self._calls >= _ENOUGH_CALLS and self._watched_s >= 86400
        rate = by_hour.sum(axis=0) / 2 / (self._watched_s / 60 / 24) if known else None
        return Outlook(list(map(Point._make, places.tolist())), (by_hour / by_hour.sum(axis=0)).T, rate)


class Experience:
    def __init__(self, settings: Settings, towns: Sequence[Point] = ()) -> None:
        self.on_scene = Stay(settings.everyday.on_scene_min)
        self.handover = Stay(settings.everyday.handover_min)
        self.demand = Demand(settings, towns)
        self.cost_of_taking_min: dict[str, float] = {}
        """By free unit: what later calls are expected to lose if it is sent now."""


def hour_of(time: float) -> int:
    return int(time // 3600 % 24)


def _gathered(
    places: NDArray[np.float64], counts: NDArray[np.float64], cell_deg: float
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """In cells wide enough that there are only so many, each at the middle of its calls."""
    while True:
        rows, columns = np.floor(places / cell_deg).astype(np.int64).T
        cells, cell = np.unique(rows * 2**32 + columns, return_inverse=True)
        if len(cells) <= _MOST_CELLS:
            break
        cell_deg *= math.sqrt(max(len(cells) / _MOST_CELLS, 1.2))
    gathered, moments = np.zeros((len(cells), 24)), np.zeros((len(cells), 2))
    np.add.at(gathered, cell, counts)
    np.add.at(moments, cell, places * counts.sum(axis=1)[:, None])
    return moments / gathered.sum(axis=1)[:, None], gathered
