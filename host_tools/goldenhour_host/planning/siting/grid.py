"""A region's area as a grid of cells."""

from dataclasses import dataclass

import numpy as np

from goldenhour.dispatch.geo import Point
from goldenhour.region.model import Region
from goldenhour_host.planning.arrays import Floats, Mask


@dataclass(frozen=True, eq=False)
class Grid:
    lats: Floats
    """The edges of the rows, from the south."""
    lons: Floats
    inside: Mask
    points: list[Point]
    """The middle of each cell that is inside, row by row."""
    share: Floats
    """Of the region's area."""


def grid_over(region: Region, cells: int) -> Grid:
    """About so many cells over the bounds, less those outside the outline where there is one."""
    south, west, north, east = region.bounds
    aspect = max(east - west, 1e-3) * np.cos(np.radians((south + north) / 2)) / max(north - south, 1e-3)
    rows = int(np.clip((cells / aspect) ** 0.5, 1, cells))
    lats, lons = np.linspace(south, north, rows + 1), np.linspace(west, east, cells // rows + 1)
    lat, lon = np.meshgrid((lats[1:] + lats[:-1]) / 2, (lons[1:] + lons[:-1]) / 2, indexing="ij")
    inside = np.array([_within_outline(region, row[0], lon[0]) for row in lat])
    area = np.cos(np.radians(lat[inside]))
    return Grid(lats, lons, inside, list(map(Point, lat[inside].tolist(), lon[inside].tolist())), area / area.sum())


def _within_outline(region: Region, lat: float, lons: Floats) -> Mask:
    """A point is inside when the outline crosses its parallel an odd number of times to the west."""
    inside = np.full(len(lons), not region.outline)
    for ring in region.outline:
        start = np.array(ring)
        end = np.roll(start, -1, axis=0)
        crossing = (start[:, 0] > lat) != (end[:, 0] > lat)
        (lat_a, lon_a), (lat_b, lon_b) = start[crossing].T, end[crossing].T
        inside ^= np.searchsorted(np.sort(lon_a + (lat - lat_a) / (lat_b - lat_a) * (lon_b - lon_a)), lons) % 2 == 1
    return inside
