"""Drops positions that no vehicle could have reached."""

from collections import deque

from goldenhour.dispatch.geo import distance_km
from goldenhour.gps.epochs import TimedFix
from goldenhour.gps.fix import Fix

_FASTEST_KMH = 1200
_SCATTER_KM = 0.3
_MAX_KM_PER_DEGREE = 112
_CONFIRMING_FIXES = 5
_CONFIRMING_S = 5
_MAX_SUSPECTS = 1000


class JumpFilter:
    """Judges by the fixes' own times. Fixes that keep agreeing on the new place prove the old one wrong."""

    def __init__(self) -> None:
        self.dropped = 0
        self._last: TimedFix | None = None
        self._suspects: deque[TimedFix] = deque(maxlen=_MAX_SUSPECTS)

    def admit(self, timed: TimedFix) -> list[Fix]:
        """Nothing for a jump; otherwise the fix, after any earlier ones that it has proved right."""
        if self._last is None or _reachable(self._last, timed):
            self._suspects.clear()
        else:
            if self._suspects and not _reachable(self._suspects[-1], timed):
                self._suspects.clear()
            if len(self._suspects) < _CONFIRMING_FIXES or timed.seconds_from(self._suspects[0]) < _CONFIRMING_S:
                self._suspects.append(timed)
                self.dropped += 1
                return []
        cleared = [suspect.fix for suspect in self._suspects]
        self.dropped -= len(cleared)
        self._suspects.clear()
        self._last = timed
        return [*cleared, timed.fix]


def _reachable(start: TimedFix, end: TimedFix) -> bool:
    reach_km = _SCATTER_KM + _FASTEST_KMH * end.seconds_from(start) / 3600
    at_most_km = (abs(end.fix.lat - start.fix.lat) + abs(end.fix.lon - start.fix.lon)) * _MAX_KM_PER_DEGREE
    return at_most_km <= reach_km or distance_km(start.fix.point, end.fix.point) <= reach_km
