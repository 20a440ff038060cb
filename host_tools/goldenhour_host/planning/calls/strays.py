"""Positions and dates so far from all the others that they must be mistakes."""

import numpy as np

from goldenhour.dispatch.geo import Point, distances_km
from goldenhour.region.model import Region
from goldenhour_host.planning.arrays import Floats, Mask
from goldenhour_host.planning.calls.log import DAY_S

_NEVER_FAR_KM = 100
_CONTINENT_KM = 1000
_NEVER_FAR_S = 366 * DAY_S


class ServiceArea:
    """A circle round the middle of the calls, out to the first wide gap; and all of the region, if there is one."""

    def __init__(self, points: list[Point], region: Region | None = None, radius_km: float | None = None) -> None:
        # A value that occurs, and not a mean of two, so that calls on both sides of 180° have their middle there.
        self.middle = Point(*(float(degrees) for degrees in np.quantile(points, 0.5, axis=0, method="lower")))
        km = self.distances_km(points)
        # A few calls beyond a gap are mistakes. Many may be a second town, unless they are a continent away.
        reach_km = min(_reach(km, _NEVER_FAR_KM, core_share=0.9), _reach(km, _CONTINENT_KM, core_share=0.6))
        if region:
            south, west, north, east = region.bounds
            corners = [Point(lat, lon) for lat in (south, north) for lon in (west, east)]
            reach_km = max(reach_km, float(self.distances_km(corners).max()))
        self.radius_km = radius_km or reach_km

    def distances_km(self, points: list[Point]) -> Floats:
        km: Floats = distances_km([self.middle], points)[0]
        return km


def stray_times(seconds: Floats) -> Mask:
    away = np.abs(seconds - np.median(seconds))
    strays: Mask = away > _reach(away, _NEVER_FAR_S, core_share=0.95)
    return strays


def _reach(distances: Floats, least: float, core_share: float) -> float:
    """Going outwards from the core, stop where the next one is more than three times as far out as the last."""
    outer = np.sort(distances)[max(0, int(core_share * len(distances)) - 1) + (len(distances) < 5) :]
    limits = np.maximum(3 * outer, least)
    gaps = np.flatnonzero(outer[1:] > limits[:-1])
    return float(limits[gaps[0]] if gaps.size else limits.max(initial=least))
