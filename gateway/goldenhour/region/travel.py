"""Travel times and routes within a region, under the conditions that control has set."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from goldenhour.dispatch.geo import Point, distances_km
from goldenhour.dispatch.terms import VehicleKind
from goldenhour.dispatch.travel import Conditions, Landing, Route
from goldenhour.region.model import Region

_NORMAL = Conditions()


class RegionTravel:
    def __init__(self, region: Region, conditions: Conditions = _NORMAL) -> None:
        self.region = region
        self.conditions = conditions
        self._speeds = region.settings.travel

    def with_conditions(self, conditions: Conditions) -> "RegionTravel":
        return self if conditions == self.conditions else RegionTravel(self.region, conditions)

    def minutes(
        self, kind: VehicleKind, origins: Sequence[Point], destinations: Sequence[Point]
    ) -> NDArray[np.float64]:
        km = distances_km(origins, destinations)
        if kind == "ambulance":
            return km * 60 / (self._speeds.ambulance_kmh * self.conditions.road_factor)
        flying = km * 60 / self._speeds.helicopter_kmh + self._speeds.lift_off_min + self._speeds.landing_min
        return np.where(km == 0, 0.0, np.inf if self.conditions.helicopters_grounded else flying)

    def landing(self, casualty: Point) -> Landing:
        zones = self.region.landing_zones
        if not zones:
            return Landing(casualty, None, 0.0)
        km = distances_km([casualty], [zone.point for zone in zones])[0]
        nearest = zones[int(km.argmin())]
        return Landing(nearest.point, nearest.name, float(km.min()) * 60 / self._speeds.walk_kmh)

    def route(self, kind: VehicleKind, origin: Point, destination: Point) -> Route | None:
        minutes = float(self.minutes(kind, [origin], [destination])[0, 0])
        if minutes == np.inf:
            return None
        metres = float(distances_km([origin], [destination])[0, 0]) * 1000
        return Route(metres, minutes, [origin, destination], by_road=False)

    def on_roads(self, point: Point) -> bool:
        return False

    def closed_stretch(self, point: Point) -> tuple[str, list[Point]] | None:
        return None
