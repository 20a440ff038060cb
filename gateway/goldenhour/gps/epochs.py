"""Merges the sentences that a receiver sends about one instant, an epoch, into one fix."""

import math
from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

from goldenhour.gps.dates import Calendar, seconds_between
from goldenhour.gps.fix import Fix
from goldenhour.gps.reports import Report

_SAME_INSTANT_MS = 10
_EPOCHS_REMEMBERED = 3
_MOTION_LASTS_S = 2


class TimedFix(NamedTuple):
    """A fix with its time of day, which even an undated one has."""

    fix: Fix
    day_s: float

    def seconds_from(self, other: "TimedFix") -> float:
        if self.fix.time is None or other.fix.time is None:
            return abs(seconds_between(other.day_s, self.day_s))
        return abs(self.fix.time - other.fix.time)


@dataclass(slots=True)
class _Epoch:
    day_ms: int
    resolution_ms: int
    kinds: set[str] = field(default_factory=set)
    qualities: set[str] = field(default_factory=set)
    positions: dict[str, tuple[float, float]] = field(default_factory=dict)
    time: float | None = None
    delivered: bool = False

    def covers(self, report: Report, day_ms: int) -> bool:
        """Sentences of one epoch may round its time to different numbers of decimals."""
        apart_ms = abs(day_ms - self.day_ms)
        if apart_ms < _SAME_INSTANT_MS:
            return True
        return apart_ms < max(self.resolution_ms, report.resolution_ms) and report.kind not in self.kinds

    def position(self) -> tuple[float, float] | None:
        # Dead reckoning is welcome in a tunnel, until the receiver itself calls it void.
        disowned = "measured" not in self.qualities and "void" in self.qualities
        if not self.positions or disowned or "simulated" in self.qualities:
            return None
        # Sentences of one epoch can differ by metres. Two that agree outvote a third; otherwise the later is fresher.
        positions = self.positions.values()
        return min(reversed(positions), key=lambda one: sum(math.dist(one, other) for other in positions))


class Epochs:
    """An epoch is complete once it has every kind of sentence that the last few had, or when the next begins."""

    def __init__(self) -> None:
        self._calendar = Calendar()
        self._epoch: _Epoch | None = None
        self._recent_kinds: deque[set[str]] = deque(maxlen=_EPOCHS_REMEMBERED)
        self._expected: set[str] | None = None
        self._delivered: deque[TimedFix] = deque(maxlen=_EPOCHS_REMEMBERED)
        self._motion: tuple[float, tuple[float, float | None]] | None = None
        self._dated = False

    def add(self, report: Report) -> list[TimedFix]:
        if report.kind == "ZDA":
            # It often belongs to the pulse before or after the epoch, so it neither begins nor ends one.
            self._take_date(report)
            return []
        fixes = []
        if report.day_ms is not None and not (self._epoch and self._epoch.covers(report, report.day_ms)):
            fixes = self.flush()
            self._begin(_Epoch(report.day_ms, report.resolution_ms))
        if self._epoch and (report.day_ms is not None or report.kind == "VTG"):
            self._merge(self._epoch, report)
            if self._dated and self._expected and self._expected <= self._epoch.kinds:
                fixes += self.flush()
        return fixes

    def flush(self) -> list[TimedFix]:
        """Take the open epoch as it is."""
        epoch = self._epoch
        if not epoch or epoch.delivered or not (position := epoch.position()):
            return []
        epoch.delivered = True
        day_s = epoch.day_ms / 1000
        time = self._calendar.date(day_s) if epoch.time is None else epoch.time
        timed = TimedFix(Fix(time, *position, *self._motion_at(day_s)), day_s)
        # Where one kind of sentence lags another, an epoch comes round twice.
        if any(timed.seconds_from(earlier) < _SAME_INSTANT_MS / 2000 for earlier in self._delivered):
            return []
        self._delivered.append(timed)
        return [timed]

    def _begin(self, epoch: _Epoch) -> None:
        if self._epoch:
            self._recent_kinds.append(self._epoch.kinds)
        if len(self._recent_kinds) == _EPOCHS_REMEMBERED:
            self._expected = set().union(*self._recent_kinds)
        self._epoch = epoch

    def _merge(self, epoch: _Epoch, report: Report) -> None:
        epoch.kinds.add(report.kind)
        if report.motion:
            self._motion = epoch.day_ms / 1000, report.motion
        if report.day_ms is None:
            return
        epoch.qualities.add(report.quality)
        if report.position:
            epoch.positions[report.kind] = report.position
        if (time := self._take_date(report)) is not None:
            epoch.time = time

    def _take_date(self, report: Report) -> float | None:
        if report.midnight is None or report.day_ms is None:
            return None
        self._dated = True
        return self._calendar.state(report.midnight, report.day_ms / 1000)

    def _motion_at(self, day_s: float) -> tuple[float | None, float | None]:
        if self._motion and abs(seconds_between(self._motion[0], day_s)) <= _MOTION_LASTS_S:
            return self._motion[1]
        return None, None
