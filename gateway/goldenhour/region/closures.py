"""Driving along one stretch, which a closure may block part of the way."""

import math
from collections.abc import Iterable

from goldenhour.dispatch.geo import Point
from goldenhour.region.stretches import NO_WAY, Snap, Stretch, Stretches

CLOSURE_REACH_M = 500.0
_SAME_SPOT_M = 1.0

Ends = tuple[float, float]
"""Milliseconds by way of a stretch's tail and of its head; inf for no way."""


class Closures:
    """Nothing passes a closure, but a vehicle may drive up to it from either end and back, even on a one-way road."""

    def __init__(self, stretches: Stretches, points: Iterable[Point]) -> None:
        self.blocks_m: dict[Stretch, list[float]] = {}
        for point in points:
            if snap := stretches.snap(point, CLOSURE_REACH_M):
                self.blocks_m.setdefault(snap.stretch, []).append(snap.along_m)

    def leaving(self, snap: Snap) -> Ends:
        return self.along_ms(snap, snap.along_m, 0), self.along_ms(snap, snap.along_m, snap.length_m)

    def arriving(self, snap: Snap) -> Ends:
        return self.along_ms(snap, 0, snap.along_m), self.along_ms(snap, snap.length_m, snap.along_m)

    def along_ms(self, on: Snap, start_m: float, end_m: float) -> float:
        low, high = sorted((start_m, end_m))
        if high - low < _SAME_SPOT_M:
            return 0.0
        stretch = on.stretch
        whole_ms = stretch.forward_ms if start_m < end_m else stretch.backward_ms
        if blocks := self.blocks_m.get(stretch):
            # A casualty who lies at the closure itself is reached from both sides.
            if any(low <= block <= high and abs(block - on.along_m) >= _SAME_SPOT_M for block in blocks):
                return math.inf
            whole_ms = min(stretch.forward_ms, stretch.backward_ms)
        return math.inf if whole_ms == NO_WAY else whole_ms * (high - low) / on.length_m

    def direct_ms(self, origin: Snap, destination: Snap) -> float:
        """Without passing a junction."""
        if origin.stretch.id != destination.stretch.id:
            return math.inf
        return min(self.along_ms(on, origin.along_m, destination.along_m) for on in (origin, destination))
