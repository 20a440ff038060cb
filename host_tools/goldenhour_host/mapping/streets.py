"""One entry for each street name in each town."""

from collections.abc import Mapping
from typing import NamedTuple

import shapely

from goldenhour.dispatch.geo import Point
from goldenhour.region.towns import Towns
from goldenhour_host.mapping.survey import Paths

_ROAD_KINDS = ("motorway", "major", "minor", "street")


class Street(NamedTuple):
    name: str
    town: str
    lat: float
    lon: float


def list_streets(drawn: Mapping[str, Paths], towns: Towns) -> list[Street]:
    """Those of the most important towns first. Each is placed halfway along its longest piece."""
    importance: dict[str | None, int] = {town.id: position for position, town in enumerate(towns.all)}
    longest: dict[tuple[int, str], tuple[float, Street]] = {}
    for paths in (drawn[kind] for kind in _ROAD_KINDS if kind in drawn):
        named = [index for index, name in enumerate(paths.names) if name]
        lines = paths.lines()[named]
        middles = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True)).round(7)
        for index, length, middle in zip(named, shapely.length(lines).tolist(), middles.tolist(), strict=True):
            town = towns.around(Point(*middle))
            street = Street(paths.names[index], town.name if town else "", *middle)
            key = importance[town.id] if town else 0, street.name
            longest[key] = max(longest.get(key, (length, street)), (length, street))
    return [longest[key][1] for key in sorted(longest)]
