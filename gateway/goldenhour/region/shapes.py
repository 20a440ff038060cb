"""How a region file stores lines and areas, and which of them each zoom shows."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

UNITS_PER_DEGREE = 10_000_000
METRES_PER_DEGREE = 111_195.0
COORDINATE = np.dtype("<i4")
"""A path is stored as latitude, longitude, latitude and so on, in ten-millionths of a degree."""
AREA_KINDS = ("built", "wood", "water")
LAYER_SPACING = 10_000_000
"""Layers lie this far apart on the third axis of the map's R-tree, so that a search meets only its own."""

Degrees = NDArray[np.float64]
"""Rows of latitude and longitude."""


class Layer(NamedTuple):
    number: int
    kind: str
    level: "Level"


class Level(NamedTuple):
    """A copy of the map, simplified for the zooms from `min_zoom` up to the next level's."""

    min_zoom: int
    tolerance_m: float
    kinds: tuple[str, ...]
    """Most important first."""

    def layers(self) -> list[Layer]:
        first = LEVELS.index(self) * 10
        return [Layer(first + position, kind, self) for position, kind in enumerate(self.kinds)]


LEVELS = (
    Level(0, 400, ("motorway", "major", "water", "river", "built", "wood")),
    Level(9, 100, ("motorway", "major", "water", "river", "minor", "rail", "built", "wood")),
    Level(11, 25, ("motorway", "major", "minor", "water", "river", "rail", "built", "wood")),
    Level(13, 6, ("motorway", "major", "minor", "water", "river", "street", "rail", "built", "wood")),
    Level(15, 1, ("motorway", "major", "minor", "street", "water", "river", "rail", "built", "wood")),
)


def decode_path(data: bytes) -> Degrees:
    return np.frombuffer(data, COORDINATE).reshape(-1, 2) / UNITS_PER_DEGREE


def step_metres(path: Degrees) -> NDArray[np.float64]:
    """From each point to the next."""
    north, east = (path[1:] - path[:-1]).T
    metres: NDArray[np.float64] = np.hypot(north, east * np.cos(np.radians(path[1:, 0]))) * METRES_PER_DEGREE
    return metres
