"""Weighted places, and the pooling of many into fewer."""

import heapq
from dataclasses import dataclass

import numpy as np

from goldenhour.dispatch.geo import Point
from goldenhour_host.planning.arrays import Floats, Indices
from goldenhour_host.planning.calls.log import Call


@dataclass(frozen=True, eq=False)
class Places:
    points: list[Point]
    weight: Floats

    @classmethod
    def of_calls(cls, calls: list[Call]) -> "Places":
        """Distinct, and sorted, so that the order of a log's rows changes nothing."""
        weights: dict[Point, float] = {}
        for call in calls:
            if call.point:
                weights[call.point] = weights.get(call.point, 0) + call.weight
        points = sorted(weights)
        return cls(points, np.array([weights[point] for point in points], dtype=float))

    def pooled(self, most: int) -> "Places":
        """Halve the most scattered cell until there are `most`. Each is then its place nearest to its middle."""
        if len(self.points) <= most:
            return self
        flat = flattened(self.points)
        cells = [self._cell(flat, np.arange(len(flat)))]
        while len(cells) < most and cells[0][0] < 0:
            _, _, members, offsets = heapq.heappop(cells)
            along = offsets[:, np.ptp(offsets, axis=0).argmax()]
            below = along < 0 if along.min() < 0 <= along.max() else along < along.max()
            for half in (members[below], members[~below]):
                heapq.heappush(cells, self._cell(flat, half))
        return Places(
            [self.points[members[np.square(offsets).sum(axis=1).argmin()]] for _, _, members, offsets in cells],
            np.array([self.weight[members].sum() for _, _, members, _ in cells]),
        )

    def _cell(self, flat: Floats, members: Indices) -> tuple[float, int, Indices, Floats]:
        weight = self.weight[members, None]
        offsets = flat[members] - (flat[members] * weight).sum(axis=0) / weight.sum()
        scatter = float((weight * np.square(offsets)).sum()) if np.ptp(offsets, axis=0).any() else 0
        return -scatter, int(members[0]), members, offsets


def flattened(points: list[Point]) -> Floats:
    """North and east of the first point, in degrees of latitude."""
    flat: Floats = np.array(points) - points[0]
    flat[:, 1] = ((flat[:, 1] + 180) % 360 - 180) * np.cos(np.radians(points[0].lat))
    return flat
