"""Towns by importance, and the search for the nearest of many sites."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from msgspec import Meta

from goldenhour.dispatch.geo import Point
from goldenhour.dispatch.sites import Site
from goldenhour.region.model import Region
from goldenhour.region.store import once_per_region

CITY, TOWN, VILLAGE, HAMLET, QUARTER = range(1, 6)
# How far each kind usually spreads from its centre: a city's outskirts are nearer to a village than to the city hall.
_SPREAD_KM = {CITY: 6.0, TOWN: 2.0, VILLAGE: 1.2, HAMLET: 0.4, QUARTER: 0.05}
_UNRANKED_CITIES = 8


class Town(Site, frozen=True):
    rank: Annotated[int, Meta(ge=CITY, le=QUARTER)] = TOWN
    other_names: str = ""

    @property
    def spread_km(self) -> float:
        return _SPREAD_KM[self.rank]


class SiteIndex:
    def __init__(self, sites: Sequence[Site], spreads: Sequence[float] | float = 1.0) -> None:
        self._lat = np.array([site.lat for site in sites])
        self._lon = np.array([site.lon for site in sites])
        self._spreads_squared = np.square(spreads)

    def nearest(self, point: Point) -> int:
        """The place in the list of the nearest site, each distance counted in that site's spread."""
        east = ((self._lon - point.lon + 180) % 360 - 180) * np.cos(np.radians(point.lat))
        return int(((np.square(self._lat - point.lat) + np.square(east)) / self._spreads_squared).argmin())


class Towns:
    def __init__(self, towns: Sequence[Town]) -> None:
        self.all = towns
        self._index = SiteIndex(towns, [town.spread_km for town in towns])

    def around(self, point: Point) -> Town | None:
        """The town that this point most likely belongs to."""
        return self.all[self._index.nearest(point)] if self.all else None


@once_per_region
def towns_of(region: Region) -> Towns:
    return Towns([_ranked(site, position) for position, site in enumerate(region.towns)])


def _ranked(site: Site, position: int) -> Town:
    if isinstance(site, Town):
        return site
    return Town(site.id, site.name, site.lat, site.lon, CITY if position < _UNRANKED_CITIES else TOWN)
